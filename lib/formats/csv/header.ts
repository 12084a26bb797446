// Finds the header among a file's first records, and names the columns.
import type { Settings } from '../../settings.js';
import { type Look, type SampleRecord, isValue, lookOf } from './sample.js';

const MOST_TITLE_RECORDS = 50;
const JUDGED_RECORDS = 40;
const MISSING = /^(na|n\/a|#n\/a|nan|null|none|nil|\\N|-+|\?|\.|-?inf(inity)?)$/i;

function commonest<Item>(items: readonly Item[]): Item | undefined {
  const counts = new Map<Item, number>();
  let best: Item | undefined;
  for (const item of items) {
    counts.set(item, (counts.get(item) ?? 0) + 1);
    if (best === undefined || (counts.get(item) ?? 0) >= (counts.get(best) ?? 0)) best = item;
  }
  return best;
}

const columnOf = (body: readonly SampleRecord[], column: number): string[] =>
  body.slice(0, JUDGED_RECORDS).map(({ cells }) => cells.at(column)?.trim() ?? '');

/** For each column, what most of its cells look like. */
function looksOf(body: readonly SampleRecord[], width: number): Look[] {
  return Array.from({ length: width }, (_, column) => {
    const present = columnOf(body, column).filter((cell) => cell !== '' && !MISSING.test(cell));
    return commonest(present.map(lookOf)) ?? 'blank';
  });
}

/** Whether the first record has a name, or a value of another kind, above a column of values. */
function standsOut({ cells }: SampleRecord, looks: readonly Look[]): boolean {
  return cells.some((cell, column) => {
    const look = lookOf(cell);
    return isValue(looks[column]) && look !== 'blank' && look !== looks[column] && !MISSING.test(cell.trim());
  });
}

/** As in `country,2019,2020`: its numbers are years in order, and those below them are not. */
function namesYears({ cells }: SampleRecord, body: readonly SampleRecord[]): boolean {
  const isYear = (cell: string): boolean => /^(18|19|20|21)\d\d$/.test(cell.trim());
  const columns = [...cells.keys()].filter((column) => isValue(lookOf(cells[column])));
  const steps = columns
    .slice(1)
    .map((column, index) => Math.sign(Number(cells[column]) - Number(cells[columns[index]])));
  const below = columns.flatMap((column) => columnOf(body, column));
  return (
    columns.length > 1 &&
    columns.every((column) => isYear(cells[column])) &&
    steps.every((step) => step !== 0 && step === steps[0]) &&
    2 * below.filter(isYear).length < below.length
  );
}

export function hasHeader([first, ...body]: readonly SampleRecord[]): boolean {
  const { cells } = first;
  const looks = looksOf(body, cells.length);
  if (standsOut(first, looks) || namesYears(first, body)) return true;
  if (cells.some((cell) => isValue(lookOf(cell)))) return false;
  if (body.some((record) => record.cells.join() === cells.join())) return true;
  // Among nothing but text, a record is data only if its cells come again below.
  const recurring = cells.filter((cell, column) => cell !== '' && columnOf(body, column).includes(cell.trim()));
  return 2 * recurring.length <= cells.length;
}

/** The number of records above the table: a title, or a bank's lines about the account. */
export function titleLength(records: readonly SampleRecord[]): number {
  const count = commonest(records.filter(({ extent }) => extent > 0).map(({ cells }) => cells.length));
  const usual = records.filter(({ cells }) => cells.length === count);
  const extent = Math.max(0, ...usual.map((record) => record.extent));
  const followsGap = (index: number): boolean => {
    const { cells, line, extent: filled } = records[index - 1];
    return filled === 0 || records[index].line > line + cells.join().split('\n').length;
  };
  const isFull = (record: SampleRecord): boolean =>
    record.extent >= extent && record.cells.filter((cell) => cell.trim() !== '').length >= extent - 1;
  const index = records.slice(0, MOST_TITLE_RECORDS).findIndex(isFull);
  if (index <= 0) return 0;
  const [title, [header, ...body]] = [records.slice(0, index), records.slice(index)];
  const isNamed = header.cells.every((cell) => !isValue(lookOf(cell))) || namesYears(header, body);
  if (!isNamed) return 0;
  const isMarked = standsOut(header, looksOf(body, header.cells.length));
  const gap = title.findLastIndex((_, above) => followsGap(above + 1));
  const isShort = (record: SampleRecord): boolean =>
    (isMarked && record.extent < extent) || (record.extent <= 1 && extent > 2) || record.cells[0].startsWith('#');
  return title.slice(gap + 1).every(isShort) ? index : 0;
}

/** Spark's names: `_c3` for a blank one, and the column's index after one that is repeated. */
export function columnNames(header: readonly string[], nullValue: string, settings: Settings): string[] {
  const counts = new Map<string, number>();
  for (const name of header) counts.set(settings.fold(name), (counts.get(settings.fold(name)) ?? 0) + 1);
  return header.map((name, index) => {
    const isBlank = name === '' || name === nullValue;
    if (!isBlank && counts.get(settings.fold(name)) === 1) return name;
    let made = isBlank ? `_c${index}` : `${name}${index}`;
    while (counts.has(settings.fold(made))) made += '_';
    counts.set(settings.fold(made), 1);
    return made;
  });
}
