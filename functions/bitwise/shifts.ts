// What the shift functions and their operators share. Like Java, they take the count modulo the width.
import { exact, floorDivide, multiply, wrapLong } from '../../lib/values/exact.js';
import { BIGINT, type Call, type Exact, INT, type OrNull, type Fixed, computed, oneOf } from '../define/index.js';

const POWERS_OF_TWO = Array.from({ length: 64 }, (_, power) => exact(2n ** BigInt(power)));

const signature = {
  args: [oneOf(INT, BIGINT), INT],
  returns: computed<OrNull<Fixed<number>>>(({ types }) => types[0]),
} as const;

function shift(
  small: (value: number, count: number) => number,
  large: (value: Exact, unit: Exact) => Exact,
): typeof signature & { prepare: (call: Call) => (value: never, count: number) => Exact } {
  const ofLong = (value: Exact, count: number): Exact => wrapLong(large(value, POWERS_OF_TWO[count & 63]));
  return { ...signature, prepare: ({ types }) => (types[0].kind === 'int' ? small : ofLong) };
}

export const shiftLeftBy = shift((value, count) => value << count, multiply);
export const shiftRightBy = shift((value, count) => value >> count, floorDivide);
export const shiftUnsignedBy = shift(
  (value, count) => (value >>> count) | 0,
  (value, unit) => floorDivide(value < 0 ? BigInt.asUintN(64, BigInt(value)) : value, unit),
);
