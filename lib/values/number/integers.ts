// Integers of a fixed width.
import type { IntegralType } from '../../types/data-type.js';
import { MAX_LONG, MIN_LONG, exact, fitsLong, wrapLong } from '../exact.js';
import type { Exact } from '../value.js';

export const BITS = { tinyint: 8, smallint: 16, int: 32, bigint: 64 } as const;

const POWERS_OF_TWO = Array.from({ length: 64 }, (_, power) => exact(1n << BigInt(power)));

export function powerOfTwo(exponent: number): Exact {
  return exponent < POWERS_OF_TWO.length ? POWERS_OF_TWO[exponent] : 1n << BigInt(exponent);
}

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
  return fitsLong(value) ? value : value < 0 ? MIN_LONG : MAX_LONG;
}

/** Java's cast of a double to a long: NaN is 0, and what does not fit is the nearest that does. */
export function longOfDouble(value: number): Exact {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Math.trunc(value) + 0;
  return Number.isNaN(value) ? 0 : clampLong(wholeOf(Math.max(-(2 ** 64), Math.min(2 ** 64, value))));
}

/** The low 32 bits of a long, with a sign. */
export function lowHalf(value: Exact): number {
  return typeof value === 'number' ? value | 0 : Number(BigInt.asIntN(32, value));
}

export function highHalf(value: Exact): number {
  return typeof value === 'number' ? Math.floor(value / 2 ** 32) : Number(value >> 32n);
}

export function ofHalves(high: number, low: number): Exact {
  const value = high * 2 ** 32 + (low >>> 0);
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : (BigInt(high) << 32n) + BigInt(low >>> 0);
}

export function bitAnd(left: Exact, right: Exact): Exact {
  return ofHalves(highHalf(left) & highHalf(right), lowHalf(left) & lowHalf(right));
}

export function bitOr(left: Exact, right: Exact): Exact {
  return ofHalves(highHalf(left) | highHalf(right), lowHalf(left) | lowHalf(right));
}

export function bitXor(left: Exact, right: Exact): Exact {
  return ofHalves(highHalf(left) ^ highHalf(right), lowHalf(left) ^ lowHalf(right));
}
