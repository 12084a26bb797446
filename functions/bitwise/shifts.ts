// What the shift functions and their operators share. Like Java, they take the count modulo the width.
import { exact } from '../../lib/values/exact.js';
import { BIGINT, type Call, type Exact, INT, type OrNull, type Fixed, computed, oneOf } from '../define/index.js';

const signature = {
  args: [oneOf(INT, BIGINT), INT],
  returns: computed<OrNull<Fixed<number>>>(({ types }) => types[0]),
} as const;

function shift(
  small: (value: number, count: number) => number,
  large: (value: bigint, count: bigint) => bigint,
): typeof signature & { prepare: (call: Call) => (value: never, count: number) => Exact } {
  const ofLong = (value: Exact, count: number): Exact =>
    exact(BigInt.asIntN(64, large(BigInt(value), BigInt(count & 63))));
  return { ...signature, prepare: ({ types }) => (types[0].kind === 'int' ? small : ofLong) };
}

export const shiftLeftBy = shift(
  (value, count) => value << count,
  (value, count) => value << count,
);
export const shiftRightBy = shift(
  (value, count) => value >> count,
  (value, count) => value >> count,
);
export const shiftUnsignedBy = shift(
  (value, count) => (value >>> count) | 0,
  (value, count) => BigInt.asUintN(64, value) >> count,
);
