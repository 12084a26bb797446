// Tries the dialects that a sample may be in, and takes the one that makes the best table of it.
import { utf8Text } from '../../bytes.js';
import type { ReadContext } from '../format.js';
import { type Dialect, dialectOf } from './dialect.js';
import { type Sample, type SampleRecord, fitsUnder, isValue, lookOf, recordsOf } from './sample.js';
import { type Title, titleOf } from './title.js';

/** Where two fit as well, the earlier wins, as the less likely to stand in text. */
const SEPARATORS = ['\t', ';', '|', ','];
const JUDGED_CELLS = 200;
/** How much less a reading counts if it passes over more records than it keeps. */
const LONG_TITLE_WEIGHT = 0.6;

export interface Reading {
  readonly dialect: Dialect;
  /** From the header on. */
  readonly records: readonly SampleRecord[];
  /** What was passed over above them. */
  readonly title?: Title;
  /** A table further down that the file may be as well: its header's line, and its separator. */
  readonly rival?: { readonly line: number; readonly separator: string };
}

function readingOf(sample: Sample, dialect: Dialect, { options }: ReadContext): Reading {
  const records = recordsOf(sample, dialect);
  const seeksTitle =
    !options.has('skipLines') && options.flag('header') !== false && !(options.has('header') && options.has('mode'));
  const title = seeksTitle && records.length > 1 ? titleOf(records) : undefined;
  if (!title) return { dialect, records };
  // Where the user says that the first line is the header, only names above values, or rows that cannot be under it,
  // say otherwise.
  const isOverruled = options.has('header') && title.proof !== 'names' && fitOf(records) === 1;
  if (title.proof !== 'doubt' && !isOverruled) return { dialect, records: records.slice(title.length), title };
  return { dialect, records, rival: { line: records[title.length].line, separator: dialect.separator } };
}

/** The readings with one separator: as it is, and with the spaces, escapes and quotes that the text suggests. */
function variantsOf(sample: Sample, text: string, plain: Dialect, context: ReadContext): Reading[] {
  const { options } = context;
  const read = (dialect: Dialect): Reading => readingOf(sample, dialect, context);
  const readings = [read(plain)];
  const seeksSpaces = !options.has('ignoreLeadingWhiteSpace') && !options.has('inferSchema');
  if (seeksSpaces && text.includes(`${plain.separator} `) && isSpaced(readings[0]))
    readings[0] = read({ ...plain, trimStart: true });
  const { dialect, records, title } = readings[0];
  if (!options.has('escape') && text.includes(`\\${dialect.quote}`) && (title || !isFlawless(readings[0])))
    readings.push(read({ ...dialect, escape: '\\' }));
  if (!options.has('quote') && text.includes("'") && records.length > 0 && isSingleQuoted(records)) {
    const single = read({ ...dialect, quote: "'", escape: options.has('escape') ? dialect.escape : "'" });
    if (single.records.every(({ isSound }) => isSound)) readings.unshift(single);
  }
  return readings;
}

export function bestReading(sample: Sample, separator: string | undefined, context: ReadContext): Reading {
  const { options, sparkDefaults } = context;
  const given = dialectOf(options, sparkDefaults);
  if (sparkDefaults) return { dialect: given, records: recordsOf(sample, given) };
  const text = utf8Text(sample.bytes);
  const withSeparator = (mark: string): Reading[] => variantsOf(sample, text, { ...given, separator: mark }, context);
  if (separator !== undefined) return bestOf(withSeparator(separator));

  const readings = SEPARATORS.filter((mark) => text.includes(mark)).flatMap(withSeparator);
  const tables = readings.filter(({ records }) => (records.at(0)?.cells.length ?? 0) > 1);
  const table = tables.length > 0 ? bestOf(tables) : undefined;
  const isProven = table?.title?.proof === 'names' && fitOf(table.records) > 0.5;
  if (table && (!table.title || isProven)) return table;

  // One column, unless its lines are a title and a table.
  const column = bestOf(withSeparator(given.separator));
  const isColumn = !column.title && column.records.every(({ cells, isSound }) => isSound && cells.length === 1);
  if (table && (!isColumn || (table.title?.proof === 'gap' && !options.has('header') && fitOf(table.records) > 0.5)))
    return table;
  if (isColumn) return { ...column, rival: rivalOf(table, readings) ?? column.rival };
  // If commas stand only inside numbers, they do not part cells.
  const whole = bestOf(withSeparator(';'));
  const isNumbers = whole.records.slice(1).every(({ cells }) => cells.length === 1 && lookOf(cells[0]) === 'number');
  return isNumbers ? { ...whole, rival: undefined } : column;
}

/** For a file that is read as one column: the table that some separator makes of nearly all its lines. */
function rivalOf(table: Reading | undefined, readings: readonly Reading[]): Reading['rival'] {
  const candidates = readings.map(({ dialect, records, rival, title }) => ({
    dialect,
    rest: title ? records : records.filter(({ line }) => line >= (rival?.line ?? records.at(1)?.line ?? Infinity)),
  }));
  const found = candidates.find(
    ({ dialect, rest }) => (dialect === table?.dialect || !table) && rest.length > 1 && rest[0].filled > 1,
  );
  return found && fitOf(found.rest) > 0.8
    ? { line: found.rest[0].line, separator: found.dialect.separator }
    : undefined;
}

/** Whether a space follows every separator, as in `a, b, c`. Cells that had to be quoted do not count. */
function isSpaced({ records }: Reading): boolean {
  const later = records.flatMap(({ cells, quoted }) =>
    cells.filter((cell, at) => at > 0 && cell !== '' && !quoted[at]),
  );
  const isQuotedFreely = records.some(({ cells, quoted }) =>
    cells.some((cell, at) => at > 0 && quoted[at] && /^\w+$/.test(cell)),
  );
  return later.length > 0 && !isQuotedFreely && later.every((cell) => cell.startsWith(' '));
}

/** Whether apostrophes wrap cells, and every one that opens a cell is closed at the end of one. */
function isSingleQuoted(records: readonly SampleRecord[]): boolean {
  const cells = records.flatMap(({ cells, quoted }) => cells.filter((_, column) => !quoted[column]));
  const opened = cells.filter((cell) => cell.startsWith("'")).length;
  const closed = cells.filter((cell) => cell.endsWith("'")).length;
  const [first] = records;
  const wrapsHeader =
    !first.quoted.includes(true) && first.cells.every((cell) => /^'.*'$/.test(cell) || isValue(lookOf(cell)));
  return opened > 0 && opened === closed && (wrapsHeader || fitOf(records) < 1);
}

/** The share of records that are sound and as wide as the first. */
export function fitOf(records: readonly SampleRecord[]): number {
  return records.filter((record) => fitsUnder(records[0], record)).length / Math.max(1, records.length);
}

/** Whether every record fits, and no escaped quote was taken for the end of a cell or for a doubled quote. */
function isFlawless({ records, dialect }: Reading): boolean {
  const isDoubled = (cell: string, isQuoted: boolean): boolean => isQuoted || !cell.includes(`\\${dialect.quote}`);
  return (
    fitOf(records) === 1 &&
    records.every(({ cells, quoted }) => cells.every((cell, column) => isDoubled(cell, quoted[column])))
  );
}

function bestOf(readings: readonly Reading[]): Reading {
  if (readings.length === 1) return readings[0];
  const scored = readings.map((reading) => {
    const { records, title } = reading;
    const cells = records
      .slice(records.length > 1 ? 1 : 0, JUDGED_CELLS)
      .flatMap((record) => record.cells)
      .slice(0, JUDGED_CELLS);
    const values = cells.filter((cell) => isValue(lookOf(cell))).length / Math.max(1, cells.length);
    // A separator that only a header has fits nothing.
    const share =
      records.length > 1 ? (fitOf(records) * records.length - 1) / (records.length - 1) : title ? 0 : fitOf(records);
    const skipped = title?.length ?? 0;
    const first = records.at(0);
    return {
      reading,
      fit: skipped > records.length ? share * LONG_TITLE_WEIGHT : share,
      // Quotes left in names show that they were cut in the wrong places.
      strays: first?.cells.join('').match(/"/g)?.length ?? 0,
      skipped,
      values,
      width: first?.extent ?? 0,
    };
  });
  return scored.sort(
    (left, right) =>
      right.fit - left.fit ||
      left.skipped - right.skipped ||
      left.strays - right.strays ||
      right.values - left.values ||
      right.width - left.width,
  )[0].reading;
}
