// Makers of analyzed expressions.
import { resultGuard } from '../limits.js';
import type { Settings } from '../settings.js';
import { BOOLEAN, type DataType } from '../types/data-type.js';
import { innerTypes, sameType } from '../types/predicates.js';
import { sqlName } from '../types/type-text.js';
import { type CastMode, castMayGiveNull, castResultType } from '../types/casts.js';
import { castKernel } from '../values/cast/cast.js';
import type { Value } from '../values/value.js';
import type { AggregateCall, Bound, BoundLambda, BoundOrder, Constant, Invoke, Lazy, Reference } from './bound.js';
import type { CallSite, Kernel } from './function.js';
import { literalText } from './literal-text.js';

let lastId = 0;

export function constant(type: DataType, value: Value, text = literalText(type, value)): Constant {
  return { kind: 'constant', type, value, nullable: value === null, text, args: [] };
}

/** A new column, described like `like`. */
export function newColumn({ type, nullable, text }: Pick<Bound, 'type' | 'nullable' | 'text'>): Reference {
  return { kind: 'reference', id: ++lastId, type, nullable, text, args: [] };
}

export function invoke(
  name: string,
  type: DataType,
  args: readonly Bound[],
  kernel: Kernel,
  more: Partial<Pick<Invoke, 'nullable' | 'text' | 'takesNull' | 'volatile' | 'guard' | 'recipe'>> = {},
): Invoke {
  const text = more.text ?? `${name}(${args.map((arg) => arg.text).join(', ')})`;
  return { kind: 'invoke', name, type, args, kernel, nullable: args.some((arg) => arg.nullable), ...more, text };
}

/** AND or OR of one or more conditions. */
export function connect(kind: 'and' | 'or', conditions: readonly Bound[]): Bound {
  if (conditions.length === 1) return conditions[0];
  const text = conditions.map((arg) => arg.text).reduce((left, right) => `(${left} ${kind.toUpperCase()} ${right})`);
  const args = conditions.flatMap((arg) => (arg.kind === kind ? arg.args : [arg]));
  return { kind, type: BOOLEAN, nullable: args.some((arg) => arg.nullable), text, args } satisfies Lazy;
}

/** A cast that the user did not write, and that column names therefore do not show. It fails if none exists. */
export function castTo(child: Bound, type: DataType, settings: Settings, mode?: CastMode): Bound {
  if (sameType(child.type, type))
    return innerTypes(type).length > 0 && type !== child.type ? { ...child, type } : child;
  mode ??= settings.ansi ? 'ansi' : 'legacy';
  const kernel = castKernel(child.type, type, mode, settings.zone);
  return invoke(mode === 'try' ? 'try_cast' : 'cast', castResultType(child.type, type, mode), [child], kernel, {
    text: child.text,
    recipe: { made: kernel, from: child.type, type, settings, mode },
    guard: innerTypes(child.type).length > 0 ? resultGuard(type, 'a cast', settings) : undefined,
    nullable: child.nullable || castMayGiveNull(child.type, type, mode),
  });
}

/** A cast that the user wrote. */
export function explicitCast(child: Bound, type: DataType, settings: Settings, orNull = false): Bound {
  const cast = castTo(child, type, settings, orNull ? 'try' : undefined);
  const text = ['array', 'map', 'struct'].includes(type.kind)
    ? child.text
    : `${orNull ? 'TRY_CAST' : 'CAST'}(${child.text} AS ${sqlName(type)})`;
  return { ...cast, text, nullable: cast.nullable || orNull };
}

export function orderText({ key, ascending, nullsFirst }: BoundOrder): string {
  return `${key.text} ${ascending ? 'ASC' : 'DESC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
}

/** A lambda of one parameter, which is described like `like`. */
export function lambdaOf(
  like: Pick<Bound, 'type' | 'nullable' | 'text'>,
  bodyOf: (parameter: Reference) => Bound,
): BoundLambda {
  const parameter = newColumn(like);
  const body = bodyOf(parameter);
  return {
    kind: 'lambda',
    type: body.type,
    nullable: body.nullable,
    text: body.text,
    args: [body],
    parameters: [parameter.id],
  };
}

/** An expression that may use `value` many times, and evaluates it once. */
export function evaluatedOnce(value: Bound, bodyOf: (value: Reference) => Bound): Bound {
  const lambda = lambdaOf(value, bodyOf);
  const kernel = (given: Value, apply: (value: Value) => Value): Value => apply(given);
  return invoke('with', lambda.type, [value, lambda], kernel, { nullable: lambda.nullable, takesNull: [true] });
}

/** The function that a node runs. */
export const madeOf = (node: Invoke | AggregateCall): unknown =>
  node.kind === 'invoke' ? node.kernel : node.createAccumulator;

/** Notes on each node that a built-in function made the call that did. */
export function withRecipes(made: Bound, site: CallSite): Bound {
  const given = new Set<unknown>(site.args);
  function note(node: Bound, path: readonly number[]): Bound {
    if (given.has(node) || (node.args.length === 0 && node.kind !== 'invoke' && node.kind !== 'aggregate')) return node;
    const isApplied = node.kind === 'invoke' || node.kind === 'aggregate';
    if (isApplied && node.recipe && 'site' in node.recipe) return node;
    const args = node.args.map((arg, index) => note(arg, [...path, index]));
    return isApplied ? { ...node, args, recipe: node.recipe ?? { made: madeOf(node), site, path } } : { ...node, args };
  }
  return note(made, []);
}
