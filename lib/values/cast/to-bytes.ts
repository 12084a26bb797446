// Numbers, dates and times written straight into bytes, as their casts to STRING spell them. Each function writes at
// `at`, where there must be room for `LONGEST_TEXT` bytes, and gives the end of what it wrote.
import { MICROS_PER_DAY, MICROS_PER_SECOND, civilOf, daysOf } from '../datetime/calendar.js';
import { doubleText } from '../number/double-text.js';
import { POWERS, productError } from '../number/exact-product.js';

export const LONGEST_TEXT = 48;

const [MINUS, POINT, ZERO, COLON] = [0x2d, 0x2e, 0x30, 0x3a];
const PAIRS = Uint16Array.from(
  { length: 100 },
  (_, pair) => ZERO + Math.floor(pair / 10) + ((ZERO + (pair % 10)) << 8),
);
const WORD = 2 ** 32;
const [FIRST_DAY, LAST_DAY] = [daysOf(1, 1, 1), daysOf(9999, 12, 31)];

/** For text that is known to be ASCII. */
export function writeAscii(view: DataView, at: number, text: string): number {
  for (let index = 0; index < text.length; index++) view.setUint8(at + index, text.charCodeAt(index));
  return at + text.length;
}

/** Exactly `count` digits of an integer below 2^31, with zeros before it. */
function writeDigits(view: DataView, at: number, value: number, count: number): number {
  let rest = value | 0;
  let end = (at + count) | 0;
  for (; end - at > 1; end = (end - 2) | 0) {
    const higher = (rest / 100) | 0;
    view.setUint16(end - 2, PAIRS[rest - higher * 100], true);
    rest = higher;
  }
  if (end > at) view.setUint8(at, ZERO + rest);
  return (at + count) | 0;
}

function digitCount(value: number): number {
  // 1233 / 4096 is just under the logarithm of 2.
  const least = ((32 - Math.clz32(value | 1)) * 1233) >> 12;
  return (value | 1) >= POWERS[least] ? least + 1 : least;
}

function writePadded(view: DataView, at: number, value: number, count: number): number {
  if (count <= 9) return writeDigits(view, at, value, count);
  const higher = Math.floor(value / 1e9);
  return writeDigits(view, writeDigits(view, at, higher, count - 9), value - higher * 1e9, 9);
}

function writeNatural(view: DataView, at: number, value: number): number {
  if (value < 1e9) return writeDigits(view, at, value, digitCount(value));
  const higher = Math.floor(value / 1e9);
  return writeDigits(view, writeDigits(view, at, higher, digitCount(higher)), value - higher * 1e9, 9);
}

/** A safe integer. */
export function writeInteger(view: DataView, at: number, value: number): number {
  if (value >= 0) return writeNatural(view, at, value);
  view.setUint8(at, MINUS);
  return writeNatural(view, at + 1, -value);
}

export function writeInt64(view: DataView, at: number, low: number, high: number): number {
  if (high >= -(2 ** 20) && high < 2 ** 20) return writeInteger(view, at, high * WORD + (low >>> 0));
  if (high < 0) view.setUint8(at++, MINUS);
  const lower = (high < 0 ? -low : low) >>> 0;
  const upper = high < 0 ? -high - Number(low !== 0) : high;
  // Long division by a million, a word at a time, stays within the integers that a double holds.
  const upperMillions = Math.floor(upper / 1e6);
  const rest = (upper - upperMillions * 1e6) * WORD + lower;
  const millions = Math.floor(rest / 1e6);
  return writeDigits(view, writeNatural(view, at, upperMillions * WORD + millions), rest - millions * 1e6, 6);
}

/** A decimal whose unscaled value is a safe integer, with a scale of at most 18. */
export function writeDecimal(view: DataView, at: number, unscaled: number, scale: number): number {
  if (scale === 0) return writeInteger(view, at, unscaled);
  if (unscaled < 0) view.setUint8(at++, MINUS);
  const size = Math.abs(unscaled);
  const whole = Math.floor(size / POWERS[scale]);
  const point = writeNatural(view, at, whole);
  view.setUint8(point, POINT);
  return writePadded(view, point + 1, size - whole * POWERS[scale], scale);
}

const bits = new DataView(new ArrayBuffer(8));
/** What is computed of the 17th digit is surely right to within this. */
const DOUBT = 1e-6;

/** Half the distance from a positive double to the next. */
function halfStep(size: number): number {
  bits.setFloat64(0, size);
  bits.setInt32(0, bits.getInt32(0) & 0x7ff00000);
  bits.setInt32(4, 0);
  return bits.getFloat64(0) * 2 ** -53;
}

/**
 * The fewest digits that read back as a double from 0.001 up to 10^7, with zeros after them. Scaled to 17 digits it is
 * known exactly, so the nearest 15, 16 and 17 can be tried in turn. Gives -1 where that is too close to tell.
 */
function writeShortest(view: DataView, at: number, size: number): number {
  const wholeDigits = size >= 1 ? digitCount(size | 0) : size >= 0.1 ? 0 : size >= 0.01 ? -1 : -2;
  const scale = POWERS[17 - wholeDigits];
  const product = size * scale;
  let upper = Math.floor(product / 1e8);
  const exact = product - upper * 1e8 + productError(size, scale, product);
  const reach = halfStep(size) * scale;
  let lower: number;
  for (let step = 100; ; step /= 10) {
    lower = Math.floor(exact / step + 0.5) * step;
    const distance = Math.abs(lower - exact);
    if (Math.abs(distance - reach) < DOUBT || step / 2 - distance < DOUBT) return -1;
    if (distance < reach) break;
  }
  const carry = Math.floor(lower / 1e8);
  upper += carry;
  lower -= carry * 1e8;
  if (upper < 1e8 || upper >= 1e9) return -1;
  const whole = wholeDigits > 0 ? Math.floor(upper / POWERS[9 - wholeDigits]) : 0;
  const point = writeNatural(view, at, whole);
  view.setUint8(point, POINT);
  const middle = writePadded(view, point + 1, upper - whole * POWERS[9 - wholeDigits], 9 - wholeDigits);
  return writeDigits(view, middle, lower, 8);
}

export function writeDouble(view: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  let end = -1;
  if (size < 1e7 && (size >= 1e-3 || Object.is(value, 0))) {
    if (value < 0) view.setUint8(at, MINUS);
    const start = value < 0 ? at + 1 : at;
    // Up to 15 digits that read back as the value are the shortest that do.
    const hundredths = Math.floor(size * 100 + 0.5);
    end = hundredths / 100 === size ? writeDecimal(view, start, hundredths, 2) : writeShortest(view, start, size);
  }
  if (end < 0) return writeAscii(view, at, doubleText(value));
  while (view.getUint8(end - 1) === ZERO && view.getUint8(end - 2) !== POINT) end--;
  return end;
}

/** Whether a day's year has four digits and no sign, as `writeDate` and `writeTime` need. */
export const isCommonDay = (days: number): boolean => days >= FIRST_DAY && days <= LAST_DAY;

export function writeDate(view: DataView, at: number, days: number): number {
  const { year, month, day } = civilOf(days);
  writeDigits(view, at, year, 4);
  view.setUint8(at + 4, MINUS);
  view.setUint16(at + 5, PAIRS[month], true);
  view.setUint8(at + 7, MINUS);
  view.setUint16(at + 8, PAIRS[day], true);
  return at + 10;
}

/** `yyyy-MM-dd'T'HH:mm:ss.SSSSSS`, for wall-clock microseconds that are a safe integer. */
export function writeTime(view: DataView, at: number, micros: number): number {
  const days = Math.floor(micros / MICROS_PER_DAY);
  const ofDay = micros - days * MICROS_PER_DAY;
  const seconds = (ofDay / MICROS_PER_SECOND) | 0;
  const minutes = (seconds / 60) | 0;
  const hours = (minutes / 60) | 0;
  writeDate(view, at, days);
  view.setUint8(at + 10, 0x54);
  view.setUint16(at + 11, PAIRS[hours], true);
  view.setUint8(at + 13, COLON);
  view.setUint16(at + 14, PAIRS[minutes - hours * 60], true);
  view.setUint8(at + 16, COLON);
  view.setUint16(at + 17, PAIRS[seconds - minutes * 60], true);
  view.setUint8(at + 19, POINT);
  return writeDigits(view, at + 20, ofDay - seconds * MICROS_PER_SECOND, 6);
}
