// Expressions after analysis: typed, with columns by number. They are plain data: kernels are bound when a loop is compiled.
import type { Origin } from '../errors/place.js';
import type { ResultGuard } from '../limits.js';
import type { DataType, StructField } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Accumulator, Kernel, WindowKernel } from './function.js';
import type { Operation } from './operation.js';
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
  /** How firmly it holds to its collation, where a written CAST or COLLATE decides that. */
  readonly collationStrength?: 'implicit' | 'explicit';
}

export interface Constant extends Node<'constant'> {
  readonly value: Value;
}

/** A column or a lambda's parameter. Ids are unique in a query. */
export interface Reference extends Node<'reference'> {
  readonly id: number;
}

interface Applied<Kind extends string, Made> extends Node<Kind> {
  /** The operator, or the name that the function was called by. */
  readonly name: string;
  /** With the arguments and the type, it identifies the computation. */
  readonly operation: Operation<Made>;
  /** The arguments that may be NULL. A NULL in any other makes the result NULL, or an aggregate skip the row. */
  readonly takesNull?: readonly boolean[];
  readonly origin?: Origin;
}

/** What the definition of a function of one row declares about it. */
export interface Traits {
  /**
   * The kernel has state or effects: it runs exactly once for each row that reaches it, in order. With `effects`, its
   * result depends on its arguments alone, so rows that a later filter drops need not reach it.
   */
  readonly volatile?: boolean | 'random' | 'effects';
  /** No value makes it fail, so it may be evaluated on rows that the query would not have given it. */
  readonly cannotFail?: boolean;
  /** It fails on ordinary values, as division does, so people rely on an earlier step to keep those away. */
  readonly needsGuard?: boolean;
  /** A test that picks out one value, or a few alike. */
  readonly selective?: boolean;
  /** It only copies or cuts its text, which takes no working memory. */
  readonly copiesText?: boolean;
  /** For a generator: its rows are the elements or entries of its one argument, perhaps after their positions. */
  readonly unnests?: 'entries' | 'numbered entries';
  /** Only a grouping can answer it, so analysis replaces it. */
  readonly answeredBy?: 'grouping sets' | 'time window';
}

/** Calls of one `family` give the same result for operands in any order, in any nesting, or in the reverse order. */
export interface Symmetry {
  readonly family: string;
  readonly operands: 'commute' | 'associate' | 'reversed' | 'ordered';
}

/** Arguments are evaluated from the left, up to the first NULL that decides the result. A kernel may return NULL. */
export interface Invoke extends Applied<'invoke', Kernel>, Traits {
  readonly symmetry?: Symmetry;
  /** For an `IN` of constants: the values, NULL perhaps among them, that its one argument is looked for in. */
  readonly among?: readonly Value[];
  readonly guard?: ResultGuard;
  /** The indexes of the text arguments that the kernel may take apart, at a cost in memory for each character. */
  readonly takenApart?: readonly number[];
  /** It gives no value but a compiled pattern or path, for the call above it. */
  readonly compiles?: boolean;
}

/** Evaluates an argument only if those before it left the result open. `case` is `[condition, value, …, otherwise]`. */
export type Lazy = Node<'and' | 'or' | 'coalesce' | 'case'>;

/** Its one argument is the body, and its type the body's. A kernel gets it as a function of possibly NULL values. */
export interface BoundLambda extends Node<'lambda'> {
  readonly parameters: readonly number[];
}

/** What the definition of an aggregate declares about it. */
export interface AggregateTraits {
  /** Its result is the same for rows in any order. */
  readonly ignoresOrder?: boolean;
  /** It asks of its arguments only whether they are NULL. */
  readonly ignoresValues?: boolean;
  /** Over a window, it takes no order and no frame. */
  readonly needsWholePartition?: boolean;
}

export interface AggregateCall extends Applied<'aggregate', () => Accumulator>, AggregateTraits {
  readonly distinct: boolean;
  readonly filter?: Bound;
  /** In a physical plan: it gives its state in place of its result. */
  readonly savesState?: boolean;
  /** In a physical plan: its one argument is such a state. */
  readonly loadsStates?: boolean;
}

export interface WindowCall extends Applied<'windowFunction', WindowKernel> {
  /** The frame that column names show, for a function that reads none and so refuses any other. */
  readonly frameText?: string;
  /** It counts the rows, or `densely` the different keys, up to a row. */
  readonly ranks?: 'rows' | 'densely';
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
