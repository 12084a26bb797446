// Settles, from the start of a file, its dialect and where its table begins.
import { utf8Text } from '../../bytes.js';
import { unreadableFile } from '../../errors/files.js';
import { type Source, readBytes } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { ReadContext } from '../format.js';
import { checkRecordSize } from '../text/decode.js';
import { tableChunks } from './blocks.js';
import { cellParser } from './cell-parsers.js';
import { type Dialect, dialectOf, givenSeparator } from './dialect.js';
import { type HeaderVerdict, headerWarning, judgeHeader } from './header.js';
import { type Reading, bestReading, fitOf } from './reading.js';
import { RecordParser } from './record-parser.js';
import { type Sample, type SampleRecord, lookOf } from './sample.js';
import { showsQuoting } from './stray-quotes.js';

/** Plain data, which is all that the scan of a file needs besides its columns. */
export interface Layout {
  readonly dialect: Dialect;
  /** The cells of the first record, and whether they are names. */
  readonly first: readonly string[];
  readonly hasHeader: boolean;
  /** Where the rows begin in the file's UTF-8, and on which line. */
  readonly start: number;
  readonly line: number;
  /** Neither an option nor the first records say that the file quotes its cells. */
  readonly doubtsQuotes: boolean;
  /** A survey found every record to be one line, with all its cells. */
  readonly isRegular?: boolean;
}

const SAMPLE_SIZE = 2 ** 17;
/** How many records are judged, and how many if those may all be lines above the table. */
const [FEW_RECORDS, MANY_RECORDS] = [200, 2000];
const MOST_COLUMNS = 20_480;

/**
 * Gives `undefined` for a file with no record.
 * @param model The layout of the table's first file.
 */
export function* layoutOf(file: Source, context: ReadContext, model?: Layout): Task<Layout | undefined> {
  const { options, settings, sparkDefaults } = context;
  for (let size = SAMPLE_SIZE; ; size *= 4) {
    const bytes = yield* readBytes(tableChunks(file, context), size);
    const whole = { bytes, isWhole: bytes.length < size, start: 0, line: 1, records: FEW_RECORDS };
    const { sample, hint } = withoutPreamble(whole, context);
    const pinned = model && !model.hasHeader ? model.dialect.separator : undefined;
    const reading = readingFrom(sample, givenSeparator(options) ?? hint ?? pinned, context);
    const { dialect, records } = reading;
    if (records.length < 2 && !sample.isWhole) {
      checkRecordSize(size, file.name, settings, ' near its start, where a quote may never close,');
      continue;
    }
    if (records.length === 0) return undefined;
    const [first] = records;
    if (!sparkDefaults && givenSeparator(options) === undefined)
      checkIsTable(file, bytes.subarray(first.start), records);
    if (first.cells.length > (options.integer('maxColumns') ?? MOST_COLUMNS))
      throw unreadableFile(file.name, `It has ${first.cells.length} columns, more than the option maxColumns allows.`);
    const settled = options.flag('header') ?? (sparkDefaults ? false : model?.hasHeader);
    const verdict = settled === undefined ? headerVerdict(records, context) : { isHeader: settled, isSure: true };
    const { isHeader } = verdict;
    if (isHeader && !first.isSound)
      throw unreadableFile(
        file.name,
        `The quotes of its header, at line ${first.line}, do not match. With quote: '', quotes are plain text.`,
      );
    const { start, line } = records.at(isHeader ? 1 : 0) ?? { start: bytes.length, line: first.line + 1 };
    if (!sparkDefaults) report(reading, verdict, context);
    const isQuotingGiven = sparkDefaults || ['quote', 'escape', 'multiLine'].some((name) => options.has(name));
    const doubtsQuotes = !isQuotingGiven && !showsQuoting(records, dialect);
    return { dialect, first: first.cells, hasHeader: isHeader, start, line, doubtsQuotes };
  }
}

/** Pairs of a key and a value have numbers only here and there. */
function hasTypedColumn(records: readonly SampleRecord[]): boolean {
  const last = records.slice(-20);
  return [0, 1].some((column) => last.every(({ cells }) => /^-?\d[\d.,:/ -]*$/.test(cells.at(column) ?? '')));
}

/** Looks further if the first records are narrow or ragged, as the lines above a table are. */
function readingFrom(sample: Sample, separator: string | undefined, context: ReadContext): Reading {
  const reading = bestReading(sample, separator, context);
  const { records, title } = reading;
  const isAll = records.length + (title?.length ?? 0) < sample.records;
  if (isAll || context.sparkDefaults) return reading;
  const isTable = records[0].filled > 2 || (records[0].filled === 2 && hasTypedColumn(records));
  if (isTable && fitOf(records) === 1) return reading;
  return bestReading({ ...sample, records: MANY_RECORDS }, separator, context);
}

/** Says what was detected, what was skipped, and what could be read another way. */
function report({ dialect, records, title, rival }: Reading, header: HeaderVerdict, context: ReadContext): void {
  const { options } = context;
  if (givenSeparator(options) === undefined) context.detected('sep', dialect.separator);
  if (!options.has('quote') && dialect.quote !== '"') context.detected('quote', dialect.quote);
  if (!options.has('escape') && dialect.escape !== dialect.quote) context.detected('escape', dialect.escape);
  if (!options.has('ignoreLeadingWhiteSpace') && dialect.trimStart) context.detected('ignoreLeadingWhiteSpace', 'true');
  if (title) {
    const lines = records[0].line - 1;
    context.detected('skipLines', String(lines));
    context.warn(
      `${lines === 1 ? 'One line above the header was' : `${lines} lines above the header were`} skipped. ` +
        `Give the option skipLines: ${lines} to confirm that, or 0 to read from the top.`,
    );
  }
  if (rival && rival.separator !== dialect.separator) {
    const separator = rival.separator.replace('\t', '\\t');
    context.warn(
      `It was read as one column, though '${separator}' parts its lines from line ${rival.line} on. ` +
        `If a table begins there, give the option skipLines: ${rival.line - 1}. If not, give sep: ','.`,
    );
  } else if (rival && fitOf(records) === 1) {
    context.warn(
      `It was read from the top, though line ${rival.line} may be the header. ` +
        `Give the option skipLines: ${rival.line - 1} if it is, or 0 if not.`,
    );
  }
  if (!options.has('header')) context.detected('header', String(header.isHeader));
  if (!header.isSure) context.warn(headerWarning(records[0], header));
}

function checkIsTable(file: Source, bytes: Uint8Array, [first, second]: readonly SampleRecord[]): void {
  const start = utf8Text(bytes.subarray(0, Math.min(1000, (second?.start ?? Infinity) - first.start)));
  const kind = [
    [/^PAR1.*\0|^Obj.*avro\.|^ARROW1|^%PDF-|^ÐÏ.à|\0.*\0/s, 'binary data'],
    [/^\s*<(!doctype|html|\?xml)/i, 'HTML or XML'],
    [/^\s*(\[\s*)?\{\s*"[^"]*"\s*:/, 'JSON'],
  ] as const;
  const found = kind.find(([pattern]) => pattern.test(start))?.[1];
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

/** With a schema, the first record is a header if it has the schema's names, or text where the schema has values. */
function headerVerdict(records: readonly SampleRecord[], context: ReadContext): HeaderVerdict {
  const { schema, settings } = context;
  if (!schema) return judgeHeader(records);
  const cells = records[0].cells.map((cell) => cell.trim());
  const names = new Set(schema.fields.map(({ name }) => settings.fold(name)));
  if (2 * cells.filter((cell) => names.has(settings.fold(cell))).length > cells.length)
    return { isHeader: true, isSure: true };
  const typed = schema.fields
    .slice(0, cells.length)
    .flatMap(({ dataType }, column) =>
      dataType.kind === 'string' || cells[column] === '' ? [] : [{ dataType, cell: cells[column] }],
    );
  const isName = ({ dataType, cell }: (typeof typed)[number]): boolean =>
    lookOf(cell) === 'text' &&
    !context.options.list('nullValue').includes(cell) &&
    cellParser(dataType, context)(cell) === null;
  return { isHeader: typed.length > 0 && typed.every(isName) && judgeHeader(records).isHeader, isSure: true };
}
