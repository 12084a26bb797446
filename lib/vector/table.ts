import type { Task } from '../task.js';
import type { DataType, StructField, StructType } from '../types/data-type.js';
import { type Exact, type Value } from '../values/value.js';
import type { Predicate } from './predicates.js';
import { type ColumnStatistics, statisticsOfBatches } from './statistics.js';
import type { Stream } from './stream.js';
import { type Batch, sliceBatch } from './vector.js';

/** How far an action has come through its sources. Totals grow as sources open, and are 0 while unknown. */
export interface Progress {
  rows: number;
  bytes: number;
  totalBytes: number;
  /** On a Spark server: the tasks that have finished, and all that are known so far. */
  tasks?: number;
  totalTasks?: number;
}

export const noProgress = (): Progress => ({ rows: 0, bytes: 0, totalBytes: 0 });

/** A condition that a source may apply early, so as not to decode the other columns of the rows that fail it. */
export interface RowFilter {
  /** Indexes into the table's columns. */
  readonly columns: readonly number[];
  /** It cannot fail, and so may be tried ahead of its turn. */
  readonly mayGoFirst?: boolean;
  /** The rows that pass, ascending, of a batch of those columns. Nothing if it cannot tell. */
  select(batch: Batch): Int32Array | undefined;
}

/** A source may ignore `fields`, `predicates` and `filters`: the engine still filters what comes. */
export interface ScanRequest {
  /** The columns to give, in order: indexes into the schema's fields followed by the hidden ones. May be empty. */
  readonly columns: readonly number[];
  /**
   * For each column of which only some struct fields are used, the paths to those, which pass through arrays. The other
   * fields may be given as NULL.
   */
  readonly fields?: ReadonlyMap<number, readonly (readonly number[])[]>;
  /** Rows that fail one of these may be skipped. A file ignores tests of columns that it is not asked for. */
  readonly predicates: readonly Predicate[];
  /** So may rows that fail one of these. Each is meant for the rows that pass those before it. */
  readonly filters?: readonly RowFilter[];
  /** The most rows that a batch should have. */
  readonly batchSize: number;
  /** The source adds its bytes here. The engine counts the rows. */
  readonly progress: Progress;
  /** Asks whether a row of constants, given by column index, could pass the query's filters. For partition folders. */
  mayMatch(constants: ReadonlyMap<number, Value>): boolean;
}

export interface DiskFile {
  readonly path: string;
  readonly size: number;
  readonly modified: number;
}

/** A stretch of a file. Its format says what `start` and `end` count, and what `detail` holds. */
export interface Extent {
  readonly file: DiskFile;
  readonly start: number;
  readonly end: number;
  readonly bytes: number;
  readonly rows?: number;
  readonly detail?: unknown;
}

/** All that a thread needs to read a stretch of a table's files. */
export interface FileSplit extends Extent {
  readonly format: string;
  readonly options: ReadonlyMap<string, string>;
  /** The columns that the file holds. */
  readonly schema: StructType;
  /** The types of all the table's columns, and the values of those that the file does not hold. */
  readonly types: readonly DataType[];
  readonly constants: ReadonlyMap<number, Value>;
}

/** The integers from `start` up to `end`. */
export interface Progression {
  readonly start: Exact;
  readonly end: Exact;
  readonly step: Exact;
}

/** A source of rows with a known schema, which can be scanned any number of times. */
export interface Table {
  readonly schema: StructType;
  /** Columns that `*` leaves out, such as `_metadata`. */
  readonly hidden?: readonly StructField[];
  /** What `explain()` says of it. */
  readonly description: string;
  readonly estimatedRows: number;
  /** What is known of a column of the schema, from what opening the table has already read. */
  statistics?: (column: number) => ColumnStatistics | undefined;
  /** A scan saves most of the work for the rows that its request's filters drop. */
  readonly decodesLate?: boolean;
  /** Its rows as plain data, where they can be, so that they can be cut into morsels. */
  readonly content?: { readonly batches: readonly Batch[] } | Progression;
  scan(request: ScanRequest): Stream;
  /** For large files: splits whose rows, in order, are those of a scan, unless one of them fails. */
  split?: (request: ScanRequest) => Task<readonly FileSplit[] | undefined>;
}

export function memoryTable(schema: StructType, batches: readonly Batch[]): Table {
  const rows = batches.reduce((sum, batch) => sum + batch.length, 0);
  return {
    schema,
    description: `${rows} rows in memory`,
    estimatedRows: rows,
    content: { batches },
    statistics: statisticsOfBatches(batches, rows),
    *scan({ columns, batchSize }) {
      for (const batch of batches) {
        const chosen = { length: batch.length, columns: columns.map((index) => batch.columns[index]) };
        for (let start = 0; start < batch.length; start += batchSize)
          yield sliceBatch(chosen, start, start + batchSize);
      }
    },
  };
}
