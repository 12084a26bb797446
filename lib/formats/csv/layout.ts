// Settles, from the start of a file, its dialect and where its table begins.
import { unreadableFile } from '../../errors/files.js';
import type { Task } from '../../task.js';
import { utf8Text } from '../../bytes.js';
import type { ReadContext } from '../format.js';
import { type Source, readBytes } from '../../storage/source.js';
import { checkRecordSize, utf8Chunks } from '../text/decode.js';
import { cellParser } from './cell-parsers.js';
import { type Dialect, dialectOf, givenSeparator } from './dialect.js';
import { hasHeader, titleLength } from './header.js';
import { RecordParser } from './record-parser.js';
import { type Sample, type SampleRecord, isValue, lookOf, recordsOf } from './sample.js';

/** Plain data, which is all that the scan of a file needs besides its columns. */
export interface Layout {
  readonly dialect: Dialect;
  /** The cells of the first record, and whether they are names. */
  readonly first: readonly string[];
  readonly hasHeader: boolean;
  /** Where the rows begin in the file's UTF-8, and on which line. */
  readonly start: number;
  readonly line: number;
}

const SAMPLE_SIZE = 2 ** 17;
/** Where two fit as well, the earlier wins, as the less likely to stand in text. */
const SEPARATORS = ['\t', ';', '|', ','];
const MOST_COLUMNS = 20_480;
const JUDGED_CELLS = 200;

interface Reading {
  readonly dialect: Dialect;
  /** From the header on. */
  readonly records: readonly SampleRecord[];
  readonly skipsTitle: boolean;
}

/**
 * Gives `undefined` for a file with no record.
 * @param model The layout of the table's first file.
 */
export function* layoutOf(file: Source, context: ReadContext, model?: Layout): Task<Layout | undefined> {
  const { options, settings, sparkDefaults } = context;
  for (let size = SAMPLE_SIZE; ; size *= 4) {
    const bytes = yield* readBytes(utf8Chunks(file, context), size);
    const { sample, hint } = withoutPreamble({ bytes, isWhole: bytes.length < size, start: 0, line: 1 }, context);
    const pinned = model && !model.hasHeader ? model.dialect.separator : undefined;
    const { dialect, records, skipsTitle } = bestReading(sample, givenSeparator(options) ?? hint ?? pinned, context);
    if (records.length < 2 && !sample.isWhole) {
      checkRecordSize(size, file.name, settings, ' near its start, where a quote may never close,');
      continue;
    }
    if (records.length === 0) return undefined;
    if (!sparkDefaults) checkIsTable(file, records, options.has('sep') || options.has('delimiter'));
    const [first] = records;
    if (first.cells.length > (options.integer('maxColumns') ?? MOST_COLUMNS))
      throw unreadableFile(file.name, `It has ${first.cells.length} columns, more than the option maxColumns allows.`);
    const header = options.flag('header') ?? (!sparkDefaults && (model?.hasHeader ?? isHeader(records, context)));
    if (header && !first.isSound)
      throw unreadableFile(file.name, `The quotes of its header, at line ${first.line}, do not match.`);
    const { start, line } = records.at(header ? 1 : 0) ?? { start: bytes.length, line: first.line + 1 };
    if (!sparkDefaults) {
      if (givenSeparator(options) === undefined) context.detected('sep', dialect.separator);
      if (!options.has('quote') && dialect.quote !== '"') context.detected('quote', dialect.quote);
      if (!options.has('escape') && dialect.escape !== dialect.quote) context.detected('escape', dialect.escape);
      if (!options.has('ignoreLeadingWhiteSpace') && dialect.trimStart)
        context.detected('ignoreLeadingWhiteSpace', 'true');
      if (skipsTitle) context.detected('skipLines', String(first.line - 1));
      if (!options.has('header')) context.detected('header', String(header));
    }
    return { dialect, first: first.cells, hasHeader: header, start, line };
  }
}

function checkIsTable(file: Source, records: readonly SampleRecord[], hasSeparator: boolean): void {
  const start = records[0].cells.join();
  if (hasSeparator) return;
  const kind = [
    [/^PAR1.*\0|^Obj.*avro\.|^ARROW1|^%PDF-|^ÐÏ.à|\0.*\0/s, 'binary data'],
    [/^\s*<(!doctype|html|\?xml)/i, 'HTML or XML'],
    [/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/, 'JSON'],
  ] as const;
  const found = kind.find(([pattern]) => pattern.test(start.slice(0, 1000)))?.[1];
  if (found) throw unreadableFile(file.name, `It looks like ${found}, not CSV. If it is CSV, give the option \`sep\`.`);
}

/** Passes over the lines of the option `skipLines`, and Excel's hint, such as `sep=;`. */
function withoutPreamble(sample: Sample, { options, sparkDefaults }: ReadContext): { sample: Sample; hint?: string } {
  const parser = new RecordParser(dialectOf(options, sparkDefaults));
  const { bytes } = sample;
  [parser.bytes, parser.end] = [bytes, bytes.length];
  const hint = sparkDefaults ? undefined : /^"?sep=(.)"?[,;\t]*[\r\n]/i.exec(utf8Text(bytes.subarray(0, 256)))?.[1];
  const lines = options.integer('skipLines') ?? (hint === undefined ? 0 : 1);
  let [start, line] = [0, 1];
  for (; line <= lines && start < bytes.length; line++) start = parser.skipLine(start);
  return { sample: { ...sample, bytes: bytes.subarray(start), start, line }, hint };
}

function bestReading(sample: Sample, separator: string | undefined, context: ReadContext): Reading {
  const { options, sparkDefaults } = context;
  const given = dialectOf(options, sparkDefaults);
  if (sparkDefaults) return { dialect: given, records: recordsOf(sample, given), skipsTitle: false };
  const text = utf8Text(sample.bytes);
  const seeksTitle =
    !options.has('skipLines') && options.flag('header') !== false && !(options.has('header') && options.has('mode'));
  function read(dialect: Dialect): Reading {
    const all = recordsOf(sample, dialect);
    const title = seeksTitle ? titleLength(all) : 0;
    return { dialect, records: all.slice(title), skipsTitle: title > 0 };
  }
  function variantsOf(plain: Dialect): Reading[] {
    const readings = [read(plain)];
    if (!options.has('ignoreLeadingWhiteSpace') && !options.has('inferSchema') && isSpaced(readings[0]))
      readings[0] = read({ ...plain, trimStart: true });
    const { dialect, records } = readings[0];
    if (!options.has('escape') && text.includes(`\\${dialect.quote}`))
      readings.push(read({ ...dialect, escape: '\\' }));
    if (!options.has('quote') && records.length > 0 && isSingleQuoted(records)) {
      const single = read({ ...dialect, quote: "'", escape: options.has('escape') ? dialect.escape : "'" });
      if (single.records.every(({ isSound }) => isSound)) readings.unshift(single);
    }
    return readings;
  }
  const candidates = separator === undefined ? SEPARATORS.filter((mark) => text.includes(mark)) : [separator];
  const readings = candidates.flatMap((mark) => variantsOf({ ...given, separator: mark }));
  const tables = readings.filter(({ records }) => separator !== undefined || (records.at(0)?.cells.length ?? 0) > 1);
  if (tables.length > 0) return bestOf(tables);
  // One column. If commas stand only inside numbers, they do not part cells.
  const whole = bestOf(variantsOf({ ...given, separator: ';' }));
  const isNumbers = whole.records.slice(1).every(({ cells }) => cells.length === 1 && lookOf(cells[0]) === 'number');
  if (text.includes(',') && isNumbers) return whole;
  // Lines that some separator parts alike must not pass for one column under a title.
  const parted = readings.find(
    ({ records }) => records.length > 2 && fitOf(records.slice(1)) === 1 && records[1].extent > 2,
  );
  return parted ?? bestOf(variantsOf(given));
}

/** Whether a space follows every separator, as in `a, b, c`. Cells that had to be quoted do not count. */
function isSpaced({ records, dialect }: Reading): boolean {
  const isBare = (cell: string): boolean => cell !== '' && !cell.includes(dialect.separator);
  const later = records.flatMap(({ cells }) => cells.slice(1)).filter(isBare);
  return later.length > 0 && later.every((cell) => cell.startsWith(' '));
}

/** Whether apostrophes wrap cells, and every one that opens a cell is closed at the end of one. */
function isSingleQuoted(records: readonly SampleRecord[]): boolean {
  const cells = records.flatMap((record) => record.cells);
  const opened = cells.filter((cell) => cell.startsWith("'")).length;
  const closed = cells.filter((cell) => cell.endsWith("'")).length;
  const wrapsHeader = records[0].cells.every((cell) => /^'.*'$/.test(cell) || isValue(lookOf(cell)));
  return opened > 0 && opened === closed && (wrapsHeader || fitOf(records) < 1);
}

/** The share of records that are sound and as wide as the first, empty cells at the end aside. */
function fitOf(records: readonly SampleRecord[]): number {
  const width = records.at(0)?.extent ?? 0;
  const count = records.at(0)?.cells.length ?? 0;
  const fitting = records.filter(({ cells, extent, isSound }) => isSound && cells.length >= width && extent <= count);
  return fitting.length / Math.max(1, records.length);
}

function bestOf(readings: readonly Reading[]): Reading {
  if (readings.length === 1) return readings[0];
  const scored = readings.map((reading) => {
    const { records } = reading;
    const cells = records
      .slice(records.length > 1 ? 1 : 0, JUDGED_CELLS)
      .flatMap((record) => record.cells)
      .slice(0, JUDGED_CELLS);
    const values = cells.filter((cell) => isValue(lookOf(cell))).length / Math.max(1, cells.length);
    // A separator that only a header has fits nothing.
    const fit =
      records.length > 1
        ? (fitOf(records) * records.length - 1) / (records.length - 1)
        : reading.skipsTitle
          ? 0
          : fitOf(records);
    return { reading, fit, values, width: records.at(0)?.extent ?? 0 };
  });
  return scored.sort((left, right) => right.fit - left.fit || right.values - left.values || right.width - left.width)[0]
    .reading;
}

/** With a schema, the first record is a header if it has the schema's names, or text where the schema has values. */
function isHeader(records: readonly SampleRecord[], context: ReadContext): boolean {
  const { schema, settings } = context;
  if (!schema) return hasHeader(records);
  const cells = records[0].cells.map((cell) => cell.trim());
  const names = new Set(schema.fields.map(({ name }) => settings.fold(name)));
  if (2 * cells.filter((cell) => names.has(settings.fold(cell))).length > cells.length) return true;
  const typed = schema.fields
    .slice(0, cells.length)
    .flatMap(({ dataType }, column) =>
      dataType.kind === 'string' || cells[column] === '' ? [] : [{ dataType, cell: cells[column] }],
    );
  const isName = ({ dataType, cell }: (typeof typed)[number]): boolean =>
    lookOf(cell) === 'text' &&
    cell !== context.options.text('nullValue') &&
    cellParser(dataType, context)(cell) === null;
  return typed.length > 0 && typed.every(isName) && hasHeader(records);
}
