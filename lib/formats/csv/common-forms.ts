// Judges the cells that have a common form from their bytes, as the rules of `survey.ts` would judge their text.
import {
  COMMA,
  MINUS,
  POINT,
  ZERO,
  quickBoolean,
  quickDate,
  quickInt64,
  quickInteger,
  quickTime,
} from '../../values/cast/quick-values.js';
import { digitsEnd, isSmallDecimal, isSmallInteger } from './digit-words.js';
import { type Evidence, KINDS, Seen } from './evidence.js';
import { MomentScanner } from './moments.js';
import type { Block } from './tokenizer.js';

export interface CommonForms {
  /** Numbers and dates only as Spark reads them. */
  readonly bySpark: boolean;
  /** No option changes what a date is. */
  readonly takesDates: boolean;
}

const UNKNOWN = 0;
const POINTED = Seen.POINT_FRACTION | Seen.NOT_COMMA | Seen.MEASURED;
const [PLUS, LETTER_E, LOWER_CASE] = [0x2b, 0x65, 0x20];
export const moment = new MomentScanner();
const word = new Int32Array(1);

/** The first row that is not NULL or a short unsigned integer, which say nothing new of a column of numbers. */
function afterSmallIntegers({ view, cells, rows, width }: Block, column: number): number {
  let row = 0;
  for (let cell = 2 * column; row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const length = cells[cell + 1] - start;
    if (start < 0 || (length > 0 && !isSmallInteger(view, start, length))) break;
  }
  return row;
}

/** The same for a column that has shown a decimal point. */
function afterSmallDecimals({ view, cells, rows, width }: Block, column: number): number {
  let row = 0;
  for (let cell = 2 * column; row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const length = cells[cell + 1] - start;
    if (start < 0 || (length > 0 && !isSmallDecimal(view, start, length))) break;
  }
  return row;
}

function firstTellingRow(seen: number, block: Block, column: number): number {
  if ((seen & KINDS) !== Seen.NUMBER) return 0;
  return (seen & POINTED) === POINTED ? afterSmallDecimals(block, column) : afterSmallIntegers(block, column);
}

/** For an integer of ten digits or more. */
function judgeLong(bytes: Uint8Array, start: number, end: number, digits: number): number {
  if (digits > 10 && digits < 16) return Seen.NUMBER | Seen.LONG;
  if (digits > 16) {
    const fits =
      digits < 19 || (digits === 19 && bytes[end - 19] < ZERO + 9) || quickInt64(bytes, start, end, word, word, 0);
    return fits ? Seen.NUMBER | Seen.LONG | Seen.INEXACT : UNKNOWN;
  }
  const size = quickInteger(bytes, end - digits, end);
  const isInt = size < 2 ** 31 || (size === 2 ** 31 && end - digits > start);
  return Seen.NUMBER | (isInt ? 0 : Seen.LONG) | (size > Number.MAX_SAFE_INTEGER ? Seen.INEXACT : 0);
}

/** Whether the bytes are an exponent of one or two digits, under which no short number overflows. */
function isExponent(bytes: Uint8Array, view: DataView, at: number, end: number): boolean {
  const first = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS ? at + 2 : at + 1;
  return (
    (bytes[at] | LOWER_CASE) === LETTER_E && first < end && end - first <= 2 && digitsEnd(view, first, end) === end
  );
}

function judgeMoment(bytes: Uint8Array, start: number, end: number, bySpark: boolean): number {
  if (!Number.isNaN(quickDate(bytes, start, end))) return Seen.DATE;
  if (!Number.isNaN(quickTime(bytes, start, end))) return Seen.TIME;
  if (!moment.scan(bytes, start, end) || (bySpark && !moment.isIso)) return UNKNOWN;
  const kind = moment.hasTime ? Seen.TIME | (moment.hasOffset ? Seen.ZONED : 0) : Seen.DATE;
  const isMonthFirst = moment.exists(false);
  if (!moment.isOrdered) return isMonthFirst ? kind : UNKNOWN;
  const isDayFirst = moment.exists(true);
  return kind | Seen.ORDERED | (isDayFirst ? 0 : Seen.NOT_DAY_FIRST) | (isMonthFirst ? 0 : Seen.NOT_MONTH_FIRST);
}

/** Goes on from a row for as long as cells can be judged from their bytes, and gives the first that cannot. */
export function addCommonForms(
  evidence: Evidence,
  block: Block,
  column: number,
  from: number,
  forms: CommonForms,
): number {
  const { bytes, view, cells, rows, width } = block;
  const comma = forms.bySpark ? POINT : COMMA;
  let { seen } = evidence;
  let row = from === 0 ? firstTellingRow(seen, block, column) : from;
  for (let cell = 2 * (row * width + column); row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const end = cells[cell + 1];
    if (start === end) {
      if (start < 0) break;
      continue;
    }
    const first = bytes[start] === MINUS ? start + 1 : start;
    const point = digitsEnd(view, first, end);
    const digits = point - first;
    const leadsWithZero = bytes[first] === ZERO;
    let found = UNKNOWN;
    if (digits > 0 && (digits === 1 || !leadsWithZero)) {
      const mark = bytes[point];
      if (point === end) {
        found = digits < 10 ? Seen.NUMBER : judgeLong(bytes, start, end, digits);
        if (found !== UNKNOWN && first > start) found |= Seen.MEASURED;
      } else if ((mark === POINT || mark === comma) && digits <= 15) {
        const stop = digitsEnd(view, point + 1, end);
        if (stop > point + 1 && (stop === end || (!forms.bySpark && isExponent(bytes, view, stop, end)))) {
          const mayGroup = stop - point === 4 && digits <= 3 && !leadsWithZero;
          if (mark === POINT) found = Seen.POINT_FRACTION | (mayGroup ? 0 : Seen.NOT_COMMA);
          else found = Seen.COMMA_FRACTION | (mayGroup ? 0 : Seen.NOT_POINT);
          found |= Seen.NUMBER | Seen.MEASURED | (stop < end ? Seen.FLOATING : 0);
        }
      }
    }
    if (found === UNKNOWN) {
      if (digits === 0) found = quickBoolean(bytes, start, end) >= 0 ? Seen.BOOLEAN : UNKNOWN;
      else if (forms.takesDates) found = judgeMoment(bytes, start, end, forms.bySpark);
      if (found === UNKNOWN) break;
    }
    seen |= found;
  }
  evidence.seen = seen;
  return row;
}
