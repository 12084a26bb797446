// The digits that Java 17 prints for a double or a float. They are not always the fewest that identify it.
import { add, exact, multiply, quotient, remainder, wrapLong } from '../exact.js';
import type { Exact } from '../value.js';
import { divideRounded, powerOfTen } from './decimal.js';
import { lowHalf, powerOfTwo, wholeOf } from './integers.js';

/** A positive number as `digits[0].digits[1…]` times ten to the `exponent`. */
export interface Digits {
  readonly digits: string;
  readonly exponent: number;
}

export interface BinaryFormat {
  readonly bits: number;
  /** The power of two of the least positive value. */
  readonly leastPower: number;
}

export const SINGLE: BinaryFormat = { bits: 24, leastPower: -149 };
export const DOUBLE: BinaryFormat = { bits: 53, leastPower: -1074 };

const scratch = new DataView(new ArrayBuffer(8));
const POWERS_OF_FIVE = Array.from({ length: 28 }, (_, power) => exact(5n ** BigInt(power)));
const bitLength = (value: number): number =>
  value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32);
const trailingZeros = (bits: number): number => 31 - Math.clz32(bits & -bits);
const bitsOfFiveTo = (power: number): number => Math.ceil(power * Math.log2(5));

export function isPowerOfTwo(size: number): boolean {
  scratch.setFloat64(0, size);
  return scratch.getUint32(4) === 0 && (scratch.getUint32(0) & 0xfffff) === 0;
}

/** A positive double as an odd integer times a power of two. */
function oddTimesPower(size: number): { odd: number; power: number } {
  scratch.setFloat64(0, size);
  const biased = scratch.getUint16(0) >> 4;
  const high = (scratch.getUint32(0) & 0xfffff) | (biased > 0 ? 2 ** 20 : 0);
  const low = scratch.getUint32(4);
  const zeros = low === 0 ? 32 + trailingZeros(high) : trailingZeros(low);
  return { odd: (high * 2 ** 32 + low) / (powerOfTwo(zeros) as number), power: Math.max(biased, 1) - 1075 + zeros };
}

function digitsOf(whole: Exact, lastPlace: number): Digits {
  const text = String(whole);
  let end = text.length;
  while (text[end - 1] === '0') end--;
  return { digits: text.slice(0, end), exponent: text.length - 1 + lastPlace };
}

/** A whole number below 2^63 shows its own digits, but for those that lie well below its precision. */
function wholeDigits(size: number, spareBits: number): Digits {
  const dropped = Math.max(0, Math.floor((spareBits - 2) * Math.log10(2)));
  return digitsOf(divideRounded(wholeOf(size), powerOfTen(dropped)), dropped);
}

/**
 * Divides out one digit after another until what is left is within half a step of the format. Java does that in
 * 32 or 64 bits where the operands fit, and the overflows and the stricter bound of those paths show in its text.
 */
export function javaDigits(size: number, format: BinaryFormat): Digits {
  const { odd, power } = oddTimesPower(size);
  const length = bitLength(odd);
  const top = power + length - 1;
  if (power >= 0 && top < 63) return wholeDigits(size, top + 1 - format.bits);

  const leading = odd / (powerOfTwo(length - 1) as number);
  let place = Math.floor((leading - 1.5) * 0.289529654 + 0.176091259 + top * 0.301029995663981);
  const halfStep = Math.max(top + 1 - format.bits, format.leastPower) - (odd === 1 ? 2 : 1);
  const up = Math.max(0, -place);
  const down = Math.max(0, place);
  const common = Math.min(halfStep, place);
  const scaled = (twos: number, fives: number): Exact =>
    multiply(POWERS_OF_FIVE.at(fives) ?? 5n ** BigInt(fives), powerOfTwo(twos - common));
  const unit = scaled(place, down);
  const tenUnits = multiply(10, unit);
  let rest = multiply(odd, scaled(power, up));
  let margin = scaled(halfStep, up);
  const needed = Math.max(length + power + bitsOfFiveTo(up), place + 1 + bitsOfFiveTo(down + 1)) - common;
  const wrap = needed < 32 ? lowHalf : needed < 64 ? wrapLong : undefined;

  let kept: Exact = 0;
  let mayStay = false;
  let mayRise = false;
  for (let first = true; !mayStay && !mayRise; first = false, place--) {
    kept = add(multiply(10, kept), quotient(rest, unit));
    rest = multiply(10, remainder(rest, unit));
    margin = wrap ? wrap(multiply(10, margin)) : multiply(10, margin);
    const overflowed = !first && margin <= 0;
    mayStay = overflowed || rest < margin;
    mayRise = overflowed || (wrap ? wrap(add(rest, margin)) > tenUnits : add(rest, margin) >= tenUnits);
    // The form with an exponent always has a second digit.
    const exponent = kept === 0 && !mayRise ? place - 1 : place;
    if (first && (exponent < -3 || exponent >= 8)) mayStay = mayRise = false;
  }
  const twice = multiply(2, rest);
  const pastHalf = twice > tenUnits || (twice === tenUnits && remainder(kept, 2) === 1);
  return digitsOf(mayRise && (!mayStay || pastHalf) ? add(kept, 1) : kept, place + 1);
}
