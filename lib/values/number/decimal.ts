// Decimals, as exact integers with a scale.
import {
  SAFE_DIGITS,
  add,
  exact,
  exactOfDigits,
  exactText,
  magnitude,
  multiply,
  quotient,
  remainder,
} from '../exact.js';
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
const DOUBLE_POWERS = Float64Array.from(POWERS, Number);

export function powerOfTen(exponent: number): Exact {
  return POWERS[exponent] ?? 10n ** BigInt(exponent);
}

/** An unscaled value below this is both a safe integer and within the precision. */
export function smallLimitOf({ precision }: { readonly precision: number }): number {
  return Math.min(DOUBLE_POWERS[precision], Number.MAX_SAFE_INTEGER);
}

export function fitsPrecision(unscaled: Exact, precision: number): boolean {
  if (typeof unscaled === 'number') return Math.abs(unscaled) < DOUBLE_POWERS[precision];
  return unscaled < POWERS[precision] && -unscaled < POWERS[precision];
}

export function divideRounded(dividend: Exact, divisor: Exact, rounding: Rounding = 'halfUp'): Exact {
  if (rounding !== 'halfUp') return divideAnyRounded(dividend, divisor, rounding);
  if (typeof dividend !== 'number' || typeof divisor !== 'number')
    return divideLargeHalfUp(BigInt(dividend), BigInt(divisor));
  const whole = Math.trunc(dividend / divisor);
  const away = 2 * Math.abs(dividend - whole * divisor) >= Math.abs(divisor);
  return whole + (away ? Math.sign(dividend) * Math.sign(divisor) : 0);
}

/** `dividend` times ten to the `shift`, divided by `divisor` and rounded half up. */
export function divideShifted(dividend: Exact, shift: number, divisor: Exact): Exact {
  if (typeof dividend === 'number' && typeof divisor === 'number') {
    // Long division in two steps stays within safe integers where the whole product would not.
    const [first, second] = [DOUBLE_POWERS[shift >> 1], DOUBLE_POWERS[shift - (shift >> 1)]];
    const scaled = dividend * first;
    const whole = Math.trunc(scaled / divisor);
    if (Math.max(Math.abs(scaled), (Math.abs(whole) + 1) * second, Math.abs(divisor) * second) < 2 ** 53)
      return whole * second + (divideRounded((scaled - whole * divisor) * second, divisor) as number);
  }
  return divideLargeHalfUp(BigInt(dividend) * BigInt(powerOfTen(shift)), BigInt(divisor));
}

function divideLargeHalfUp(dividend: bigint, divisor: bigint): Exact {
  const twice = (2n * dividend) / divisor;
  return exact((twice + (twice < 0n ? -1n : 1n)) / 2n);
}

function divideAnyRounded(dividend: Exact, divisor: Exact, rounding: Exclude<Rounding, 'halfUp'>): Exact {
  const whole = quotient(dividend, divisor);
  const rest = remainder(dividend, divisor);
  if (rest === 0 || rounding === 'down') return whole;
  const negative = dividend < 0 !== divisor < 0;
  const twice = multiply(magnitude(rest), 2);
  const away =
    rounding === 'halfEven'
      ? twice > magnitude(divisor) || (twice === magnitude(divisor) && remainder(whole, 2) !== 0)
      : rounding === (negative ? 'floor' : 'ceiling');

  return away ? add(whole, negative ? -1 : 1) : whole;
}

export function rescale(unscaled: Exact, from: number, to: number, rounding?: Rounding): Exact {
  if (unscaled === 0) return 0;
  if (to >= from) return multiply(unscaled, powerOfTen(to - from));
  // Dropping far more digits than there are rounds the same as dropping a few more.
  const dropped = from - to < POWERS.length ? from - to : Math.min(from - to, String(unscaled).length + 1);
  return divideRounded(unscaled, powerOfTen(dropped), rounding);
}

/** Keeps 34 significant digits. Spark loses the rest where it uses Scala's operators: to negate, and to make a timestamp. */
export function toDecimal128(unscaled: Exact): Exact {
  if (fitsPrecision(unscaled, 34)) return unscaled;
  const excess = String(magnitude(unscaled)).length - 34;
  return multiply(rescale(unscaled, excess, 0, 'halfEven'), powerOfTen(excess));
}

export function decimalText(unscaled: Exact, scale: number): string {
  if (scale === 0) return exactText(unscaled);
  const digits = exactText(magnitude(unscaled)).padStart(scale + 1, '0');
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
  return parseShortDecimal(text) ?? parseAnyDecimal(text);
}

/** Reads what is only a few digits, with perhaps a minus sign and a point. */
function parseShortDecimal(text: string): ParsedDecimal | undefined {
  if (text.length > SAFE_DIGITS) return undefined;
  const start = text.startsWith('-') ? 1 : 0;
  let size = 0;
  let precision = 0;
  let point = -1;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) {
      size = size * 10 + digit;
      if (size > 0) precision++;
    } else if (text[at] === '.' && point < 0) point = at;
    else return undefined;
  }
  if (text.length === start + (point < 0 ? 0 : 1)) return undefined;
  return {
    unscaled: start ? 0 - size : size,
    precision: precision || 1,
    scale: point < 0 ? 0 : text.length - point - 1,
  };
}

function parseAnyDecimal(text: string): ParsedDecimal | null {
  const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d{1,10}))?$/.exec(text);
  if (!match) return null;
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  if (Math.abs(Number(exponent)) >= 2 ** 31) return null;
  const digits = (whole + fraction).replace(/^0+(?=.)/, '');
  return {
    unscaled: exactOfDigits(sign + digits),
    precision: digits.length,
    scale: fraction.length - Number(exponent),
  };
}

/** A double as an unscaled value, if it is small and so far from a tie that every rule of rounding gives that one. */
export function nearestUnscaled(value: number, scale: number): number | undefined {
  const scaled = value * DOUBLE_POWERS[scale];
  const nearest = Math.round(scaled);
  const clear = scale <= EXACT_DOUBLE_POWERS && Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499;
  return clear ? nearest + 0 : undefined;
}

export function decimalToDouble(unscaled: Exact, scale: number): number {
  if (typeof unscaled === 'number' && scale >= 0 && scale <= EXACT_DOUBLE_POWERS)
    return unscaled / DOUBLE_POWERS[scale];
  return Number(`${unscaled}e${-scale}`);
}

/** Whether a double lies halfway between two floats, where rounding it again could go the wrong way. */
export function isBetweenFloats(value: number): boolean {
  const nearest = Math.fround(value);
  const opposite = 2 * value - nearest;
  return nearest !== value && Number.isFinite(nearest) && Math.fround(opposite) === opposite;
}

export function decimalToFloat(unscaled: Exact, scale: number): number {
  const value = decimalToDouble(unscaled, scale);
  if (!isBetweenFloats(value)) return Math.fround(value);
  // Such a double is a whole multiple of 2^-150.
  const truth = BigInt(rescale(unscaled, Math.min(scale, 0), 0)) << 150n;
  const excess = truth - BigInt(value * 2 ** 150) * BigInt(powerOfTen(Math.max(scale, 0)));
  return Math.fround(value + Math.sign(Number(excess)) * Math.abs(value) * 2 ** -40);
}
