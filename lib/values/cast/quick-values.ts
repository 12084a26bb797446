// The common forms of values, read straight from bytes. NaN stands for any other form, which is then read as text.
import { MICROS_PER_DAY, MICROS_PER_SECOND, daysOf, isValidDate } from '../datetime/calendar.js';
import { POWERS, productError } from '../number/exact-product.js';

export const [COMMA, MINUS, POINT, ZERO] = [0x2c, 0x2d, 0x2e, 0x30];
export const LETTER_Z = 0x5a;
const [SPACE, COLON, LETTER_T, LOWER_CASE] = [0x20, 0x3a, 0x54, 0x20];
const EXACT_DIGITS = 15;
/** So many digits fit a 32-bit integer, which is the fastest to add to. */
const SHORT_DIGITS = 9;
const MIDDLE_DIGITS = EXACT_DIGITS - SHORT_DIGITS;

/** Up to nine digits, or -1. */
function shortDigits(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  let outside = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    outside |= digit | (9 - digit);
    value = (Math.imul(value, 10) + digit) | 0;
  }
  return outside < 0 ? -1 : value;
}

/** Up to 18 digits, of which a double holds 15 for sure. */
function digitsAt(bytes: Uint8Array, start: number, end: number): number {
  const cut = Math.max(start, end - SHORT_DIGITS);
  const low = shortDigits(bytes, cut, end);
  if (cut === start) return low < 0 ? NaN : low;
  const high = shortDigits(bytes, start, cut);
  return (high | low) < 0 ? NaN : high * 1e9 + low;
}

/** Two digits, or a negative number that stays so in a year. */
function pairAt(bytes: Uint8Array, at: number): number {
  const tens = bytes[at] - ZERO;
  const ones = bytes[at + 1] - ZERO;
  return (tens | ones | (9 - tens) | (9 - ones)) < 0 ? -10_000 : tens * 10 + ones;
}

export function quickInteger(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > EXACT_DIGITS + 1) return NaN;
  if (bytes[start] !== MINUS) return digitsAt(bytes, start, end);
  return end - start > 1 ? 0 - digitsAt(bytes, start + 1, end) : NaN;
}

/** Stores an integer of 10 to 19 digits as two words, and tells whether it is one that fits them. */
export function quickInt64(
  bytes: Uint8Array,
  start: number,
  end: number,
  lows: Int32Array,
  highs: Int32Array,
  row: number,
): boolean {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const cut = end - SHORT_DIGITS;
  if (cut <= first || end - first > 19) return false;
  const billions = digitsAt(bytes, first, cut);
  const rest = digitsAt(bytes, cut, end);
  const mostRest = first > start ? 854_775_808 : 854_775_807;
  if (!(billions < 9_223_372_036 ? rest >= 0 : billions === 9_223_372_036 && rest <= mostRest)) return false;
  // The low word is exact by wrapping, and the rounded value is near enough to tell the high one.
  const sign = first > start ? -1 : 1;
  const low = Math.imul(sign, Math.imul(billions, 1e9) + rest);
  lows[row] = low;
  highs[row] = Math.round((sign * (billions * 1e9 + rest) - (low >>> 0)) / 2 ** 32);
  return true;
}

/** The unscaled value of a decimal that needs no rounding. */
export function quickDecimal(bytes: Uint8Array, start: number, end: number, mark: number, scale: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let point = first;
  while (point < end && bytes[point] !== mark) point++;
  const decimals = Math.max(0, end - point - 1);
  if (point === first || point === end - 1 || decimals > scale || point - first + scale > EXACT_DIGITS) return NaN;
  const value =
    digitsAt(bytes, first, point) * POWERS[scale] + digitsAt(bytes, point + 1, end) * POWERS[scale - decimals];
  return first > start ? 0 - value : value;
}

export function quickDouble(bytes: Uint8Array, start: number, end: number, mark: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  const value = end - first > SHORT_DIGITS ? longDouble(bytes, first, end, mark) : shortDouble(bytes, first, end, mark);
  return first > start ? -value : value;
}

function shortDouble(bytes: Uint8Array, first: number, end: number, mark: number): number {
  let digits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) digits = (Math.imul(digits, 10) + digit) | 0;
    else if (bytes[at] !== mark || point >= 0) return NaN;
    else point = at;
  }
  return end === first || point === end - 1 ? NaN : digits / POWERS[point < 0 ? 0 : end - point - 1];
}

function longDouble(bytes: Uint8Array, first: number, end: number, mark: number): number {
  // The digits that a double holds exactly are gathered in two integers, and those after them in a third.
  let point = -1;
  let at = first;
  let lead = 0;
  for (; at < end && lead < 1e8; at++) {
    const digit = (bytes[at] - ZERO) | 0;
    if (digit >>> 0 <= 9) lead = (Math.imul(lead, 10) + digit) | 0;
    else if (bytes[at] !== mark || point >= 0) return NaN;
    else point = at;
  }
  let middle = 0;
  let low = 0;
  let count = 0;
  for (; at < end; at++) {
    const digit = (bytes[at] - ZERO) | 0;
    if (digit >>> 0 > 9) {
      if (bytes[at] !== mark || point >= 0) return NaN;
      point = at;
    } else if (count++ < MIDDLE_DIGITS) middle = (Math.imul(middle, 10) + digit) | 0;
    else low = (Math.imul(low, 10) + digit) | 0;
  }
  const decimals = point < 0 ? 0 : end - point - 1;
  const lowDigits = count - MIDDLE_DIGITS;
  if (point === end - 1 || decimals >= POWERS.length || lowDigits > 5) return NaN;
  const high = lead * POWERS[Math.min(count, MIDDLE_DIGITS)] + middle;
  return lowDigits <= 0 ? high / POWERS[decimals] : longQuotient(high, POWERS[lowDigits], low, POWERS[decimals]);
}

/** `(high * shift + low) / divisor`, correctly rounded, or NaN if it is too near halfway between two doubles to tell. */
function longQuotient(high: number, shift: number, low: number, divisor: number): number {
  const dividend = high * shift;
  const rest = productError(high, shift, dividend) + low;
  const quotient = dividend / divisor;
  const back = quotient * divisor;
  const correction = (dividend - back - productError(quotient, divisor, back) + rest) / divisor;
  const doubt = quotient * 2 ** -80;
  const result = quotient + (correction + doubt);
  return result === quotient + (correction - doubt) ? result : NaN;
}

/** 1 for `true` and 0 for `false`, in any letter case. */
export function quickBoolean(bytes: Uint8Array, start: number, end: number): number {
  const word = end - start === 4 ? 'true' : 'false';
  if (end - start !== word.length) return NaN;
  for (let at = start; at < end; at++) if ((bytes[at] | LOWER_CASE) !== word.charCodeAt(at - start)) return NaN;
  return word === 'true' ? 1 : 0;
}

/** `yyyy-MM-dd`. */
export function quickDate(bytes: Uint8Array, start: number, end: number): number {
  if (end - start !== 10 || bytes[start + 4] !== MINUS || bytes[start + 7] !== MINUS) return NaN;
  const year = pairAt(bytes, start) * 100 + pairAt(bytes, start + 2);
  const month = pairAt(bytes, start + 5);
  const day = pairAt(bytes, start + 8);
  return year >= 0 && isValidDate(year, month, day) ? daysOf(year, month, day) : NaN;
}

/** The wall-clock microseconds of `yyyy-MM-dd HH:mm:ss[.ffffff]`, with a space or a T. */
export function quickTime(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length < 19 || length > 26 || (length > 19 && (length === 20 || bytes[start + 19] !== POINT))) return NaN;
  const between = bytes[start + 10];
  if ((between !== SPACE && between !== LETTER_T) || bytes[start + 13] !== COLON || bytes[start + 16] !== COLON)
    return NaN;
  const hour = pairAt(bytes, start + 11);
  const minute = pairAt(bytes, start + 14);
  const second = pairAt(bytes, start + 17);
  if ((hour | minute | second) < 0 || hour >= 24 || minute >= 60 || second >= 60) return NaN;
  const fraction = length > 19 ? digitsAt(bytes, start + 20, end) * POWERS[26 - length] : 0;
  const time = (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + fraction;
  const micros = quickDate(bytes, start, start + 10) * MICROS_PER_DAY + time;
  return Math.abs(micros) < 9e15 ? micros : NaN;
}
