// Gathers what the cells of a column could be, as flags that add up over any rows in any order.
import { BIGINT, BOOLEAN, DATE, DOUBLE, INT, TIMESTAMP } from '../../types/data-type.js';
import { parseTimestampNtz } from '../../values/datetime/iso-text.js';
import { parseDecimal } from '../../values/number/decimal.js';
import type { FormatContext } from '../format.js';
import { digitsEnd, isSmallInteger } from '../words.js';
import { cellParser, specialDoubles } from './cell-parsers.js';
import {
  COMMA,
  LETTER_Z,
  MINUS,
  POINT,
  ZERO,
  quickBoolean,
  quickDate,
  quickTime,
} from '../../values/cast/quick-values.js';
import { MISSING_MARKER, dateReadings, formattedNumber, hasShortYear, plainNumber } from './spellings.js';
import { cellTexts } from './strings.js';
import { type Block, cellText } from './tokenizer.js';

export const Seen = {
  TEXT: 1,
  BOOLEAN: 2,
  NUMBER: 4,
  DATE: 8,
  /** A date with a time of day. */
  TIME: 16,
  /** An integer past 32 bits, one past 53, and one that takes a DECIMAL. */
  LONG: 1 << 5,
  INEXACT: 1 << 6,
  HUGE: 1 << 7,
  /** A number with a fraction, if the decimal separator is a point; if it is a comma. */
  POINT_FRACTION: 1 << 8,
  COMMA_FRACTION: 1 << 9,
  /** A number that rules out a decimal separator. */
  NOT_POINT: 1 << 10,
  NOT_COMMA: 1 << 11,
  /** `+44` or `12E3`, which is a code unless the column is `MEASURED`: it has a minus sign or decimals. */
  CODE: 1 << 12,
  MEASURED: 1 << 13,
  NOT_DAY_FIRST: 1 << 14,
  NOT_MONTH_FIRST: 1 << 15,
  /** A date that the two orders read differently. */
  ORDERED: 1 << 16,
  SHORT_YEAR: 1 << 17,
  /** An exponent, NaN or a percentage, which takes a DOUBLE and says nothing of the decimal separator. */
  FLOATING: 1 << 18,
  /** `192.168.100.120`, and `555 123 456`. Each is a number only among others that are surely numbers. */
  ADDRESS: 1 << 19,
  DIALLED: 1 << 20,
  /** A `FormattedNumber`. */
  FORMATTED: 1 << 21,
} as const;

export const KINDS = Seen.TEXT | Seen.BOOLEAN | Seen.NUMBER | Seen.DATE | Seen.TIME;
const ANY_FRACTION = Seen.POINT_FRACTION | Seen.COMMA_FRACTION;
const PHONE_DIGITS = 7;
const MOST_MARKERS = 8;
const ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.(?=\d)|$)){4}$/;

export interface Evidence {
  seen: number;
  /** The digits of the longest `HUGE` integer. */
  precision: number;
  /** The words for a missing value, such as `NA`, which keep the column text. */
  readonly markers: string[];
  /** The first `FormattedNumber`, and the unit of those that have one. */
  formatted?: string;
  unit?: string;
}

export const noEvidence = (seen = 0): Evidence => ({ seen, precision: 0, markers: [] });

function addMarker(evidence: Evidence, marker: string): void {
  if (evidence.markers.includes(marker)) return;
  if (evidence.markers.push(marker) > MOST_MARKERS) evidence.seen |= Seen.TEXT;
}

/** Amounts in two currencies are not one column of numbers. */
function addUnit(evidence: Evidence, unit: string | undefined): void {
  if (unit && (evidence.unit ??= unit) !== unit) evidence.seen |= Seen.TEXT;
}

/** Adds what later rows of the column showed. */
export function mergeEvidence(evidence: Evidence, later: Evidence): void {
  if (evidence.seen & Seen.TEXT) return;
  evidence.seen |= later.seen;
  evidence.formatted ??= later.formatted;
  addUnit(evidence, later.unit);
  for (const marker of later.markers) addMarker(evidence, marker);
}

export interface Surveyor {
  addText(evidence: Evidence, text: string): void;
  addColumn(evidence: Evidence, block: Block, column: number): void;
}

/** @param bySpark Takes Spark's rules, under which `007` and `12D` are numbers and `09:30` is a timestamp. */
export function surveyorOf(context: FormatContext, bySpark: boolean): Surveyor {
  const { options } = context;
  const addText = withNearMisses(bySpark ? sparkRules(context) : ownRules(context));
  const takesIso =
    !options.has('dateFormat') && !options.has('timestampFormat') && options.flag('preferDate') !== false;
  const emptyValue = options.text('emptyValue') ?? '';
  return {
    addText,
    addColumn(evidence, block, column) {
      let texts: (string | null)[] | undefined;
      const isWhole = (evidence.seen & (KINDS | ANY_FRACTION)) === Seen.NUMBER;
      for (let row = isWhole ? afterSmallIntegers(block, column) : 0; !(evidence.seen & Seen.TEXT); row++) {
        row = addCommonForms(evidence, block, column, row, bySpark ? POINT : COMMA, takesIso);
        if (row === block.rows) return;
        // One cell is enough to show that a column is text, so the others are decoded only after it.
        const text =
          row === 0 ? cellText(block, 0, column, emptyValue) : (texts ??= cellTexts(block, column, emptyValue))[row];
        addText(evidence, text ?? '');
      }
    },
  };
}

/** Goes on past the cells that an option would let the column take, so that a warning can name it. */
function withNearMisses(addText: Surveyor['addText']): Surveyor['addText'] {
  return (evidence, text) => {
    if (evidence.markers.includes(text)) return;
    const { seen } = evidence;
    addText(evidence, text);
    if (!(evidence.seen & Seen.TEXT)) return;
    const trimmed = text.trim();
    const formatted = formattedNumber(trimmed);
    if (!formatted && !MISSING_MARKER.test(trimmed)) return;
    evidence.seen = seen;
    if (!formatted) return addMarker(evidence, text);
    evidence.formatted ??= trimmed;
    addUnit(evidence, formatted.unit);
    const flags = Seen.FORMATTED | (formatted.unit === '%' ? Seen.FLOATING : 0);
    const isNumber = addNumber(evidence, formatted.bare);
    evidence.seen |= isNumber ? flags : Seen.TEXT;
  };
}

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

/** Goes on from a row for as long as cells can be judged from their bytes, and gives the first that cannot. */
function addCommonForms(
  evidence: Evidence,
  block: Block,
  column: number,
  from: number,
  comma: number,
  takesIso: boolean,
): number {
  const { bytes, view, cells, rows, width } = block;
  let { seen } = evidence;
  let row = from;
  for (let cell = 2 * (from * width + column); row < rows; row++, cell += 2 * width) {
    const start = cells[cell];
    const end = cells[cell + 1];
    if (start === end) {
      if (start < 0) break;
      continue;
    }
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = digitsEnd(view, first, end);
    const digits = at - first;
    const leadsWithZero = bytes[first] === ZERO;
    if (digits > 0 && digits <= 15 && (digits === 1 || !leadsWithZero)) {
      if (at === end) {
        if (digits === 10 && !(seen & Seen.LONG) && bytes[first] === ZERO + 2) break;
        const isLong = digits > 10 || (digits === 10 && bytes[first] > ZERO + 1);
        seen |= Seen.NUMBER | (isLong ? Seen.LONG : 0) | (first > start ? Seen.MEASURED : 0);
        continue;
      }
      const mark = bytes[at];
      if (mark === POINT || mark === comma) {
        const fraction = at + 1;
        at = digitsEnd(view, fraction, end);
        if (at < end || at === fraction) break;
        const mayGroup = at - fraction === 3 && digits <= 3 && !leadsWithZero;
        if (mark === POINT) seen |= Seen.POINT_FRACTION | (mayGroup ? 0 : Seen.NOT_COMMA);
        else seen |= Seen.COMMA_FRACTION | (mayGroup ? 0 : Seen.NOT_POINT);
        seen |= Seen.NUMBER | Seen.MEASURED;
        continue;
      }
    }
    if (quickBoolean(bytes, start, end) >= 0) seen |= Seen.BOOLEAN;
    else if (!takesIso) break;
    else if (!Number.isNaN(quickDate(bytes, start, end))) seen |= Seen.DATE;
    else if (!Number.isNaN(quickTime(bytes, start, bytes[end - 1] === LETTER_Z ? end - 1 : end))) seen |= Seen.TIME;
    else break;
  }
  evidence.seen = seen;
  return row;
}

function addHuge(evidence: Evidence, digits: number): void {
  // Spark takes the integers that came before as a DECIMAL(20) or a DECIMAL(10).
  const before = evidence.seen & Seen.HUGE ? 0 : evidence.seen & Seen.LONG ? 20 : evidence.seen & Seen.NUMBER ? 10 : 0;
  evidence.precision = Math.max(evidence.precision, before, digits);
  evidence.seen |= Seen.NUMBER | Seen.HUGE;
}

function sparkRules(context: FormatContext): Surveyor['addText'] {
  const { options } = context;
  const [int, long, double, date, time, boolean] = [INT, BIGINT, DOUBLE, DATE, TIMESTAMP, BOOLEAN].map((type) => {
    const parse = cellParser(type, context);
    return (text: string) => parse(text) !== null;
  });
  const prefersDate = options.flag('preferDate') ?? true;
  const isDate = (text: string): boolean => (options.has('dateFormat') || /^\d{4}-\d\d-\d\d$/.test(text)) && date(text);
  return (evidence, text) => {
    if (text === '') return;
    // A column that has held a date is no longer tried as numbers.
    const mayBeNumber = !(evidence.seen & (Seen.DATE | Seen.TIME));
    const whole = mayBeNumber && text === text.trim() && !long(text) ? parseDecimal(text) : null;
    if (whole?.scale === 0 && whole.precision <= 38) addHuge(evidence, whole.precision);
    else if (mayBeNumber && long(text)) evidence.seen |= Seen.NUMBER | (int(text) ? 0 : Seen.LONG);
    else if (mayBeNumber && double(text)) evidence.seen |= Seen.NUMBER | Seen.POINT_FRACTION;
    else if (prefersDate && isDate(text)) evidence.seen |= Seen.DATE;
    else evidence.seen |= time(text) ? Seen.TIME : boolean(text) ? Seen.BOOLEAN : Seen.TEXT;
  };
}

function ownRules(context: FormatContext): Surveyor['addText'] {
  const { options } = context;
  const words = new Set([...specialDoubles(options).keys(), 'Infinity', '-Infinity']);
  const [date, time] = [DATE, TIMESTAMP].map((type) => cellParser(type, context));
  const [hasDateFormat, hasTimeFormat] = [options.has('dateFormat'), options.has('timestampFormat')];
  const dateKind = options.flag('preferDate') === false || hasDateFormat ? Seen.TIME : Seen.DATE;

  function judgeDate(text: string): number {
    const readings = dateReadings(text);
    if (!readings) return hasShortYear(text) && !hasDateFormat ? Seen.DATE | Seen.SHORT_YEAR : Seen.TEXT;
    const kind = readings.hasTime ? Seen.TIME : dateKind;
    if (kind === Seen.TIME && hasTimeFormat) return Seen.TEXT;
    if (hasDateFormat && !readings.hasTime && !/^\d{4}-/.test(text)) return Seen.TEXT;
    const { dayFirst, monthFirst } = readings;
    const ruledOut = (iso: string, flag: number): number => (parseTimestampNtz(iso) === null ? flag : 0);
    if (dayFirst === monthFirst) return kind | ruledOut(dayFirst, Seen.TEXT);
    return kind | Seen.ORDERED | ruledOut(dayFirst, Seen.NOT_DAY_FIRST) | ruledOut(monthFirst, Seen.NOT_MONTH_FIRST);
  }

  return (evidence, text) => {
    const trimmed = text.trim();
    if (trimmed === '') return;
    if (hasDateFormat && date(text) !== null) evidence.seen |= Seen.DATE;
    else if (hasTimeFormat && time(text) !== null) evidence.seen |= Seen.TIME;
    else if (words.has(trimmed)) evidence.seen |= Seen.NUMBER | Seen.FLOATING;
    else if (ADDRESS.test(trimmed) && plainNumber(trimmed, ',')) evidence.seen |= Seen.ADDRESS;
    else if (/^[1-9]\d\d([. ])\d{3}\1\d{3}$/.test(trimmed)) addDialled(evidence, trimmed);
    else if (/^(true|false)$/i.test(trimmed)) evidence.seen |= Seen.BOOLEAN;
    else if (!addNumber(evidence, trimmed)) evidence.seen |= judgeDate(text);
  };
}

function addDialled(evidence: Evidence, text: string): void {
  evidence.seen |= Seen.DIALLED | (text.includes('.') ? Seen.NOT_POINT : 0);
}

function addNumber(evidence: Evidence, text: string): boolean {
  const [point, comma] = [plainNumber(text, '.'), plainNumber(text, ',')];
  const plain = point ?? comma;
  if (plain === undefined) return false;
  let seen = Seen.NUMBER | (point ? 0 : Seen.NOT_POINT) | (comma ? 0 : Seen.NOT_COMMA);
  if (point?.includes('.')) seen |= Seen.POINT_FRACTION;
  if (comma?.includes('.')) seen |= Seen.COMMA_FRACTION;
  if (/e/i.test(plain)) seen |= Seen.FLOATING;
  if (/[-.]|e\+/i.test(plain)) seen |= Seen.MEASURED;
  if (/^\+\d+$|^\d+E\d+$/.test(plain)) seen |= Seen.CODE;
  const isPhone = /^\+\d+$/.test(plain) && plain.length > PHONE_DIGITS && !/[.,]/.test(text);
  if (isPhone || /^[+-]?0\d/.test(plain) || !Number.isFinite(Number(plain))) seen |= Seen.TEXT;
  else if (/^[+-]?\d+$/.test(plain)) {
    const value = BigInt(plain);
    if (BigInt.asIntN(64, value) !== value) addHuge(evidence, plain.replace(/^[+-]/, '').length);
    else if (BigInt.asIntN(32, value) !== value) seen |= Seen.LONG;
    if (!Number.isSafeInteger(Number(plain))) seen |= Seen.INEXACT;
  }
  evidence.seen |= seen;
  return true;
}
