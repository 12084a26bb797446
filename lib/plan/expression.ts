// Expressions as the fluent API and the SQL parser build them, shaped after Spark Connect's messages.
import type { Origin } from '../errors/place.js';
import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Bound } from './bound.js';
import type { FunctionDefinition } from './function.js';
import type { Relation } from './relation.js';

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly origin?: Origin;
}

export interface Literal extends Node<'literal'> {
  readonly type: DataType;
  readonly value: Value;
}

/** `DATE '…'` and its kin, whose value may depend on the session's zone. `timestamp` is plain `TIMESTAMP '…'`. */
export interface DatetimeLiteral extends Node<'datetimeLiteral'> {
  readonly typeName: 'date' | 'timestamp' | 'timestamp_ltz' | 'timestamp_ntz';
  readonly text: string;
}

/** A column, a field path, a lambda's parameter or a variable. */
export interface Attribute extends Node<'attribute'> {
  readonly parts: readonly string[];
  /** The DataFrame that `df.col()` took it from. */
  readonly frame?: Relation;
}

export interface Star extends Node<'star'> {
  /** The table or struct in `target.*`. Empty for a bare `*`. */
  readonly target: readonly string[];
  readonly except?: readonly (readonly string[])[];
  /** Only the columns whose whole name matches this Java regular expression. */
  readonly pattern?: string;
  readonly frame?: Relation;
}

/**
 * A function or an operator, under Spark Connect's name for it: `+`, `<=>`, `and`, `not`, `negative`, `in`, `isnull`,
 * `like`. CASE is `when(condition, value, …, otherwise)`.
 */
export interface FunctionCall extends Node<'call'> {
  readonly name: string;
  readonly args: readonly Expression[];
  /** Set when the function is not to be looked up by name: a `udf`, or a built-in one called from `functions`. */
  readonly definition?: FunctionDefinition;
  readonly distinct?: boolean;
  readonly ignoreNulls?: boolean;
  readonly filter?: Expression;
  readonly withinGroup?: readonly SortOrder[];
}

export interface NamedArgument extends Node<'namedArgument'> {
  readonly name: string;
  readonly child: Expression;
}

export interface Alias extends Node<'alias'> {
  readonly child: Expression;
  /** More than one only for a generator. */
  readonly names: readonly string[];
  /** Set if the syntax gave the name, and no one wrote it. */
  readonly implied?: boolean;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export interface Cast extends Node<'cast'> {
  readonly child: Expression;
  readonly type: DataType;
  /** The DDL text that a Column's method was given. It is read again if the session gives TIMESTAMP another meaning. */
  readonly typeText?: string;
  readonly orNull?: boolean;
}

/** `child[key]` and `child.key`. */
export interface Extract extends Node<'extract'> {
  readonly child: Expression;
  readonly key: Expression;
}

/** `withField`, or `dropFields` when there is no value. */
export interface UpdateField extends Node<'updateField'> {
  readonly child: Expression;
  readonly path: readonly string[];
  readonly value?: Expression;
}

export interface SortOrder extends Node<'sortOrder'> {
  readonly child: Expression;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

/** An offset is signed: `2 PRECEDING` is `negative(2)`. */
export type FrameBoundary = 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' | Expression;

export interface WindowFrame {
  readonly unit: 'rows' | 'range';
  readonly lower: FrameBoundary;
  readonly upper: FrameBoundary;
}

export interface WindowDefinition {
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortOrder[];
  readonly frame?: WindowFrame;
}

export interface Over extends Node<'over'> {
  readonly child: Expression;
  /** A string names a window of the query's WINDOW clause. */
  readonly window: WindowDefinition | string;
}

export interface Lambda extends Node<'lambda'> {
  readonly parameters: readonly string[];
  readonly body: Expression;
}

export interface Subquery extends Node<'subquery'> {
  readonly form: 'scalar' | 'exists' | 'in';
  readonly query: Relation;
  /** What `IN` looks for: one expression for each column of the query. */
  readonly values?: readonly Expression[];
}

/** The text given to `expr()`. It is parsed where the query runs. */
export interface SqlText extends Node<'sqlText'> {
  readonly sql: string;
}

/** `IDENTIFIER(name)`, or with arguments `IDENTIFIER(name)(…)`. */
export interface ComputedName extends Node<'computedName'> {
  readonly name: Expression;
  readonly args?: readonly Expression[];
}

/** An analyzed expression inside a new tree, as a rewrite receives its arguments. */
export interface Analyzed extends Node<'analyzed'> {
  readonly bound: Bound;
}

/** The body of a SQL function, which sees the function's arguments under its parameters' names. */
export interface Let extends Node<'let'> {
  readonly bindings: ReadonlyMap<string, Expression>;
  /** What the function's own name meant before it. In the body it still does, so that no function calls itself. */
  readonly replaced: { readonly key: string; readonly definition?: FunctionDefinition };
  readonly body: Expression;
}

export type Expression =
  | Let
  | Literal
  | DatetimeLiteral
  | Attribute
  | Star
  | FunctionCall
  | NamedArgument
  | Alias
  | Cast
  | Extract
  | UpdateField
  | SortOrder
  | Over
  | Lambda
  | Subquery
  | SqlText
  | ComputedName
  | Analyzed;

export function literalOf(type: DataType, value: Value): Literal {
  return { kind: 'literal', type, value };
}

export function callOf(name: string, ...args: Expression[]): FunctionCall {
  return { kind: 'call', name, args };
}

export function analyzed(bound: Bound): Analyzed {
  return { kind: 'analyzed', bound };
}

/** An expression as a sort key: ascending, NULLs first, unless it says otherwise. */
export function sortOrderOf(expression: Expression): SortOrder {
  if (expression.kind === 'sortOrder') return expression;
  return { kind: 'sortOrder', child: expression, ascending: true, nullsFirst: true };
}
