// Judges cells, by Spark's rules or by ours, and adds what each shows to its column's evidence.
import { nullOnError } from '../../errors/spark-error.js';
import { BIGINT, BOOLEAN, DATE, DOUBLE, INT, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import { parseTimestampNtz } from '../../values/datetime/iso-text.js';
import { parseDecimal } from '../../values/number/decimal.js';
import { ByteDictionary } from '../byte-dictionary.js';
import type { FormatContext } from '../format.js';
import { FORMAT_OPTIONS, FormatOptions } from '../options.js';
import { cellParser, specialDoubles } from './cell-parsers.js';
import { type Evidence, Seen, addMarker, addUnit } from './evidence.js';
import { quickForms } from './quick-forms.js';
import { MISSING_MARKER, dateReadings, formattedNumber, hasShortYear, plainNumber } from './spellings.js';
import { REMEMBERED_BYTES } from './strings.js';
import { type Block, cellText } from './tokenizer.js';

const PHONE_DIGITS = 7;
/** Where these are spent, `1,200` is over a thousand. */
const POINT_CURRENCY = /^(US)?[$£¥₹]$/;
const ADDRESS = /^(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.(?=\d)|$)){4}$/;

export interface Surveyor {
  addText(evidence: Evidence, text: string): void;
  addColumn(evidence: Evidence, block: Block, column: number): void;
}

/** @param bySpark Takes Spark's rules, under which `007` and `12D` are numbers and `09:30` is a timestamp. */
export function surveyorOf(given: FormatContext, bySpark: boolean): Surveyor {
  // A pattern alone decides what is inferred.
  const options = new FormatOptions([...given.options.given, ['enableDateTimeParsingFallback', 'false']]);
  const context = { ...given, options };
  const rules = withNearMisses(bySpark ? sparkRules(context) : ownRules(context));
  const isLocal = context.settings.timestampType.kind === 'timestamp_ntz';
  const addText = isLocal ? withZones(rules, context, bySpark) : rules;
  const patterns = [FORMAT_OPTIONS.date, FORMAT_OPTIONS.timestamp, ...(isLocal ? [FORMAT_OPTIONS.timestamp_ntz] : [])];
  const takesDates = !patterns.some((name) => options.has(name)) && options.flag('preferDate') !== false;
  const forms = { bySpark, takesDates };
  const emptyValue = options.text('emptyValue') ?? '';
  const judged: (ByteDictionary | undefined)[] = [];

  /** Whether the column has had this cell's text before. */
  function isRepeat({ view, cells, width }: Block, row: number, column: number): boolean {
    const [start, end] = [cells[2 * (row * width + column)], cells[2 * (row * width + column) + 1]];
    const texts = (judged[column] ??= new ByteDictionary());
    const { size } = texts;
    return start < end && texts.byteLength + end - start < REMEMBERED_BYTES && texts.codeOf(view, start, end) < size;
  }

  return {
    addText,
    addColumn(evidence, block, column) {
      const quick = quickForms.ifLoaded();
      for (let row = 0; !(evidence.seen & Seen.TEXT); row++) {
        if (quick) row = quick.addCommonForms(evidence, block, column, row, forms);
        if (row === block.rows) return;
        if (!isRepeat(block, row, column)) addText(evidence, cellText(block, row, column, emptyValue) ?? '');
      }
    },
  };
}

/** Tells the times that have no zone from the others. */
function withZones(addText: Surveyor['addText'], context: FormatContext, bySpark: boolean): Surveyor['addText'] {
  const spellings = bySpark ? [undefined] : [{ dayFirst: true }, { dayFirst: false }];
  const parsers = spellings.map((spelling) => nullOnError(cellParser(TIMESTAMP_NTZ, context, spelling)));
  const hasPattern = context.options.has(FORMAT_OPTIONS.timestamp_ntz);
  return (evidence, text) => {
    const isLocal = parsers.some((parse) => parse(text) !== null);
    if (isLocal && hasPattern) evidence.seen |= Seen.TIME;
    else addText(evidence, text);
    if (!isLocal && text.trim() !== '') evidence.seen |= Seen.ZONED;
  };
}

/** Goes on past the cells that an option would let the column take, so that a warning can name it. */
function withNearMisses(addText: Surveyor['addText']): Surveyor['addText'] {
  return (evidence, text) => {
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
    const groupsByCommas = POINT_CURRENCY.test(formatted.unit) && /,\d{3}$/.test(formatted.bare);
    const flags = Seen.FORMATTED | (formatted.unit === '%' ? Seen.FLOATING : 0) | (groupsByCommas ? Seen.NOT_COMMA : 0);
    const isNumber = addNumber(evidence, formatted.bare);
    evidence.seen |= isNumber ? flags : Seen.TEXT;
  };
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
    const parse = nullOnError(cellParser(type, context));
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
  const [date, time] = [DATE, TIMESTAMP].map((type) => nullOnError(cellParser(type, context)));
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
  if (/[-.]|e\+/i.test(plain) || comma?.includes('.')) seen |= Seen.MEASURED;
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
