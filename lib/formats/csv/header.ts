// Tells whether a record is a header, and names the columns.
import { quoteValue } from '../../errors/text.js';
import type { Settings } from '../../settings.js';
import { type Look, type SampleRecord, isBlank, isValue, lookOf } from './sample.js';
import { MISSING_MARKER } from './spellings.js';

export const JUDGED_RECORDS = 40;
/** What the key columns of a table by years or by numbers are often called. */
const COMMON_NAME =
  /(^|[\W_])(name|id|key|code|index|label|country|region|state|city|town|area|product|item|category|group|type|indicator|month|year|unit)s?$/i;

export interface HeaderVerdict {
  readonly isHeader: boolean;
  /** If not, the user is told. */
  readonly isSure: boolean;
}

const [HEADER, ROW] = [true, false].map((isHeader) => ({ isHeader, isSure: true }));
const [LIKELY_HEADER, LIKELY_ROW] = [true, false].map((isHeader) => ({ isHeader, isSure: false }));

function commonest<Item>(items: readonly Item[]): Item | undefined {
  const counts = new Map<Item, number>();
  let best: Item | undefined;
  for (const item of items) {
    counts.set(item, (counts.get(item) ?? 0) + 1);
    if (best === undefined || (counts.get(item) ?? 0) >= (counts.get(best) ?? 0)) best = item;
  }
  return best;
}

const isMissing = (cell: string): boolean => isBlank(cell) || MISSING_MARKER.test(cell.trim());

/** The cells of a column that hold something. */
const columnOf = (body: readonly SampleRecord[], column: number): string[] =>
  body.map(({ cells }) => cells.at(column)?.trim() ?? '').filter((cell) => !isMissing(cell));

/** For each column, what most of its cells look like. */
export function looksOf(body: readonly SampleRecord[], width: number): Look[] {
  const judged = body.slice(0, JUDGED_RECORDS);
  return Array.from({ length: width }, (_, column) => commonest(columnOf(judged, column).map(lookOf)) ?? 'blank');
}

/** How many columns of values a record has a name, or a value of another kind, above. */
export function namedColumns({ cells }: SampleRecord, looks: readonly Look[]): number {
  return cells.filter((cell, column) => isValue(looks[column]) && !isMissing(cell) && lookOf(cell) !== looks[column])
    .length;
}

/** Whether every name is quoted though some need not be, and the cells below are quoted only where they must. */
function isQuotedApart({ cells, quoted }: SampleRecord, body: readonly SampleRecord[]): boolean {
  const isPlain = (cell: string): boolean => !/^$|[",;|\t\r\n]|^[\0- \ufeff]|[\0- ]$/.test(cell);
  const quotesFreely = (record: SampleRecord): boolean =>
    record.cells.some((cell, column) => record.quoted[column] && isPlain(cell) && cell !== cells[column]);
  return quoted.every(Boolean) && cells.some(isPlain) && !body.some(quotesFreely);
}

/** Whether some text is unlike all that below it: in length, or in having no digit or `@`. */
function differsInShape(name: string, below: readonly string[]): boolean {
  if (below.length < 2) return false;
  const isCoded = (cell: string): boolean => /[\d@]/.test(cell);
  if (below.every(isCoded)) return !isCoded(name);
  return below.length > 2 && name.length !== below[0].length && below.every(({ length }) => length === below[0].length);
}

const isYear = (cell: string): boolean => /^(18|19|20|21)\d\d$/.test(cell);

function isRun(numbers: readonly number[]): boolean {
  return Number.isInteger(numbers[0]) && numbers.every((number, index) => number === numbers[0] + index);
}

function isMonotonic(numbers: readonly number[]): boolean {
  const steps = numbers.slice(1).map((number, index) => Math.sign(number - numbers[index]));
  return steps.every((step) => step !== 0 && step === steps[0]);
}

/** For a record with numbers above numbers, which may be labels: `Country,2023`, or pandas' `,0,1,2`. */
function judgeLabels(first: SampleRecord, body: readonly SampleRecord[]): HeaderVerdict {
  const cells = first.cells.slice(0, first.extent).map((cell) => cell.trim());
  const columns = [...cells.keys()].filter((column) => isValue(lookOf(cells[column])));
  const labels = columns.map((column) => cells[column]);
  const numbers = labels.map(Number);
  if (!labels.every((label) => /^(0|[1-9]\d{0,3})$/.test(label)) || !isMonotonic(numbers)) return ROW;
  if (cells.slice(1).includes('')) return ROW;

  const names = [...cells.keys()].filter((column) => lookOf(cells[column]) === 'text');
  if (names.some((column) => columnOf(body, column).includes(cells[column]))) return ROW;
  const below = columns.flatMap((column) => columnOf(body, column));
  const mostly = (passes: (cell: string) => boolean): boolean => 2 * below.filter(passes).length > below.length;
  const hasName = names.some((column) => COMMON_NAME.test(cells[column]));
  const hasOddText = names.some((column) => differsInShape(cells[column], columnOf(body, column)));
  const hasCorner = cells[0] === '' && body.length > 0 && columnOf(body, 0).length === body.length;
  const hasFractions = mostly((cell) => /[.,]/.test(cell));

  if (labels.every(isYear)) {
    if (hasCorner || hasName) return HEADER;
    if (mostly(isYear)) return ROW;
    if (labels.length > 1 && body.length > 0) return HEADER;
    if (names.length === 0) return hasFractions ? LIKELY_ROW : ROW;
    const isRecent = numbers[0] > 2000 && numbers[0] < 2050 && body.length > 0 && !below.some(isYear);
    return isRecent || hasOddText || hasFractions || mostly((cell) => cell.length !== 4) ? LIKELY_HEADER : LIKELY_ROW;
  }
  const counts = isRun(numbers) && numbers[0] <= 1;
  if (hasCorner && counts && (numbers[0] === 0 || labels.length > 1)) return HEADER;
  if (hasCorner && labels.length > 2) return LIKELY_HEADER;
  if (hasName && labels.length > 1) return counts ? HEADER : LIKELY_ROW;
  // Rows that count on, as 1,2,3 and 4,5,6 do, are a table of numbers.
  const countsToo = (record: SampleRecord): boolean => isRun(columns.map((column) => Number(record.cells[column])));
  const isIndex = counts && numbers[0] === 0 && names.length === 0;
  if (isIndex && labels.length === 1) return hasFractions ? LIKELY_ROW : ROW;
  if (!counts || labels.length < (isIndex ? 2 : 3) || body.length === 0 || body.some(countsToo)) return ROW;
  return hasFractions || labels.length > (isIndex ? 2 : 4) ? LIKELY_HEADER : LIKELY_ROW;
}

/** Among nothing but text, a record is a row only if its cells come again below, written alike. */
function judgeText({ cells, quoted }: SampleRecord, body: readonly SampleRecord[]): HeaderVerdict {
  if (body.some((record) => record.cells.join() === cells.join())) return HEADER;
  const recurs = (cell: string, column: number): boolean =>
    cell !== '' && body.some((record) => record.cells[column] === cell && record.quoted[column] === quoted[column]);
  return 2 * cells.filter(recurs).length <= cells.length ? HEADER : ROW;
}

export function judgeHeader(records: readonly SampleRecord[]): HeaderVerdict {
  const [first] = records;
  const body = records.slice(1, JUDGED_RECORDS + 1);
  if (namedColumns(first, looksOf(body, first.cells.length)) > 0) return HEADER;
  const hasValues = first.cells.some((cell) => isValue(lookOf(cell)));
  if (isQuotedApart(first, body)) return body.length > 0 || !hasValues ? HEADER : LIKELY_HEADER;
  return hasValues ? judgeLabels(first, body) : judgeText(first, body);
}

export function headerWarning({ cells }: SampleRecord, { isHeader }: HeaderVerdict): string {
  const [taken, other] = isHeader ? ['the header', 'a row'] : ['a row', 'the header'];
  return (
    `${quoteValue(cells.join(', '))} was taken for ${taken}, but may be ${other}. ` +
    `Give the option header: ${isHeader} to confirm that, or ${!isHeader}.`
  );
}

/** Spark's names: `_c3` for a blank one, and the column's index after one that is repeated. */
export function columnNames(header: readonly string[], nullValues: readonly string[], settings: Settings): string[] {
  const counts = new Map<string, number>();
  for (const name of header) counts.set(settings.fold(name), (counts.get(settings.fold(name)) ?? 0) + 1);
  return header.map((name, index) => {
    const isNameless = name === '' || nullValues.includes(name);
    if (!isNameless && counts.get(settings.fold(name)) === 1) return name;
    let made = isNameless ? `_c${index}` : `${name}${index}`;
    while (counts.has(settings.fold(made))) made += '_';
    counts.set(settings.fold(made), 1);
    return made;
  });
}
