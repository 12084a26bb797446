// What runs: pipelines of operators, joined by exchanges. A pipeline's operators are nodes of a logical plan, and its
// leaves scan its inputs. A parallel pipeline runs once for each morsel of its sources, on any thread.
import type { BoundOrder, Reference } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import type { Table } from '../vector/table.js';

export interface Pipeline {
  readonly plan: Plan;
  readonly columns: readonly Reference[];
  /** Those that are buffered are made in this order. */
  readonly inputs: readonly Input[];
  /** The inputs that are cut into morsels. Those of one list are partitioned alike. With none, it runs once. */
  readonly sources: readonly (readonly Input[])[];
  /** For one that ends in a partial aggregate: about how many groups there are. */
  readonly groups?: number;
  /** Set if it may not be read to its end. */
  readonly isLimited?: boolean;
  /** What keeps it on the calling thread, if that is not plain from its operators. */
  readonly sequential?: string;
}

export type Input = TableInput | Exchange;

export interface TableInput {
  readonly kind: 'table';
  readonly id: number;
  readonly table: Table;
  /** The runtime filters of joins above, and the index of the table's column that each tests. */
  readonly filters: readonly { readonly id: number; readonly column: number }[];
  /** For a table that can be cut anywhere. */
  readonly morselRows: number;
}

/**
 * The rows of another pipeline. `gather` streams them in order. The others buffer them: `broadcast` gives every task all
 * of them, `split` a stretch, and `hash` and `range` some partitions by the first columns, which `keys` describes.
 */
export interface Exchange {
  readonly kind: 'gather' | 'broadcast' | 'split' | 'hash' | 'range';
  readonly id: number;
  readonly from: Pipeline;
  readonly keys: readonly BoundOrder[];
  /** For the build side of a join: the runtime filters to make, and the position of each one's column. */
  readonly filters: readonly { readonly id: number; readonly column: number; readonly nullSafe?: boolean }[];
}

/** Rows that several scans read, of which `table` is the stand-in. They are buffered when the first one asks. */
export interface SharedRows {
  readonly table: Table;
  readonly from: Pipeline;
  /** The table's index for each of the pipeline's columns. */
  readonly indexes: readonly number[];
}

export interface PhysicalPlan {
  readonly root: Pipeline;
  readonly shared: readonly SharedRows[];
}

/** What a leaf scans in place of an input. It is plain data, so it has no `scan` of its own. */
export function standIn(input: number, { schema, description, estimatedRows }: Omit<Table, 'scan'>): Table {
  return { input, schema, description, estimatedRows } as Omit<Table, 'scan'> as Table;
}

/** The id of the input that a table stands in for. */
export const inputOf = (table: Table): number | undefined => (table as { readonly input?: number }).input;
