// Makers of analyzed expressions.
import { vectorCast } from '../vector/cast.js';
import { resultGuard } from '../limits.js';
import type { Settings } from '../settings.js';
import { BOOLEAN, type DataType, STRING } from '../types/data-type.js';
import { containsType, innerTypes, isDatetime, isIntegral, sameType } from '../types/predicates.js';
import { sqlName } from '../types/type-text.js';
import { type CastMode, castMayGiveNull, castResultType } from '../types/casts.js';
import { castKernel } from '../values/cast/cast.js';
import { textOf } from '../values/cast/to-text.js';
import { specialDatetime } from '../values/datetime/iso-text.js';
import type { Exact, Value } from '../values/value.js';
import { isFoldable } from './bound-tree.js';
import type { AggregateCall, Bound, BoundLambda, BoundOrder, Constant, Invoke, Lazy, Reference } from './bound.js';
import type { Accumulator, Kernel } from './function.js';
import { literalText } from './literal-text.js';
import { type Operation, bindOperation, checked, defineOperation, fixedOperation } from './operation.js';

type DatetimeType = Extract<DataType, { kind: 'date' | 'timestamp' | 'timestamp_ntz' }>;

let lastId = 0;

export function constant(type: DataType, value: Value, text = literalText(type, value)): Constant {
  return { kind: 'constant', type, value, nullable: value === null, text, args: [] };
}

/** A new column, described like `like`. */
export function newColumn({ type, nullable, text }: Pick<Bound, 'type' | 'nullable' | 'text'>): Reference {
  return { kind: 'reference', id: ++lastId, type, nullable, text, args: [] };
}

/** Keeps new columns from taking the id of one that another thread made. */
export function reserveColumnId(id: number): void {
  lastId = Math.max(lastId, id);
}

export function invoke(
  name: string,
  type: DataType,
  args: readonly Bound[],
  operation: Operation<Kernel>,
  more: Partial<Omit<Invoke, 'kind' | 'name' | 'type' | 'args' | 'operation'>> = {},
): Invoke {
  const text = more.text ?? `${name}(${args.map((arg) => arg.text).join(', ')})`;
  return { kind: 'invoke', name, type, args, operation, nullable: args.some((arg) => arg.nullable), ...more, text };
}

/** An empty state for an aggregate's groups. */
export function createAccumulator({ operation }: AggregateCall): Accumulator {
  return bindOperation(operation)();
}

/** AND or OR of one or more conditions. */
export function connect(kind: 'and' | 'or', conditions: readonly Bound[]): Bound {
  if (conditions.length === 1) return conditions[0];
  const text = conditions.map((arg) => arg.text).reduce((left, right) => `(${left} ${kind.toUpperCase()} ${right})`);
  const args = conditions.flatMap((arg) => (arg.kind === kind ? arg.args : [arg]));
  return { kind, type: BOOLEAN, nullable: args.some((arg) => arg.nullable), text, args } satisfies Lazy;
}

const CAST = defineOperation(
  'cast',
  (from: DataType, to: DataType, mode: CastMode, settings: Settings) => {
    const isBracketed = to.kind === 'string' && settings.flag('spark.sql.legacy.castComplexTypesToString.enabled');
    return isBracketed && innerTypes(from).length > 0
      ? textOf(from, settings.zone, 'bracketed')
      : castKernel(from, to, mode, settings.zone);
  },
  (from, to, _, settings) => vectorCast(from, to, settings.zone),
);

/** A cast of constant text also takes words such as `today`. */
const CAST_OF_WORD = defineOperation(
  'cast of a word',
  (to: DatetimeType, mode: CastMode, { zone }: Settings, now: Exact) => {
    const cast = castKernel(STRING, to, mode, zone);
    return (text: string) => specialDatetime(text, to.kind, zone, now) ?? cast(text);
  },
);

function castOperation(child: Bound, type: DataType, mode: CastMode, settings: Settings): Operation<Kernel> {
  const mayBeWord = (): boolean =>
    child.kind === 'constant' ? /^\s*[a-z]/i.test(child.value as string) : isFoldable(child);
  return child.type.kind === 'string' && isDatetime(type) && settings.now !== undefined && mayBeWord()
    ? CAST_OF_WORD(type as DatetimeType, mode, settings, settings.now)
    : checked(CAST(child.type, type, mode, settings));
}

function isWidening(from: DataType, to: DataType): boolean {
  if (to.kind === 'decimal') return !castMayGiveNull(from, to, 'ansi');
  return isIntegral(from) && (to.kind === 'bigint' || to.kind === 'double');
}

/** A cast that the user did not write, and that column names therefore do not show. It fails if none exists. */
export function castTo(child: Bound, type: DataType, settings: Settings, mode?: CastMode): Bound {
  if (sameType(child.type, type))
    return innerTypes(type).length > 0 && type !== child.type ? { ...child, type } : child;
  mode ??= settings.ansi ? 'ansi' : 'legacy';
  const operation = castOperation(child, type, mode, settings);
  return invoke(mode === 'try' ? 'try_cast' : 'cast', castResultType(child.type, type, mode), [child], operation, {
    text: child.text,
    cannotFail: mode !== 'try' && isWidening(child.type, type),
    needsGuard: mode !== 'try' && child.type.kind === 'string',
    guard: innerTypes(child.type).length > 0 ? resultGuard(type, 'a cast', settings) : undefined,
    nullable: child.nullable || castMayGiveNull(child.type, type, mode),
  });
}

/** A cast that the user wrote. */
export function explicitCast(child: Bound, type: DataType, settings: Settings, orNull = false): Bound {
  const cast = castTo(child, type, settings, orNull ? 'try' : undefined);
  const nullable = cast.nullable || orNull;
  if (innerTypes(type).length > 0 || type.kind === 'struct') return { ...cast, text: child.text, nullable };
  const isNull = child.kind === 'constant' && child.value === null;
  const keepsText = !isNull && containsType(child.type, ({ kind }) => kind === 'string');
  return {
    ...cast,
    text: `${orNull ? 'TRY_CAST' : 'CAST'}(${child.text} AS ${sqlName(type)})`,
    nullable,
    collationStrength: cast.collationStrength ?? (keepsText ? 'implicit' : undefined),
  };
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

const APPLY = fixedOperation('apply', (given: Value, apply: (value: Value) => Value): Value => apply(given));

/** An expression that may use `value` many times, and evaluates it once. */
export function evaluatedOnce(value: Bound, bodyOf: (value: Reference) => Bound): Bound {
  const lambda = lambdaOf(value, bodyOf);
  return invoke('with', lambda.type, [value, lambda], APPLY, { nullable: lambda.nullable, takesNull: [true] });
}
