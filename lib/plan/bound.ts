// Expressions after analysis: typed, with columns by number and functions as kernels.
import type { Origin } from '../errors/place.js';
import type { ResultGuard } from '../limits.js';
import type { DataType, StructField } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Settings } from '../settings.js';
import type { CastMode } from '../types/casts.js';
import type { Accumulator, CallSite, Kernel, WindowKernel } from './function.js';
import type { Plan } from './plan.js';
import type { Relation } from './relation.js';

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly type: DataType;
  /** What the schema reports. Execution does not rely on it. */
  readonly nullable: boolean;
  /** Spark's text for the expression, which names its column. */
  readonly text: string;
  readonly args: readonly Bound[];
}

export interface Constant extends Node<'constant'> {
  readonly value: Value;
  /** For an argument that was compiled, such as a pattern, and so is no plain data: the call that did it. */
  readonly compiledBy?: Invoke;
}

/** A column or a lambda's parameter. Ids are unique in a query. */
export interface Reference extends Node<'reference'> {
  readonly id: number;
}

/**
 * How another thread can make a node's kernel or accumulators again: by a cast, or by a built-in function's call. `path`
 * leads through `args`, from what the call gives to the node.
 */
export type Recipe = { readonly made: unknown } & (
  | { readonly from: DataType; readonly type: DataType; readonly settings: Settings; readonly mode: CastMode }
  | { readonly site: CallSite; readonly path: readonly number[] }
);

interface Applied<Kind extends string> extends Node<Kind> {
  /** With the arguments and the type, it identifies the computation. */
  readonly name: string;
  /** For a function that has several names: the one that stands for them all. */
  readonly synonymOf?: string;
  /** The arguments that may be NULL. A NULL in any other makes the result NULL, or an aggregate skip the row. */
  readonly takesNull?: readonly boolean[];
  readonly origin?: Origin;
  readonly recipe?: Recipe;
}

/** Arguments are evaluated from the left, up to the first NULL that decides the result. A kernel may return NULL. */
export interface Invoke extends Applied<'invoke'> {
  readonly kernel: Kernel;
  readonly guard?: ResultGuard;
  /** The indexes of the text arguments that the kernel may take apart, at a cost in memory for each character. */
  readonly takenApart?: readonly number[];
  /** The kernel has state or effects: it runs exactly once for each row that reaches it, in order. */
  readonly volatile?: boolean | 'random';
}

/** Evaluates an argument only if those before it left the result open. `case` is `[condition, value, …, otherwise]`. */
export type Lazy = Node<'and' | 'or' | 'coalesce' | 'case'>;

/** Its one argument is the body, and its type the body's. A kernel gets it as a function of possibly NULL values. */
export interface BoundLambda extends Node<'lambda'> {
  readonly parameters: readonly number[];
}

export interface AggregateCall extends Applied<'aggregate'> {
  readonly distinct: boolean;
  readonly filter?: Bound;
  createAccumulator(): Accumulator;
}

export interface WindowCall extends Applied<'windowFunction'> {
  readonly kernel: WindowKernel;
  /** The frame that column names show, for a function that reads none and so refuses any other. */
  readonly frameText?: string;
}

/** Its one argument gives a row's output column by column, as arrays of one length, or NULL for no rows. */
export interface GeneratorCall extends Node<'generator'> {
  readonly fields: readonly StructField[];
  /** Whether a row with no output is kept, with NULLs. */
  readonly outer: boolean;
}

export interface BoundOrder {
  readonly key: Bound;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

/**
 * A number is an offset in rows. A `Bound` is a RANGE frame's edge: it gives, in the type of the window's one sort
 * key, the value at which the row's frame starts or ends.
 */
export type BoundBoundary = 'unbounded' | 'peers' | number | Bound;

export interface BoundFrame {
  readonly lower: BoundBoundary;
  readonly upper: BoundBoundary;
}

/** A function over a window. `args` is empty. */
export interface BoundOver extends Node<'over'> {
  readonly call: AggregateCall | WindowCall;
  readonly partitionBy: readonly Bound[];
  readonly orderBy: readonly BoundOrder[];
  readonly frame: BoundFrame;
}

/** `args` are the values that `IN` looks for. The one output of a `scalar` is a column that only its plan makes. */
export interface BoundSubquery extends Node<'subquery'> {
  readonly form: 'scalar' | 'exists' | 'in';
  /** What it was analyzed from, by which two that were written alike are known. */
  readonly query: Relation;
  readonly plan: Plan;
  readonly outputs: readonly Bound[];
}

/** Analysis moves the kinds from `aggregate` on into plan nodes of their own, so no compiler meets them. */
export type Bound =
  | Constant
  | Reference
  | Invoke
  | Lazy
  | BoundLambda
  | AggregateCall
  | WindowCall
  | GeneratorCall
  | BoundOver
  | BoundSubquery;
