// Queries after analysis. A node passes on every column of its input unless it says otherwise; which of them a user
// sees is a matter of scopes, and execution carries only those that something above needs.
import type { DataType, StructType } from '../types/data-type.js';
import type { Table } from '../vector/table.js';
import type { AggregateCall, Bound, BoundFrame, BoundOrder, Reference, WindowCall } from './bound.js';

/** A new column, and what it holds. */
export interface Assignment<Source extends Bound = Bound> {
  readonly column: Reference;
  readonly value: Source;
}

export interface ScanColumn {
  readonly column: Reference;
  /** Of the table's column. */
  readonly index: number;
  /** For only a field of that column: its type, and the index of each field on the way, which passes through arrays. */
  readonly field?: { readonly within: DataType; readonly path: readonly number[] };
}

export interface Scan {
  readonly kind: 'scan';
  readonly table: Table;
  readonly columns: readonly ScanColumn[];
  /** Conditions that a filter above applies. The table may use them to skip rows. */
  readonly hints: readonly Bound[];
}

/** Adds columns. Each may use those before it. */
export interface Extend {
  readonly kind: 'extend';
  readonly input: Plan;
  readonly columns: readonly Assignment[];
}

export interface Where {
  readonly kind: 'filter';
  readonly input: Plan;
  readonly condition: Bound;
}

/** Gives only its keys and aggregates. A key may keep the id of an input column. With no keys it gives one row. */
export interface Group {
  readonly kind: 'aggregate';
  readonly input: Plan;
  readonly keys: readonly Assignment[];
  readonly aggregates: readonly Assignment<AggregateCall>[];
  /** For grouping sets: whether each has each key. A last key, which the input repeats its rows for, is the set's index. */
  readonly sets?: readonly (readonly boolean[])[];
  /** It may give a group many times, for a final aggregate to merge. */
  readonly partial?: boolean;
}

/** Keeps the first row for each key. */
export interface Distinct {
  readonly kind: 'distinct';
  readonly input: Plan;
  readonly keys: readonly Bound[];
  /** It may give a key many times. */
  readonly partial?: boolean;
}

/**
 * `semi`, `anti` and `mark` give only the left columns, and `mark` adds whether the row has a match. `single` is a left
 * join that fails when a row has several matches.
 */
export interface PlanJoin {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti' | 'mark' | 'single';
  readonly left: Plan;
  readonly right: Plan;
  /** Pairs of one type that must be equal. NULL equals nothing, unless `nullSafe`. */
  readonly keys: readonly JoinKey[];
  /** What else a pair of rows must meet. */
  readonly condition?: Bound;
  readonly mark?: Reference;
  /**
   * For a `mark` that is an `IN`: the pairs to compare among the matches. The mark is TRUE if some match has all
   * equal, otherwise NULL if some match differs only by NULLs, otherwise FALSE.
   */
  readonly nullAwareKeys?: readonly JoinKey[];
  /** The left columns that `right` refers to. If there are any, `right` runs once for each of their values. */
  readonly correlated: readonly Reference[];
}

export interface JoinKey {
  readonly left: Bound;
  readonly right: Bound;
  readonly nullSafe?: boolean;
}

/** A stable sort. With a limit, only that many first rows are needed. */
export interface Order {
  readonly kind: 'sort';
  readonly input: Plan;
  readonly orders: readonly BoundOrder[];
  readonly limit?: number;
}

export interface Limit {
  readonly kind: 'limit';
  readonly input: Plan;
  readonly offset: number;
  /** May be `Infinity`. */
  readonly count: number;
}

export interface Tail {
  readonly kind: 'tail';
  readonly input: Plan;
  readonly count: number;
}

/** Rows come out sorted by partition and then by order, as Spark's do. */
export interface Windows {
  readonly kind: 'window';
  readonly input: Plan;
  readonly partitionBy: readonly Bound[];
  readonly orderBy: readonly BoundOrder[];
  readonly functions: readonly (Assignment<AggregateCall | WindowCall> & { readonly frame: BoundFrame })[];
  /** Only the rows of each partition whose rank is at most `count` are needed. A filter above removes any others. */
  readonly limit?: { readonly count: number; readonly dense: boolean };
}

/** Repeats each row once for each element of the arrays that `arrays` gives for it, one array for each new column. */
export interface Generate {
  readonly kind: 'generate';
  readonly input: Plan;
  readonly arrays: Bound;
  readonly columns: readonly Reference[];
  readonly outer: boolean;
}

/** Gives only `columns`, from each branch in turn. */
export interface Union {
  readonly kind: 'union';
  readonly columns: readonly Reference[];
  readonly branches: readonly { readonly plan: Plan; readonly columns: readonly Reference[] }[];
}

/** Gives the rows of `input`, in which the scans of `table` read those of `source`. That runs at most once. */
export interface Share {
  readonly kind: 'share';
  /** It stands for the rows, and cannot itself be scanned. */
  readonly table: Table;
  readonly source: Plan;
  /** The columns of `source` that are kept, and their indexes in the table. */
  readonly columns: Scan['columns'];
  readonly input: Plan;
}

/** A plan that runs apart from the one around it, and the columns that it gives. */
export type Term = Pick<Query, 'plan' | 'columns'>;

/**
 * A recursive common table. It gives the rows of `anchor`, and then those of `step` again and again, until there are
 * none. It is a leaf: nothing moves into or out of its terms.
 */
export interface Recursion {
  readonly kind: 'recursion';
  readonly columns: readonly Reference[];
  readonly anchor: Term;
  readonly step: Term;
  /** The working table, which in `step` stands for the rows of the level before. It cannot itself be scanned. */
  readonly table: Table;
  readonly levelLimit: number;
  readonly rowLimit: number;
}

export type Plan =
  | Scan
  | Extend
  | Where
  | Group
  | Distinct
  | PlanJoin
  | Order
  | Limit
  | Tail
  | Windows
  | Generate
  | Union
  | Share
  | Recursion;

/** A whole query: a plan, and the columns of it that make the result. */
export interface Query {
  readonly plan: Plan;
  readonly columns: readonly Reference[];
  readonly schema: StructType;
}
