// What the shift functions and their operators share. Like Java, they take the count modulo the width.
import { floorDivide, multiply, wrapLong } from '../../lib/values/exact.js';
import { powerOfTwo } from '../../lib/values/number/integers.js';
import { BIGINT, type Call, type Exact, INT, type OrNull, type Fixed, computed, oneOf } from '../define/index.js';

const signature = {
  args: [oneOf(INT, BIGINT), INT],
  returns: computed<OrNull<Fixed<number>>>(({ types }) => types[0]),
} as const;

function shift(
  small: (value: number, count: number) => number,
  large: (value: Exact, unit: Exact) => Exact,
): typeof signature & { prepare: (call: Call) => (value: never, count: number) => Exact } {
  const ofLong = (value: Exact, count: number): Exact => wrapLong(large(value, powerOfTwo(count & 63)));
  return { ...signature, prepare: ({ types }) => (types[0].kind === 'int' ? small : ofLong) };
}

export const shiftLeftBy = shift((value, count) => value << count, multiply);
export const shiftRightBy = shift((value, count) => value >> count, floorDivide);
export const shiftUnsignedBy = shift(
  (value, count) => (value >>> count) | 0,
  (value, unit) => floorDivide(value < 0 ? BigInt.asUintN(64, BigInt(value)) : value, unit),
);
