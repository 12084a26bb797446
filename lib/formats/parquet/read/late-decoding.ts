// Late materialisation: the columns of each filter are decoded in turn, and the rest only for the rows that pass.
import { type Task, isPauseDue } from '../../../task.js';
import type { Stream } from '../../../vector/stream.js';
import type { RowFilter } from '../../../vector/table.js';
import { take, takeInts } from '../../../vector/take.js';
import { type Batch, type Vector, batchOf } from '../../../vector/vector.js';
import type { ColumnReader } from './column-reader.js';

/** The filters are first tried on this many rows. */
const PROBE_ROWS = 2048;
/** The engine filters again what passes here, so filters are given up unless they leave at most this share. */
const [MOST_PASSING_ALL, MOST_PASSING_ONE] = [0.3, 0.9];
const ROWS_UNTIL_STALE = 2 ** 19;
const FEWEST_ROWS_JUDGED = 200;
const LEAST_GAIN = 1.5;
/** A batch ends with a page if it then has about the usual length: between these shares of it. */
const [LEAST_BATCH_SHARE, LONGEST_BATCH_SHARE] = [1 / 8, 1.5];

export interface BatchSizes {
  /** The rows that a batch should have. */
  readonly usual: number;
  /** The rows that it may be filtered from. */
  readonly most: number;
}

interface Stage {
  /** Its `columns` are indexes of readers. */
  readonly filter: RowFilter;
  seen: number;
  passed: number;
}

/** The filters after which there is still a column to decode, and those that may go by a column's codes. */
function usefulFilters(filters: readonly RowFilter[], width: number): RowFilter[] {
  const decoded = new Set<number>();
  return filters.filter(({ columns }) => {
    const isFirstUse = columns.length === 1 && !decoded.has(columns[0]);
    for (const column of columns) decoded.add(column);
    return decoded.size < width || isFirstUse;
  });
}

/** Moves each filter that may go first ahead of those that pass far more of their rows. */
function mostSelectiveFirst(stages: Stage[]): Stage[] {
  for (let index = 1; index < stages.length; index++) {
    const stage = stages[index];
    if (!stage.filter.mayGoFirst || stage.seen < FEWEST_ROWS_JUDGED) continue;
    const share = (LEAST_GAIN * stage.passed) / stage.seen;
    let at = index;
    for (; at > 0 && stages[at - 1].passed > stages[at - 1].seen * share; at--) stages[at] = stages[at - 1];
    stages[at] = stage;
  }
  return stages;
}

const pays = ({ seen, passed }: Stage): boolean => passed <= seen * MOST_PASSING_ONE || seen < PROBE_ROWS;

function keepOnly(columns: (Vector | undefined)[], rows: Int32Array): void {
  for (let index = 0; index < columns.length; index++) {
    const vector = columns[index];
    if (vector) columns[index] = take(vector, rows);
  }
}

/** Learns from the rows that it is told of which filters pay, and in which order. */
export class AdaptiveFilters {
  stages: readonly Stage[];
  seen = 0;
  passed = 0;

  /** @param width The number of columns that are read. */
  constructor(filters: readonly RowFilter[], width: number) {
    this.stages = usefulFilters(filters, width).map((filter) => ({ filter, seen: 0, passed: 0 }));
  }

  /** Whether it is time to learn anew: later rows may be unlike those so far. */
  get isStale(): boolean {
    return this.stages.length === 0 || this.seen >= ROWS_UNTIL_STALE;
  }

  learn(seen: number, passed: number): void {
    this.seen += seen;
    this.passed += passed;
    if (this.seen < PROBE_ROWS) return;
    this.stages = this.passed > this.seen * MOST_PASSING_ALL ? [] : mostSelectiveFirst(this.stages.filter(pays));
  }
}

/** Makes the batches of one row group. */
export class LateDecoder {
  constructor(
    private readonly readers: readonly ColumnReader[],
    private readonly filters: AdaptiveFilters,
    private readonly sizes: BatchSizes,
  ) {}

  /** The rows that may pass. */
  *batches(start: number, end: number): Stream {
    for (let length; start < end; start += length) {
      length = yield* this.lengthFrom(start, end - start);
      const batch = yield* this.read(start, length);
      if (batch || isPauseDue()) yield batch;
    }
  }

  /**
   * How many of `most` rows the next batch should cover. One that spans pages must be copied together, which pays
   * only where few rows are left, and not for the text that a filter is given whole.
   */
  private *lengthFrom(start: number, most: number): Task<number> {
    const { readers, sizes } = this;
    const { stages, seen, passed } = this.filters;
    if (stages.length > 0 && seen === 0) return Math.min(most, sizes.usual, PROBE_ROWS);
    const reduction = stages.length > 0 ? seen / passed : 1;
    const batchSize = Math.min(sizes.most, Math.ceil(sizes.usual * reduction));
    let length = most;
    for (const reader of stages.length > 0 ? this.textReadersOf(stages[0]) : readers) {
      for (const leaf of reader.leaves) {
        const rows = yield* leaf.rowsInPage(start);
        if (rows >= sizes.usual * LEAST_BATCH_SHARE) length = Math.min(length, rows);
      }
    }
    return length <= LONGEST_BATCH_SHARE * batchSize ? length : batchSize;
  }

  private textReadersOf({ filter }: Stage): ColumnReader[] {
    return filter.columns.map((column) => this.readers[column]).filter(({ hasPlainText }) => hasPlainText);
  }

  /** The rows from `start` that may pass the filters, if any do. */
  private *read(start: number, count: number): Task<Batch | undefined> {
    const { readers } = this;
    const columns = new Array<Vector | undefined>(readers.length).fill(undefined);
    let wanted: Int32Array | undefined;
    for (const stage of this.filters.stages) {
      const length = wanted?.length ?? count;
      const { filter } = stage;
      const sole = filter.columns.length === 1 && !columns[filter.columns[0]] ? filter.columns[0] : undefined;
      const selected = sole === undefined ? undefined : yield* readers[sole].select(filter, start, count, wanted);
      const passing = selected?.rows ?? filter.select(yield* this.decoded(columns, filter, start, count, wanted));
      stage.seen += length;
      stage.passed += passing?.length ?? length;
      if (passing && passing.length < length) {
        wanted = wanted ? takeInts(wanted, passing) : passing;
        if (passing.length === 0) break;
        keepOnly(columns, passing);
      }
      if (selected) columns[sole as number] = selected.values;
    }
    const length = wanted?.length ?? count;
    this.filters.learn(count, length);
    if (length === 0) return undefined;
    for (let column = 0; column < readers.length; column++)
      columns[column] ??= yield* readers[column].read(start, count, wanted);
    return batchOf(length, columns as Vector[]);
  }

  /** The columns of a filter, which are added to those that have been decoded. */
  private *decoded(
    columns: (Vector | undefined)[],
    filter: RowFilter,
    start: number,
    count: number,
    wanted: Int32Array | undefined,
  ): Task<Batch> {
    const inputs: Vector[] = [];
    for (const column of filter.columns)
      inputs.push((columns[column] ??= yield* this.readers[column].read(start, count, wanted)));
    return batchOf(wanted?.length ?? count, inputs);
  }
}
