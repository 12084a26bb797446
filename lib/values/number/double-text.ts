// Java's text for doubles and floats.
import { type ParsedDecimal, decimalToFloat, isBetweenFloats, parseDecimal } from './decimal.js';
import { DOUBLE, type Digits, SINGLE, isPowerOfTwo, javaDigits } from './java-digits.js';

const SPECIAL = new Map(
  Object.entries({
    nan: NaN,
    inf: Infinity,
    infinity: Infinity,
    '+inf': Infinity,
    '+infinity': Infinity,
    '-inf': -Infinity,
    '-infinity': -Infinity,
  }),
);

const PLAIN = /^[-\d.E]+$/;
const LEAST_NORMAL = 2 ** -1022;
/** From 2^53 up to here, Java's digits can differ from the fewest, which are JavaScript's. */
const LAST_IRREGULAR = 1e28;

function layOut(value: number, { digits, exponent }: Digits): string {
  const sign = value < 0 ? '-' : '';
  if (exponent < -3 || exponent >= 7) return `${sign}${digits[0]}.${digits.slice(1) || '0'}E${exponent}`;
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`;
  return `${sign}${digits.slice(0, exponent + 1).padEnd(exponent + 1, '0')}.${digits.slice(exponent + 1) || '0'}`;
}

function unusualText(value: number): string | undefined {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  return Number.isFinite(value) ? undefined : String(value);
}

function doubleDigits(size: number): Digits {
  if (size < LEAST_NORMAL || (size >= 2 ** 53 && size < LAST_IRREGULAR) || isPowerOfTwo(size))
    return javaDigits(size, DOUBLE);
  const text = size.toExponential();
  const end = text.indexOf('e');
  return { digits: text[0] + text.slice(2, end), exponent: Number(text.slice(end + 1)) };
}

export function doubleText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  return unusualText(value) ?? layOut(value, doubleDigits(size));
}

/** The decimal that a finite double prints as, which is what Spark casts and rounds. */
export function printedDecimal(value: number): ParsedDecimal {
  return parseDecimal(doubleText(value)) as ParsedDecimal;
}

export function floatText(value: number): string {
  return unusualText(value) ?? layOut(value, javaDigits(Math.abs(value), SINGLE));
}

/** Reads what a cast does: Java's forms, and the words for infinity and NaN in any case. */
export function parseDouble(given: string): number | null {
  const plain = Number(given);
  return plain === plain && PLAIN.test(given) ? plain : parseUnusual(given);
}

/** Rounds once, straight from the digits. */
export function parseSingle(text: string): number | null {
  const value = parseDouble(text);
  if (value === null) return null;
  const digits = isBetweenFloats(value) && parseDecimal(text.trim().replace(/[df]$/i, ''));
  return digits ? decimalToFloat(digits.unscaled, digits.scale) : Math.fround(value);
}

function parseUnusual(given: string): number | null {
  const text = given.replace(/^[\0- ]+|(?<![\0- ])[\0- ]+$/g, '');
  const decimal = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i.exec(text);
  if (decimal) return Number(decimal[1]);
  const hex = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i.exec(text);
  if (!hex) return /^[+-]NaN$/.test(text) ? NaN : (SPECIAL.get(text.toLowerCase()) ?? null);
  const [, sign, whole, fraction = '', exponent] = hex;
  return (sign === '-' ? -1 : 1) * parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}
