// A definition's parameters: a data type or a class of them, wrapped in any of the modifiers below.
import type { Expression } from '../../lib/plan/expression.js';
import type { DataType } from '../../lib/types/data-type.js';
import { ANY, type Expectation, type TypeClass } from '../../lib/types/type-class.js';
import type { HeldAs, Value } from '../../lib/values/value.js';
import type { Call } from './call.js';

/** The arguments of a fluent function that stand for themselves: a bare string there is text, not a column's name. */
export interface LiteralInput {
  readonly literal: true;
}

/** A lambda over Columns. `Rules` are the value rules of its parameters. */
export interface LambdaInput<Rules extends readonly unknown[]> {
  readonly lambda: Rules;
}

/** A Column, or a JS value of the type `Js` that the parameter converts itself. */
export interface ConvertedInput<Js> {
  readonly converted: Js;
}

/** A Column, a column's name, or any other value as a literal. */
export interface ColumnInput {
  readonly column: true;
}

interface LambdaParameter {
  readonly type: DataType;
  readonly nullable: boolean;
}

/**
 * @typeParam Held What the kernel receives.
 * @typeParam Input What the fluent function accepts.
 */
export interface Parameter<Held = unknown, Input = unknown, Optional extends boolean = boolean> {
  readonly kind: 'parameter';
  readonly expected: Expectation;
  readonly optional: Optional;
  readonly fallback?: Value;
  readonly fallbackType?: DataType;
  readonly exact?: boolean;
  readonly takesNull?: boolean;
  readonly constant?: boolean;
  readonly literal?: boolean;
  readonly compile?: (value: never, call: Call) => unknown;
  /** `compile` never fails: for a value that it does not know, it gives NULL. */
  readonly compilesAny?: boolean;
  readonly lambda?: (call: Call, arity: number) => readonly LambdaParameter[];
  readonly fromJs?: (value: never) => Expression;
  readonly typing?: { readonly held: Held; readonly input: Input };
}

export type ParameterLike = Expectation | Parameter;

export type HeldBy<P> =
  P extends Parameter<infer Held>
    ? Held
    : P extends TypeClass<infer Held>
      ? Held
      : P extends DataType
        ? HeldAs[P['kind']]
        : never;
export type InputOf<P> = P extends Parameter<unknown, infer Input> ? Input : ColumnInput;
export type IsOptional<P> = P extends Parameter<unknown, unknown, true> ? true : false;

type Same<P> = Parameter<HeldBy<P>, InputOf<P>, IsOptional<P>>;

export function parameterOf(like: ParameterLike): Parameter {
  return like.kind === 'parameter' ? like : { kind: 'parameter', expected: like, optional: false };
}

function modify<Result extends Parameter>(like: ParameterLike, changes: Partial<Parameter>): Result {
  return { ...parameterOf(like), ...changes } as Result;
}

/** May be left out, and then the kernel gets `undefined`. */
export function optional<P extends ParameterLike>(inner: P): Parameter<HeldBy<P> | undefined, InputOf<P>, true> {
  return modify(inner, { optional: true });
}

/** May be left out, and then has a value that the column's name shows, as in `round(x, 0)`. */
export function withDefault<P extends ParameterLike>(
  inner: P,
  fallback: Value,
  fallbackType?: DataType,
): Parameter<HeldBy<P>, InputOf<P>, true> {
  return modify(inner, { optional: true, fallback, fallbackType });
}

/** In the fluent function, a bare string is text, where otherwise it would name a column. */
export function literal<P extends ParameterLike>(inner: P): Parameter<HeldBy<P>, LiteralInput, IsOptional<P>> {
  return modify(inner, { literal: true });
}

/** In the fluent function, whatever is not a Column goes through `fromJs`: an object of options, a schema. */
export function converted<P extends ParameterLike, Js>(
  inner: P,
  fromJs: (value: Js) => Expression,
): Parameter<HeldBy<P>, ConvertedInput<Js>, IsOptional<P>> {
  return modify(inner, { fromJs });
}

/** Must be the same for all rows, so that `call.constant()` gives it. */
export function constant<P extends ParameterLike>(inner: P): Same<P> {
  return modify(inner, { constant: true });
}

/** Takes no implicit cast, except of an untyped NULL. */
export function exactly<P extends ParameterLike>(inner: P): Same<P> {
  return modify(inner, { exact: true });
}

/** The kernel is called with a NULL here too, where otherwise the result would be NULL. */
export function orNull<P extends ParameterLike>(inner: P): Parameter<HeldBy<P> | null, InputOf<P>, IsOptional<P>> {
  return modify(inner, { takesNull: true });
}

/** The kernel gets the value compiled, as a pattern or a path: once if it is constant, else through a cache. */
export function compiled<P extends ParameterLike, Compiled>(
  inner: P,
  compile: (value: NonNullable<HeldBy<P>>, call: Call) => Compiled,
  more?: Pick<Parameter, 'compilesAny'>,
): Parameter<Compiled | Extract<HeldBy<P>, null | undefined>, InputOf<P>, IsOptional<P>> {
  return modify(inner, { compile, ...more });
}

/**
 * A lambda. Its body is cast to `returns`.
 * @param parameters The types that it is called with, given the arguments before it and how many it declares.
 */
export function lambda<Rules extends readonly unknown[]>(
  parameters: NonNullable<Parameter['lambda']>,
  returns: Expectation = ANY,
): Parameter<(...values: Value[]) => Value, LambdaInput<Rules>, false> {
  return modify(returns, { lambda: parameters });
}
