// What the engine needs to know of a function. The catalogue in `functions/` supplies it.
import type { Settings } from '../settings.js';
import type { Task } from '../task.js';
import type { DataType } from '../types/data-type.js';
import type { Exact, Value } from '../values/value.js';
import type { Vector } from '../vector/vector.js';
import type { Bound, BoundLambda, BoundOrder } from './bound.js';
import type { Expression } from './expression.js';
import type { Relation } from './relation.js';

/** Computes one value from one row's arguments. A lambda arrives as a function. */
export type Kernel = (...args: never[]) => Value;

/** The state of one aggregate for many groups, which are numbered from 0. Classes, unlike closures, inline well. */
export interface Accumulator {
  /** For a state that grows with the rows added: its approximate bytes, which count toward the memory limit. */
  readonly heldBytes?: number;
  /** For a state that is one value for each group, which may be large: the bytes of those. They count too. */
  readonly picked?: { readonly bytes: number };
  /** Set if the state is in typed arrays, where room for groups that may never come is cheap. */
  readonly isFlat?: boolean;
  /** Makes room for groups below `count`. New ones start empty. */
  reserve(count: number): void;
  add(group: number, ...args: never[]): void;
  /** Leaves the state as it is: a running window adds more rows afterwards. */
  result(group: number): Value;
  /** A view of the state, if that holds the results of these groups as they are. No row is added afterwards. */
  results?(start: number, end: number): Float64Array | undefined;
  /** Adds a group of `other`, which may be `this`, as if its rows came next. It must share nothing mutable with it. */
  merge?(group: number, other: this, otherGroup: number): void;
  /** As `add` for each row of one argument, where its layout allows a quicker way than making every value. */
  addColumn?(groups: Int32Array, values: Vector): void;
  /** How many integers of 32 bits can be added now with no check. */
  roomForInts?(): number;
  /** Adds a column of them, within that room. */
  addInts?(groups: Int32Array, values: Int32Array, nulls: Uint8Array | null): void;
  /** The states of some groups, to which no row is added afterwards. With `load`, it lets threads share the rows. */
  save?(start: number, end: number): Vector;
  /** Adds saved states, as if their rows came next. */
  load?(groups: Int32Array, states: Vector): void;
  /** For an aggregate of one value that cannot `merge`: an empty state for a window's frame. */
  moving?(): MovingState;
}

/** The state of one group, from which a value that was added can be taken out again. It is given no NULL. */
export interface MovingState {
  add(value: never): void;
  remove(value: never): void;
  /** Gives `undefined` if the result depends on more than it keeps. */
  result(): Value | undefined;
}

/** One sorted partition of a window. Rows count from 0, and ends are exclusive. */
export interface Partition {
  readonly size: number;
  argument(index: number, row: number): Value;
  /** The rows that sort equal to `row`. */
  peerStart(row: number): number;
  peerEnd(row: number): number;
  frameStart(row: number): number;
  frameEnd(row: number): number;
}

/** Gives the function that computes each row of a partition. Rows are asked for once each, in order. */
export type WindowKernel = (partition: Partition) => (row: number) => Value;

/** A lambda whose parameters have no types yet. */
export interface PendingLambda {
  readonly kind: 'pendingLambda';
  readonly arity: number;
  bind(parameters: readonly { readonly type: DataType; readonly nullable: boolean }[]): BoundLambda;
}

/** One use of a function in a query. */
export interface CallSite {
  /** The name that it was called by, in lower case. */
  readonly name: string;
  /** A gap is an optional parameter that named arguments skipped. */
  readonly args: readonly (Bound | PendingLambda | undefined)[];
  /** For each argument, its alias or the name of the column or field that it is, if it has one. */
  readonly labels: readonly (string | undefined)[];
  /** Whether a function of `functions` made the call. PySpark names a few columns differently from SQL. */
  readonly fluent: boolean;
  readonly settings: Settings;
  readonly allowFileAccess: boolean;
  /** When the action began, as a TIMESTAMP. */
  readonly now: Exact;
  /** A random seed that stays the same for this place in this query, whenever the query runs. */
  readonly seed: number;
  readonly distinct: boolean;
  readonly ignoreNulls?: boolean;
  readonly withinGroup?: readonly BoundOrder[];
  /** The order of the window that the call is over. */
  readonly windowOrder?: readonly BoundOrder[];
  /** Analyzes an expression in the scope of the call. */
  analyze(expression: Expression): Bound;
}

export interface FunctionDefinition {
  /** For named arguments, in order. */
  readonly parameterNames?: readonly string[];
  /** The clauses that it takes besides its arguments. */
  readonly clauses?: readonly ('distinct' | 'ignoreNulls' | 'withinGroup')[];
  /** The ways to write it in SQL under one of its names, such as `split(text, pattern[, limit])`. */
  usagesOf?(name: string): Task<readonly string[]>;
  /** The version of Spark that added it, if that is after 4.0. */
  readonly since?: string;
  /** Checks and casts the arguments, and gives the typed expression. */
  bind(site: CallSite): Bound;
  /** For a function that stands in FROM and is no generator: its rows. */
  bindTable?(args: readonly Expression[]): Relation;
}

export type FunctionRegistry = ReadonlyMap<string, FunctionDefinition>;
