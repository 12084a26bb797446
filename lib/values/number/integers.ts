// Integers of a fixed width.
import type { IntegralType } from '../../types/data-type.js';
import { MAX_LONG, MIN_LONG, exact, fitsLong, wrapLong } from '../exact.js';
import type { Exact } from '../value.js';

export const BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64 } as const;

export function fitsFor({ kind }: IntegralType): (value: Exact) => boolean {
  const limit = 2 ** (BITS[kind] - 1);
  return kind === 'bigint' ? fitsLong : (value) => value >= -limit && value < limit;
}

/** Keeps the low bits, as Java does on overflow. */
export function wrapperFor({ kind }: IntegralType): (value: Exact) => Exact {
  const shift = 32 - BITS[kind];
  if (kind === 'bigint') return wrapLong;
  return (value) => ((typeof value === 'number' ? value : Number(BigInt.asIntN(32, value))) << shift) >> shift;
}

/** A finite double's whole part. */
export function wholeOf(value: number): Exact {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? Math.trunc(value) + 0 : exact(BigInt(value));
}

export function clampLong(value: Exact): Exact {
  return value > MAX_LONG ? MAX_LONG : value < MIN_LONG ? MIN_LONG : value;
}

/** Java's cast of a double to a long: NaN is 0, and what does not fit is the nearest that does. */
export function longOfDouble(value: number): Exact {
  return Number.isNaN(value) ? 0 : clampLong(wholeOf(Math.max(-(2 ** 64), Math.min(2 ** 64, value))));
}

/** Applies a bitwise operator, on 32 bits where both values fit them. */
function bitwise(
  small: (left: number, right: number) => number,
  large: (left: bigint, right: bigint) => bigint,
): (left: Exact, right: Exact) => Exact {
  return (left, right) =>
    typeof left === 'number' && typeof right === 'number' && (left | 0) === left && (right | 0) === right
      ? small(left, right)
      : exact(large(BigInt(left), BigInt(right)));
}

export const bitAnd = bitwise(
  (a, b) => a & b,
  (a, b) => a & b,
);
export const bitOr = bitwise(
  (a, b) => a | b,
  (a, b) => a | b,
);
export const bitXor = bitwise(
  (a, b) => a ^ b,
  (a, b) => a ^ b,
);
