// The common forms of values, read straight from bytes. NaN stands for any other form, which is then read as text.
import { MICROS_PER_DAY, MICROS_PER_SECOND, daysOf, isValidDate } from '../datetime/calendar.js';

export const [COMMA, MINUS, POINT, ZERO] = [0x2c, 0x2d, 0x2e, 0x30];
export const LETTER_Z = 0x5a;
const [SPACE, COLON, LETTER_T, LOWER_CASE] = [0x20, 0x3a, 0x54, 0x20];
const POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const EXACT_DIGITS = 15;
/** So many digits fit a 32-bit integer, which is the fastest to add to. */
const SHORT_DIGITS = 9;

function digitsAt(bytes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

export function quickInteger(bytes: Uint8Array, start: number, end: number): number {
  if (end - start > EXACT_DIGITS + 1) return NaN;
  if (bytes[start] !== MINUS) return digitsAt(bytes, start, end);
  return end - start > 1 ? 0 - digitsAt(bytes, start + 1, end) : NaN;
}

/** The unscaled value of a decimal that needs no rounding. */
export function quickDecimal(bytes: Uint8Array, start: number, end: number, mark: number, scale: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let point = first;
  while (point < end && bytes[point] !== mark) point++;
  const decimals = Math.max(0, end - point - 1);
  if (point === first || decimals > scale || point - first + scale > EXACT_DIGITS) return NaN;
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
  // The leading digits, while a double holds them exactly, and then the rest.
  let high = 0;
  let low = 0;
  let lowDigits = 0;
  let point = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 > 9) {
      if (bytes[at] !== mark || point >= 0) return NaN;
      point = at;
    } else if (high < 1e14) high = high * 10 + digit;
    else {
      low = low * 10 + digit;
      lowDigits++;
    }
  }
  const decimals = point < 0 ? 0 : end - point - 1;
  if (point === end - 1 || decimals >= POWERS.length || lowDigits > 5) return NaN;
  return lowDigits === 0 ? high / POWERS[decimals] : longQuotient(high, POWERS[lowDigits], low, POWERS[decimals]);
}

/** What rounding took from `product`, which is `left * right`: Dekker's exact multiplication. */
function productError(left: number, right: number, product: number): number {
  const leftHigh = highHalf(left);
  const rightHigh = highHalf(right);
  const leftLow = left - leftHigh;
  const rightLow = right - rightHigh;
  return leftHigh * rightHigh - product + leftHigh * rightLow + leftLow * rightHigh + leftLow * rightLow;
}

function highHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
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
  const year = digitsAt(bytes, start, start + 4);
  const month = digitsAt(bytes, start + 5, start + 7);
  const day = digitsAt(bytes, start + 8, end);
  return year + month + day > 0 && isValidDate(year, month, day) ? daysOf(year, month, day) : NaN;
}

/** The wall-clock microseconds of `yyyy-MM-dd HH:mm:ss[.ffffff]`, with a space or a T. */
export function quickTime(bytes: Uint8Array, start: number, end: number): number {
  const length = end - start;
  if (length < 19 || length > 26 || (length > 19 && (length === 20 || bytes[start + 19] !== POINT))) return NaN;
  const between = bytes[start + 10];
  if ((between !== SPACE && between !== LETTER_T) || bytes[start + 13] !== COLON || bytes[start + 16] !== COLON)
    return NaN;
  const hour = digitsAt(bytes, start + 11, start + 13);
  const minute = digitsAt(bytes, start + 14, start + 16);
  const second = digitsAt(bytes, start + 17, start + 19);
  if (!(hour < 24 && minute < 60 && second < 60)) return NaN;
  const fraction = length > 19 ? digitsAt(bytes, start + 20, end) * POWERS[26 - length] : 0;
  const time = (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + fraction;
  const micros = quickDate(bytes, start, start + 10) * MICROS_PER_DAY + time;
  return Math.abs(micros) < 9e15 ? micros : NaN;
}
