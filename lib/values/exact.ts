// Integer arithmetic with no limit on size. Each operation tries doubles first, and takes bigint only when it must.
import type { Exact } from './value.js';

const SAFE = Number.MAX_SAFE_INTEGER;
const BIG_SAFE = BigInt(SAFE);

/** Every integer of this many digits is safe. */
export const SAFE_DIGITS = 15;
export const MIN_LONG = -(2n ** 63n);
export const MAX_LONG = 2n ** 63n - 1n;

export function exact(value: bigint): Exact {
  return value >= -BIG_SAFE && value <= BIG_SAFE ? Number(value) : value;
}

/** @param digits Decimal ones, perhaps after a sign. */
export function exactOfDigits(digits: string): Exact {
  return digits.length <= SAFE_DIGITS ? Number(digits) + 0 : exact(BigInt(digits));
}

const addLarge = (left: Exact, right: Exact): Exact => exact(BigInt(left) + BigInt(right));
const floorDivideLarge = (left: Exact, right: Exact): Exact =>
  quotient(subtract(left, floorModulo(left, right)), right);
const multiplyLarge = (left: Exact, right: Exact): Exact => exact(BigInt(left) * BigInt(right));

export function add(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') {
    const sum = left + right;
    if (Math.abs(sum) <= SAFE) return sum;
  }
  return addLarge(left, right);
}

export function negate(value: Exact): Exact {
  return typeof value === 'number' ? 0 - value : -value;
}

export function magnitude(value: Exact): Exact {
  return value < 0 ? negate(value) : value;
}

export function subtract(left: Exact, right: Exact): Exact {
  return add(left, negate(right));
}

export function multiply(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') {
    const product = left * right;
    if (Math.abs(product) <= SAFE) return product + 0;
  }
  return multiplyLarge(left, right);
}

/** The quotient rounded toward zero, as Java's `/` gives it. */
export function quotient(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') return Math.trunc(left / right) + 0;
  return exact(BigInt(left) / BigInt(right));
}

/** The remainder with the dividend's sign, as Java's `%` gives it. */
export function remainder(left: Exact, right: Exact): Exact {
  // On doubles, `%` is several times slower than this.
  if (typeof left === 'number' && typeof right === 'number') return left - Math.trunc(left / right) * right;
  return exact(BigInt(left) % BigInt(right));
}

export function floorDivide(left: Exact, right: Exact): Exact {
  if (typeof left === 'number' && typeof right === 'number') return Math.floor(left / right) + 0;
  return floorDivideLarge(left, right);
}

/** The remainder with the divisor's sign. */
export function floorModulo(left: Exact, right: Exact): Exact {
  const rest = remainder(left, right);
  return rest !== 0 && rest < 0 !== right < 0 ? add(rest, right) : rest;
}

export function fitsLong(value: Exact): boolean {
  return typeof value === 'number' || (value >= MIN_LONG && value <= MAX_LONG);
}

/** Keeps the low 64 bits, as Java's `long` does on overflow. */
export function wrapLong(value: Exact): Exact {
  return typeof value === 'number' ? value : exact(BigInt.asIntN(64, value));
}

/** As `String`, which is slow for a number of more than 31 bits. */
export function exactText(value: Exact): string {
  if (typeof value !== 'number' || Math.abs(value) < 1e9) return String(value);
  const billions = Math.trunc(value / 1e9);
  return (billions | 0) + String((Math.abs(value - billions * 1e9) + 1e9) | 0).slice(1);
}
