// Decimals, as exact integers with a scale.
import { add, exact, multiply, negate, quotient, remainder } from '../exact.js';
import type { Exact } from '../value.js';

export type Rounding = 'halfUp' | 'halfEven' | 'ceiling' | 'floor' | 'down';

export interface ParsedDecimal {
  readonly unscaled: Exact;
  readonly precision: number;
  /** Negative for a number such as `1e5`. */
  readonly scale: number;
}

const POWERS = Array.from({ length: 120 }, (_, exponent) => exact(10n ** BigInt(exponent)));
/** Doubles hold the powers of ten up to this one exactly. */
const EXACT_DOUBLE_POWERS = 22;

export function powerOfTen(exponent: number): Exact {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

export function fitsPrecision(unscaled: Exact, precision: number): boolean {
  return unscaled < POWERS[precision] && -unscaled < POWERS[precision];
}

const magnitude = (value: Exact): Exact => (value < 0 ? negate(value) : value);

export function divideRounded(dividend: Exact, divisor: Exact, rounding: Rounding = 'halfUp'): Exact {
  const whole = quotient(dividend, divisor);
  const rest = remainder(dividend, divisor);
  if (rest === 0 || rounding === 'down') return whole;
  const negative = dividend < 0 !== divisor < 0;
  const [twice, size] = [multiply(magnitude(rest), 2), magnitude(divisor)];
  let away = rounding === (negative ? 'floor' : 'ceiling');
  if (rounding === 'halfUp') away = twice >= size;
  else if (rounding === 'halfEven') away = twice > size || (twice === size && remainder(whole, 2) !== 0);
  return away ? add(whole, negative ? -1 : 1) : whole;
}

export function rescale(unscaled: Exact, from: number, to: number, rounding?: Rounding): Exact {
  if (to >= from) return multiply(unscaled, powerOfTen(to - from));
  // Dropping far more digits than there are rounds the same as dropping a few more.
  const dropped = from - to < POWERS.length ? from - to : Math.min(from - to, String(unscaled).length + 1);
  return divideRounded(unscaled, powerOfTen(dropped), rounding);
}

export function decimalText(unscaled: Exact, scale: number): string {
  if (scale === 0) return String(unscaled);
  const digits = String(magnitude(unscaled)).padStart(scale + 1, '0');
  return `${unscaled < 0 ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** As Java's BigDecimal prints: with an exponent when more than five zeros would follow the point. */
export function scientificText(unscaled: Exact, scale: number): string {
  const digits = String(magnitude(unscaled));
  const exponent = digits.length - 1 - scale;
  return exponent >= -6 ? decimalText(unscaled, scale) : `${decimalText(unscaled, digits.length - 1)}E${exponent}`;
}

/** Reads what Java's BigDecimal reads. */
export function parseDecimal(text: string): ParsedDecimal | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,10}))?$/.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const digits = (whole + fraction).replace(/^0+(?=.)/, '');
  const unscaled = digits.length <= 15 ? Number(sign + digits) + 0 : exact(BigInt(sign + digits));
  return { unscaled, precision: digits.length, scale: fraction.length - Number(exponent) };
}

/** The shortest decimal that reads back as a finite double. */
export function decimalOfDouble(value: number): ParsedDecimal {
  return parseDecimal(String(value)) as ParsedDecimal;
}

export function decimalToDouble(unscaled: Exact, scale: number): number {
  if (typeof unscaled === 'number' && scale >= 0 && scale <= EXACT_DOUBLE_POWERS)
    return unscaled / Number(POWERS[scale]);
  return Number(`${unscaled}e${-scale}`);
}
