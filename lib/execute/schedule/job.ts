// What any thread needs to run a pipeline on a morsel. It is plain data.
import type { OperatorMetrics } from '../../physical/metrics.js';
import type { Input } from '../../physical/physical-plan.js';
import type { BoundOrder, Reference } from '../../plan/bound.js';
import type { Plan } from '../../plan/plan.js';
import type { Settings } from '../../settings.js';
import type { FileSplit, Progression } from '../../vector/table.js';
import type { Block, Range } from '../buffer/block.js';
import type { Splitters } from '../buffer/range-partitioner.js';
import type { Lease } from '../buffer/shared-memory.js';
import { BUILD_SIDE } from '../join/probe.js';
import type { ColumnFilter } from '../runtime-filter.js';

export interface JobInput {
  readonly kind: Input['kind'];
  /** Whether it is cut into morsels, and so has no rows in a task that does not name it. */
  readonly isSource: boolean;
  /** Its rows, if they are buffered or in memory. */
  readonly blocks?: readonly Block[];
  /** Set if they are those of a table, which count as read. */
  readonly isTable?: boolean;
  readonly filters: readonly ColumnFilter[];
}

/** By the first columns. */
export type Partitioning =
  | { readonly kind: 'hash'; readonly keys: readonly BoundOrder[]; readonly fewestRows: number }
  | { readonly kind: 'range'; readonly keys: readonly BoundOrder[]; readonly splitters: Splitters };

/** Where a task's rows go. */
export interface Sink {
  /** Names them in an error. */
  readonly what: string;
  readonly partitioning?: Partitioning;
  readonly lease?: Lease;
  readonly keepsBoxed?: boolean;
  /** For rows that only wait for their turn: with more, the task gives up, and is streamed when its turn comes. */
  readonly mostBytes?: number;
}

export interface Job {
  readonly plan: Plan;
  readonly columns: readonly Reference[];
  readonly settings: Settings;
  readonly inputs: ReadonlyMap<number, JobInput>;
  /** How many threads may run it, and so share the memory. */
  readonly threads: number;
  readonly hasManyMorsels: boolean;
  readonly isMeasured: boolean;
}

export type Part =
  | { readonly kind: 'all' }
  | { readonly kind: 'file'; readonly split: FileSplit }
  | { readonly kind: 'progression'; readonly progression: Progression }
  | { readonly kind: 'rows' | 'partitions'; readonly range: Range };

export interface Morsel {
  /** The inputs that it is a part of. */
  readonly inputs: readonly number[];
  readonly part: Part;
  /** Where they are known. */
  readonly rows?: number;
}

export interface TaskResult {
  readonly blocks: readonly Block[];
  /** The rows that it read of tables. */
  readonly scanned: number;
  /** For a split of text: the rows that it has. */
  readonly splitRows: number;
  readonly operators?: readonly OperatorMetrics[];
}

/** How an error names the rows of each kind of exchange. */
export const EXCHANGED_ROWS = {
  broadcast: BUILD_SIDE,
  split: 'a branch of a union',
  hash: 'the partitions of an exchange',
  range: 'a sort',
};
