// What the optimiser is told of the columns, from records that the survey picked out as it went.
import { joinBytes } from '../../bytes.js';
import { type ColumnStatistics, statisticsOfSample } from '../../vector/statistics.js';
import { valuesOf } from '../../vector/vector.js';
import type { ReadContext } from '../format.js';
import { clearNulls, nullValuesOf } from './blocks.js';
import { columnReader } from './columns.js';
import type { CsvTable, Placement } from './scan.js';
import { type Block, Tokenizer, placeOf } from './tokenizer.js';

/** How many records are picked from files that are not compressed, and the most bytes of one. */
const [SAMPLED_RECORDS, LONGEST_RECORD] = [1024, 4096];
/** Compressed files hold more than their size says. Past so many records of one, every other is let go. */
const MOST_RECORDS = 2 * SAMPLED_RECORDS;

/** Some records of one file, or of a stretch of it. */
export interface Picked {
  readonly placement: Placement;
  readonly records: readonly Uint8Array[];
}

/** The bytes from one picked record to the next, for files of this size in all. */
export const strideFor = (size: number): number => Math.max(1, size / SAMPLED_RECORDS);

export class RecordPicker {
  records: Uint8Array[] = [];
  private owed = 0.5;
  private state = 1;

  constructor(private stride: number) {}

  add(block: Block): void {
    const { rows, bytes } = block;
    this.owed += (placeOf(block, rows - 1).stop - placeOf(block, 0).start + 1) / this.stride;
    const count = Math.min(rows, Math.floor(this.owed));
    this.owed %= 1;
    for (let index = 0; index < count; index++) {
      // One from each equal share of the rows, and not at equal steps, which could keep time with the data.
      this.state = (Math.imul(this.state, 1_664_525) + 1_013_904_223) >>> 0;
      const [from, to] = [Math.floor((index * rows) / count), Math.floor(((index + 1) * rows) / count)];
      const { start, stop } = placeOf(block, from + Math.floor((this.state / 2 ** 32) * (to - from)));
      if (stop - start <= LONGEST_RECORD) this.records.push(bytes.slice(start, stop));
    }
    if (this.records.length <= MOST_RECORDS) return;
    this.records = this.records.filter((_, index) => index % 2 === 0);
    this.stride *= 2;
  }
}

function blockOf({ placement: { layout, width }, records }: Picked, context: ReadContext): Block {
  const tokenizer = new Tokenizer(layout.dialect, width, records.length);
  const ending = new TextEncoder().encode(layout.dialect.lineSeparator ?? '\n');
  tokenizer.add(joinBytes(records.flatMap((record) => [record, ending])));
  tokenizer.next(true);
  for (const nullValue of nullValuesOf(context)) clearNulls(tokenizer, nullValue);
  return tokenizer;
}

export function statisticsOfPicked(
  picked: readonly Picked[],
  { schema, spellings }: CsvTable,
  rows: number,
  context: ReadContext,
): (column: number) => ColumnStatistics {
  const parts = picked.filter(({ records }) => records.length > 0);
  const known: ColumnStatistics[] = [];
  let blocks: Block[] | undefined;
  function statisticsOf(column: number): ColumnStatistics {
    const read = columnReader(schema.fields[column].dataType, context, spellings[column]);
    blocks ??= parts.map((part) => blockOf(part, context));
    const values = blocks.flatMap((block, part) =>
      valuesOf(read(block, parts[part].placement.cells[column], () => undefined)),
    );
    return statisticsOfSample(values, rows);
  }
  return (column) => (column < schema.fields.length ? (known[column] ??= statisticsOf(column)) : {});
}
