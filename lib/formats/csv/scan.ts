// Reads the rows of one file, and deals with the damaged ones.
import { unreadableFile } from '../../errors/files.js';
import { excerpt, quoteName, quoteValue } from '../../errors/text.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { isNumeric } from '../../types/predicates.js';
import { sqlName } from '../../types/type-text.js';
import type { Stream } from '../../vector/stream.js';
import { allRows, takeBatch } from '../../vector/take.js';
import { type Vector, boxed } from '../../vector/vector.js';
import type { FileRequest, ReadContext } from '../format.js';
import { formatOptionOf } from '../options.js';
import { type Flaw, fileParseMode } from '../parse-mode.js';
import type { Source } from '../../storage/source.js';
import { blocksOf, isBlock, flawOf, rowError } from './blocks.js';
import { columnReader } from './columns.js';
import type { Layout } from './layout.js';
import { SOUND } from './record-parser.js';
import { MISSING_MARKER, type Spelling, formattedNumber } from './spellings.js';
import { isOftenUnquoted, strayQuotesWarning, swallowingLine } from './stray-quotes.js';
import { type Block, cellText, recordText } from './tokenizer.js';

/** How one file holds the table's columns. */
export interface Placement {
  readonly layout: Layout;
  /** The number of cells that a record should have. */
  readonly width: number;
  /** For each column, its cell, or -1 for the one that takes the text of damaged records. */
  readonly cells: readonly number[];
}

export interface CsvTable {
  readonly schema: StructType;
  readonly spellings: readonly (Spelling | undefined)[];
}

export function misfitFlaw(name: string, type: DataType, text: string): Flaw {
  const numberOption = formattedNumber(text.trim()) ? 'formattedNumbers' : /\d[.,]\d/.test(text) && 'decimalSeparator';
  const dateOption = !MISSING_MARKER.test(text.trim()) && formatOptionOf(type);
  const option = (isNumeric(type) ? numberOption : dateOption) || 'nullValue';
  return {
    problem: `${quoteValue(text)} in the column ${quoteName(name)} is no ${excerpt(sqlName(type))}.`,
    advice: `The option \`${option}\` may accept it, and the type STRING would. \`skipFooter\` leaves out a footer.`,
  };
}

/** With no mode given, empty cells after the last column are no damage. */
export function takesPadding({ options, sparkDefaults }: ReadContext): boolean {
  return !sparkDefaults && !options.has('mode');
}

/** The first record of a block that has the wrong number of cells or a fault. */
export function firstDamage(block: Block, context: ReadContext): { row: number; flaw: Flaw } | undefined {
  for (const record of block.irregular) {
    const flaw = flawOf(record, block.width, takesPadding(context));
    const spansLines = record.fault === SOUND && block.spanning.includes(record.row);
    const advice = "A quoted cell in it takes several lines. If its quotes are plain text, give quote: ''.";
    if (flaw) return { row: record.row, flaw: spansLines ? { ...flaw, advice } : flaw };
  }
  return undefined;
}

export function* scanCsv(
  file: Source,
  { schema, spellings }: CsvTable,
  { layout, width, cells }: Placement,
  request: FileRequest,
  context: ReadContext,
): Stream {
  const mode = fileParseMode(context);
  const { fields } = schema;
  // Which rows are dropped or marked must not depend on the columns that a query uses.
  const checksAll = mode === 'DROPMALFORMED' || request.columns.some((column) => cells[column] < 0);
  const checked = checksAll ? [...fields.keys()].filter((column) => fields[column].dataType.kind !== 'string') : [];
  const readers = [...new Set([...request.columns, ...checked])]
    .filter((column) => cells[column] >= 0)
    .map((column) => ({ column, read: columnReader(fields[column].dataType, context, spellings[column]) }));
  const used = new Uint8Array(width);
  for (const { column } of readers) used[cells[column]] = 1;
  const failsOnQuotes = layout.dialect.strayQuotes === 'RAISE_ERROR';
  const doubtsQuotes = layout.doubtsQuotes && isOftenUnquoted(layout.dialect);

  for (const block of blocksOf(file, layout, used, context, request)) {
    if (!isBlock(block)) {
      yield block;
      continue;
    }
    const swallowing = doubtsQuotes ? swallowingLine(block, layout.dialect) : undefined;
    if (swallowing) throw unreadableFile(file.name, strayQuotesWarning(swallowing));
    let first = mode === 'FAILFAST' ? firstDamage(block, context) : undefined;
    const damaged = new Set<number>();
    for (const record of block.irregular) {
      const flaw = flawOf(record, width, takesPadding(context));
      if (flaw && record.fault && failsOnQuotes) throw rowError(file, block, record.row, flaw);
      if (flaw) damaged.add(record.row);
    }
    const vectors = new Map<number, Vector>();
    for (const { column, read } of readers) {
      const { name, dataType } = fields[column];
      const vector = read(block, cells[column], (row) => {
        damaged.add(row);
        if (mode === 'FAILFAST' && row < (first?.row ?? Infinity))
          first = { row, flaw: misfitFlaw(name, dataType, cellText(block, row, cells[column]) ?? '') };
      });
      vectors.set(column, vector);
    }
    if (first) throw rowError(file, block, first.row, first.flaw);
    const corrupt = (): Vector =>
      boxed(Array.from({ length: block.rows }, (_, row) => (damaged.has(row) ? recordText(block, row) : null)));
    const columns = request.columns.map((column) => vectors.get(column) ?? corrupt());
    const batch = { length: block.rows, columns };
    const drops = mode === 'DROPMALFORMED' && damaged.size > 0;
    yield drops
      ? takeBatch(
          batch,
          allRows(block.rows).filter((row) => !damaged.has(row)),
        )
      : batch;
  }
}
