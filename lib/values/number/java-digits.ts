// The digits that Java 17 prints for a double or a float. They are not always the fewest that identify it.
import { divideRounded, powerOfTen } from './decimal.js';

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
const bitLength = (value: bigint): number => value.toString(2).length;
const bitsOfFiveTo = (power: number): number => Math.ceil(power * Math.log2(5));

export function isPowerOfTwo(size: number): boolean {
  scratch.setFloat64(0, size);
  return scratch.getUint32(4) === 0 && (scratch.getUint32(0) & 0xfffff) === 0;
}

/** A positive double as an odd integer times a power of two. */
function oddTimesPower(size: number): [odd: bigint, power: number] {
  scratch.setFloat64(0, size);
  const biased = scratch.getUint16(0) >> 4;
  const whole = BigInt.asUintN(52, scratch.getBigUint64(0)) | (biased > 0 ? 2n ** 52n : 0n);
  const zeros = bitLength(whole & -whole) - 1;
  return [whole >> BigInt(zeros), Math.max(biased, 1) - 1075 + zeros];
}

function digitsOf(whole: bigint | number, lastPlace: number): Digits {
  const text = String(whole);
  return { digits: text.replace(/0+$/, ''), exponent: text.length - 1 + lastPlace };
}

/** A whole number below 2^63 shows its own digits, but for those that lie well below its precision. */
function wholeDigits(size: number, spareBits: number): Digits {
  const dropped = Math.max(0, Math.floor((spareBits - 2) * Math.log10(2)));
  return digitsOf(divideRounded(BigInt(size), powerOfTen(dropped)), dropped);
}

/**
 * Divides out one digit after another until what is left is within half a step of the format. Java does that in
 * 32 or 64 bits where the operands fit, and the overflows and the stricter bound of those paths show in its text.
 */
export function javaDigits(size: number, format: BinaryFormat): Digits {
  const [odd, power] = oddTimesPower(size);
  const length = bitLength(odd);
  const top = power + length - 1;
  if (power >= 0 && top < 63) return wholeDigits(size, top + 1 - format.bits);

  const leading = Number(odd) / 2 ** (length - 1);
  let place = Math.floor((leading - 1.5) * 0.289529654 + 0.176091259 + top * 0.301029995663981);
  const halfStep = Math.max(top + 1 - format.bits, format.leastPower) - (odd === 1n ? 2 : 1);
  const [up, down] = [Math.max(0, -place), Math.max(0, place)];
  const common = Math.min(halfStep, place);
  const scaled = (twos: number, fives: number): bigint => (5n ** BigInt(fives)) << BigInt(twos - common);
  const unit = scaled(place, down);
  const tenUnits = 10n * unit;
  let [rest, margin] = [odd * scaled(power, up), scaled(halfStep, up)];
  const needed = Math.max(length + power + bitsOfFiveTo(up), place + 1 + bitsOfFiveTo(down + 1)) - common;
  const width = needed < 32 ? 32 : needed < 64 ? 64 : 0;

  let [kept, mayStay, mayRise] = [0n, false, false];
  for (let first = true; !mayStay && !mayRise; first = false, place--) {
    kept = 10n * kept + rest / unit;
    rest = 10n * (rest % unit);
    margin = width ? BigInt.asIntN(width, 10n * margin) : 10n * margin;
    const overflowed = !first && margin <= 0n;
    mayStay = overflowed || rest < margin;
    mayRise = overflowed || (width ? BigInt.asIntN(width, rest + margin) > tenUnits : rest + margin >= tenUnits);
    // The form with an exponent always has a second digit.
    const exponent = kept === 0n && !mayRise ? place - 1 : place;
    if (first && (exponent < -3 || exponent >= 8)) mayStay = mayRise = false;
  }
  const pastHalf = 2n * rest > tenUnits || (2n * rest === tenUnits && kept % 2n === 1n);
  return digitsOf(mayRise && (!mayStay || pastHalf) ? kept + 1n : kept, place + 1);
}
