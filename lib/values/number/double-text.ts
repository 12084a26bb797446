// Java's text for doubles and floats.
import { divideRounded, powerOfTen } from './decimal.js';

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

/** @param scientific As `toExponential` writes it. */
function javaLayout(scientific: string): string {
  const [mantissa, power] = scientific.split('e');
  const exponent = Number(power);
  const plain = exponent >= -3 && exponent < 7;
  const text = plain
    ? String(Number(scientific))
    : String(mantissa.includes('.') ? mantissa.replace(/\.?0+$/, '') : mantissa);
  return `${text}${text.includes('.') ? '' : '.0'}${plain ? '' : `E${exponent}`}`;
}

/** Java 17 prints a whole number below 2^63 from its own digits, and so with more of them than it needs. */
function wholeDigits(value: number, significantBits: number): string | undefined {
  const size = Math.abs(value);
  if (size < 2 ** significantBits || size >= 2 ** 63) return undefined;
  const whole = BigInt(size);
  const spareBits = whole.toString(2).length - significantBits - 2;
  const dropped = Math.max(0, Math.floor(spareBits * Math.log10(2)));
  const digits = String(divideRounded(whole, powerOfTen(dropped)));
  return `${value < 0 ? '-' : ''}${digits[0]}.${digits.slice(1)}e${digits.length - 1 + dropped}`;
}

function unusualText(value: number): string | undefined {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  return Number.isFinite(value) ? undefined : String(value);
}

export function doubleText(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  return unusualText(value) ?? javaLayout(wholeDigits(value, 53) ?? value.toExponential(size < 1e-322 ? 1 : undefined));
}

/** The double with the fewest digits that rounds to a float. */
export function shortestFloat(value: number): number {
  for (let digits = 2; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

export function floatText(value: number): string {
  return unusualText(value) ?? javaLayout(wholeDigits(value, 24) ?? shortestFloat(value).toExponential());
}

/** Reads what a cast does: Java's forms, and the words for infinity and NaN in any case. */
export function parseDouble(given: string): number | null {
  // eslint-disable-next-line no-control-regex
  const text = given.replace(/^[\0- ]+|(?<![\0- ])[\0- ]+$/g, '');
  const decimal = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)[df]?$/i.exec(text);
  if (decimal) return Number(decimal[1]);
  const hex = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i.exec(text);
  if (!hex) return /^[+-]NaN$/.test(text) ? NaN : (SPECIAL.get(text.toLowerCase()) ?? null);
  const [, sign, whole, fraction = '', exponent] = hex;
  return (sign === '-' ? -1 : 1) * parseInt(whole + fraction, 16) * 2 ** (Number(exponent) - 4 * fraction.length);
}
