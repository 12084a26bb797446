// Queries as the fluent API and the SQL parser build them, shaped after Spark Connect's messages.
import type { Origin } from '../errors/place.js';
import type { Task } from '../task.js';
import type { StructType } from '../types/data-type.js';
import type { Exact } from '../values/value.js';
import type { Table } from '../vector/table.js';
import type { Environment } from './environment.js';
import type { Alias, Expression, FunctionCall, Let, Literal, SortOrder, WindowDefinition } from './expression.js';

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly origin?: Origin;
}

interface Unary<Kind extends string> extends Node<Kind> {
  readonly input: Relation;
}

/** A Node stream is one of the async iterables. */
export type StreamInput = ReadableStream | Response | AsyncIterable<Uint8Array | string>;

/** A path, a glob, a URL, or a file's content. */
export type FileInput = string | Uint8Array | Blob | StreamInput;

export interface Read extends Node<'read'> {
  readonly format: string;
  readonly inputs: readonly FileInput[];
  /** Keys are in lower case. */
  readonly options: ReadonlyMap<string, string>;
  readonly schema?: StructType;
  /** For URLs. They may be secrets, so they are kept apart from the options. */
  readonly headers?: ReadonlyMap<string, string>;
}

/** A view or a common table expression. Two parts may also be a format and a path. An expression is `IDENTIFIER()`. */
export interface Named extends Node<'named'> {
  readonly name: readonly string[] | Expression;
}

export interface Local extends Node<'local'> {
  readonly table: Table;
}

export interface Values extends Node<'values'> {
  readonly rows: readonly (readonly Expression[])[];
}

/** The input of a SELECT that has no FROM: one row of no columns. */
export const NO_TABLE: Values = { kind: 'values', rows: [[]] };

export interface Range extends Node<'range'> {
  readonly start: Exact;
  readonly end: Exact;
  readonly step: Exact;
}

export interface TableFunction extends Node<'tableFunction'> {
  readonly call: FunctionCall;
  /** For `UNNEST … WITH ORDINALITY`. */
  readonly ordinality?: boolean;
}

/** A relation that sees the views and settings of the moment when it was made. */
export interface Pinned extends Node<'pinned'> {
  readonly query: Relation;
  readonly environment: Environment;
}

/** The body of a SQL table function, which sees the function's arguments under its parameters' names. */
export interface LetQuery extends Node<'let'> {
  readonly bindings: ReadonlyMap<string, Expression>;
  readonly replaced: Let['replaced'];
  readonly query: Relation;
}

/** A relation that takes work to make. The work is done once, when a query first needs it. */
export interface Deferred extends Node<'deferred'> {
  produce(): Task<Relation>;
  /** A relation whose rows these are, and whose names, aliases and `df.col()` columns they keep. */
  readonly standsFor?: Relation;
}

export interface CommonTable {
  readonly name: string;
  readonly query: Relation;
  /** Set by WITH RECURSIVE, under which the query may read its own name. */
  readonly recursive?: { readonly levelLimit?: number };
}

export interface With extends Node<'with'> {
  readonly definitions: readonly CommonTable[];
  readonly query: Relation;
}

/** A query with a WINDOW clause. A string defines one name as another. */
export interface WithWindows extends Node<'withWindows'> {
  readonly windows: ReadonlyMap<string, WindowDefinition | string>;
  readonly query: Relation;
}

/** With aggregate functions among its columns, it aggregates the whole input. */
export interface Project extends Unary<'project'> {
  readonly columns: readonly Expression[];
  /** Set by `|> SELECT` and `|> EXTEND`, which allow no aggregate functions. */
  readonly piped?: boolean;
}

export interface Filter extends Unary<'filter'> {
  readonly condition: Expression;
  /** Set by `|> WHERE`, which cannot reach the columns that earlier steps dropped. */
  readonly sealed?: boolean;
}

/** QUALIFY: a filter after the window functions of the SELECT that is its input. */
export interface Qualify extends Unary<'qualify'> {
  readonly condition: Expression;
}

export type Grouping =
  | { readonly kind: 'keys' | 'rollup' | 'cube'; readonly keys: readonly Expression[] }
  /** SQL's mixed and nested forms arrive multiplied out. `keys` has each key once, in `grouping_id`'s order. */
  | { readonly kind: 'sets'; readonly keys: readonly Expression[]; readonly sets: readonly (readonly Expression[])[] };

export interface Aggregate extends Unary<'aggregate'> {
  /** An integer literal is a position among the columns, or without `columns` among the input's. */
  readonly grouping: Grouping;
  /** SQL's whole select list. Without it the result is the keys and then `aggregates`. */
  readonly columns?: readonly Expression[];
  readonly aggregates?: readonly Expression[];
  /** For `groupBy().sum()` and its kin: the function, and its columns, which if empty are all numeric ones. */
  readonly numeric?: { readonly function: string; readonly columns: readonly Expression[] };
  readonly having?: Expression;
}

export interface Pivot extends Unary<'pivot'> {
  /** Absent in SQL, where every column that is not otherwise used is a key. */
  readonly keys?: readonly Expression[];
  /** Several columns come as one `struct` call, and so do their values. */
  readonly column: Expression;
  /** Each may have an alias. Absent when they are to be found in the data. */
  readonly values?: readonly Expression[];
  readonly aggregates?: readonly Expression[];
  readonly numeric?: Aggregate['numeric'];
}

export interface Unpivot extends Unary<'unpivot'> {
  /** Absent in SQL, where every other column is kept. */
  readonly ids?: readonly Expression[];
  /** Absent when every other column is a value. Each entry has one column for each of `valueNames`. */
  readonly values?: readonly { readonly columns: readonly Expression[]; readonly label?: string }[];
  readonly labelName: string;
  readonly valueNames: readonly string[];
  readonly excludeNulls: boolean;
}

export interface Transpose extends Unary<'transpose'> {
  readonly index?: Expression;
}

export type JoinType = 'inner' | 'cross' | 'left' | 'right' | 'full' | 'semi' | 'anti';

export interface Join extends Node<'join'> {
  readonly left: Relation;
  readonly right: Relation;
  readonly type: JoinType;
  readonly condition?: Expression;
  readonly using?: readonly string[] | 'natural';
  readonly lateral?: boolean;
}

export interface LateralView extends Unary<'lateralView'> {
  readonly call: FunctionCall;
  readonly outer: boolean;
  readonly alias?: string;
  readonly names: readonly string[];
}

export interface SetOperation extends Node<'setOperation'> {
  readonly operator: 'union' | 'intersect' | 'except';
  readonly left: Relation;
  readonly right: Relation;
  readonly all: boolean;
  readonly byName?: boolean;
  readonly allowMissingColumns?: boolean;
}

/** An integer literal is a position among the input's columns. */
export interface Sort extends Unary<'sort'> {
  readonly orders: readonly SortOrder[];
  /** False for `SORT BY` and `sortWithinPartitions`, which in-process sort the one partition. */
  readonly global: boolean;
}

export interface Slice extends Unary<'limit' | 'offset' | 'tail'> {
  readonly count: Expression;
  /** Set by LIMIT ALL, which keeps every row, and only lifts the limit on the rows of a recursive query. */
  readonly all?: boolean;
}

export interface Deduplicate extends Unary<'deduplicate'> {
  /** Absent when all columns count. */
  readonly names?: readonly string[];
  /** Set by SELECT DISTINCT, after which a sort cannot reach the columns that were not selected. */
  readonly sealed?: boolean;
}

export interface Sample extends Unary<'sample'> {
  readonly lower: number;
  readonly upper: number;
  readonly withReplacement: boolean;
  readonly seed: Exact;
  /** Set by `randomSplit`, for which a cluster must first put the rows in a fixed order. */
  readonly split?: boolean;
}

export interface SubqueryAlias extends Unary<'alias'> {
  readonly name: string;
}

/** `toDF`, and the column list after a table's alias. */
export interface RenameAll extends Unary<'renameAll'> {
  readonly names: readonly string[];
}

export interface Rename extends Unary<'rename'> {
  readonly renames: readonly (readonly [from: string, to: string])[];
}

export interface WithColumns extends Unary<'withColumns'> {
  readonly columns: readonly Alias[];
  /** Set by `|> SET`, which only replaces. */
  readonly mustExist?: boolean;
}

/** A string is a whole column name, dots and all. What is not there is ignored. */
export interface Drop extends Unary<'drop'> {
  readonly columns: readonly (string | Expression)[];
}

export interface ToSchema extends Unary<'toSchema'> {
  readonly schema: StructType;
}

/** Hints, repartitioning and observed metrics: advice for a cluster, which changes no row. */
export interface Hint extends Unary<'hint'> {
  readonly name: string;
  readonly parameters: readonly Expression[];
}

/** With one value, it fills `names`, or all columns, where the type suits. Otherwise each name has its value. */
export interface FillNulls extends Unary<'fillNulls'> {
  readonly names: readonly string[];
  readonly values: Literal | readonly Literal[];
}

export interface DropNulls extends Unary<'dropNulls'> {
  readonly names?: readonly string[];
  /** Absent when every one of the columns must have a value. */
  readonly minimumPresent?: number;
}

export interface Replace extends Unary<'replace'> {
  readonly names?: readonly string[];
  readonly replacements: readonly (readonly [from: Literal, to: Literal])[];
}

/** `summary`, and `describe`, which alone has `names`. */
export interface Summary extends Unary<'summary'> {
  readonly statistics: readonly string[];
  readonly names?: readonly string[];
}

export interface Crosstab extends Unary<'crosstab'> {
  readonly rows: string;
  readonly columns: string;
}

export interface FrequentItems extends Unary<'frequentItems'> {
  readonly names: readonly string[];
  readonly support: number;
}

export type UnaryRelation =
  | Project
  | Filter
  | Qualify
  | Aggregate
  | Pivot
  | Unpivot
  | Transpose
  | LateralView
  | Sort
  | Slice
  | Deduplicate
  | Sample
  | SubqueryAlias
  | RenameAll
  | Rename
  | WithColumns
  | Drop
  | ToSchema
  | Hint
  | FillNulls
  | DropNulls
  | Replace
  | Summary
  | Crosstab
  | FrequentItems;

export type Relation =
  | UnaryRelation
  | Read
  | Named
  | Local
  | Values
  | Range
  | TableFunction
  | Pinned
  | LetQuery
  | Deferred
  | With
  | WithWindows
  | Join
  | SetOperation;
