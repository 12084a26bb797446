import { notOrderable } from '../../lib/errors/arguments.js';
import { operandsDiffer, wrongOperandType } from '../../lib/errors/numeric.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { evaluateConstant } from '../../lib/expression/interpret.js';
import { castTo, connect, constant, invoke } from '../../lib/plan/bound-nodes.js';
import { isFoldable } from '../../lib/plan/bound-tree.js';
import type { Bound } from '../../lib/plan/bound.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { keyFor } from '../../lib/values/ordering.js';
import {
  ANY,
  BOOLEAN,
  type Call,
  DOUBLE,
  type DataType,
  FLOAT,
  type Value,
  defineOperation,
  literal,
  oneOf,
  orNull,
  rewrite,
  sameShape,
  scalar,
  toCommonType,
} from '../define/index.js';
import { compared } from './bind-comparison.js';

function bindConnective(kind: 'and' | 'or', { args, types, settings }: Call): Bound {
  const readable = (name: string): boolean =>
    name === 'void' || (name === 'string' && settings.ansi && types.some((type) => type.kind === 'boolean'));
  const wrong = types.find((type) => type.kind !== 'boolean' && !readable(type.kind));
  if (!wrong)
    return connect(
      kind,
      args.map((arg) => castTo(arg, BOOLEAN, settings)),
    );
  throw types.every((type) => type.kind === wrong.kind)
    ? wrongOperandType(kind.toUpperCase(), 'BOOLEAN', wrong)
    : operandsDiffer(kind.toUpperCase(), types[0], types[1]);
}

const connective = {
  args: [ANY, ANY],
  rest: ANY,
  returns: BOOLEAN,
  display: (args: readonly string[], { name }: Call) =>
    args.reduce((left, right) => `(${left} ${name.toUpperCase()} ${right})`),
} as const;

/**
 * False if any condition is false, otherwise NULL if any is NULL, otherwise true. It stops at the first false one.
 * @example sql`SELECT NULL AND false` // false
 */
export const and = rewrite({ ...connective, into: (_, call) => bindConnective('and', call) });

/**
 * True if any condition is true, otherwise NULL if any is NULL, otherwise false. It stops at the first true one.
 * @example sql`SELECT NULL OR true` // true
 */
export const or = rewrite({ ...connective, into: (_, call) => bindConnective('or', call) });

/**
 * The opposite of a condition.
 * @example sql`SELECT NOT (1 > 2)` // true
 */
export const not = scalar({
  args: [BOOLEAN],
  cannotFail: true,
  returns: BOOLEAN,
  display: ([value]) => `(NOT ${value})`,
  kernel: (value) => !value,
});

/**
 * Whether a value is NULL.
 * @example sql`SELECT isnull(nullif(1, 1))` // true
 */
export const isnull = scalar({
  args: [orNull(ANY)],
  cannotFail: true,
  returns: BOOLEAN,
  nullable: false,
  display: ([value]) => `(${value} IS NULL)`,
  kernel: (value) => value === null,
});

/**
 * Whether a value is not NULL.
 * @example sql`SELECT isnotnull('')` // true
 */
export const isnotnull = scalar({
  args: [orNull(ANY)],
  cannotFail: true,
  returns: BOOLEAN,
  nullable: false,
  display: ([value]) => `(${value} IS NOT NULL)`,
  kernel: (value) => value !== null,
});

/**
 * Whether a number is NaN. NULL is not.
 * @example sql`SELECT isnan(sqrt(-1))` // true
 */
export const isnan = scalar({
  args: [orNull(oneOf(DOUBLE, FLOAT))],
  returns: BOOLEAN,
  nullable: false,
  kernel: (value) => Number.isNaN(value),
});

/**
 * Whether two values are equal or both NULL: the `<=>` operator.
 * @example sql`SELECT equal_null(NULL, 3)` // false
 */
export const equal_null = rewrite({
  args: [ANY, ANY],
  returns: BOOLEAN,
  nullable: false,
  into: ([left, right]) => left.eqNullSafe(right),
});

/**
 * Whether `value` is at least `lower` and at most `upper`.
 * @example sql`SELECT 5 BETWEEN 1 AND 5` // true
 */
export const between = rewrite({
  args: [ANY, literal(ANY), literal(ANY)],
  returns: BOOLEAN,
  repeatsFirst: true,
  into: ([value, lower, upper]) => value.geq(lower).and(value.leq(upper)),
});

/** Nothing if an item varies by row, or fails: a row that matches an earlier item never gets to that one. */
function valuesOf(list: readonly Bound[]): Value[] | null {
  return list.every(isFoldable) ? nullOnError(() => list.map(evaluateConstant))() : null;
}

const IN_LIST = defineOperation('in', (type: DataType, values: readonly Value[]) => {
  const keyOf = keyFor(type);
  const keys = new Set(values.map(keyOf));
  const absent = keys.has(null) ? null : false;
  return (sought: Value) => keys.has(keyOf(sought)) || absent;
});

function bindMembership({ args: [value, ...list], types: [type] }: Call): Bound {
  if (!isOrderable(type)) throw notOrderable('IN', type);
  if (list.length === 0) return constant(BOOLEAN, false);
  const values = valuesOf(list);
  if (!values)
    return connect(
      'or',
      list.map((item) => compared('=', [value, item], type)),
    );
  return invoke('in', BOOLEAN, [value], IN_LIST(type, values), {
    nullable: value.nullable || list.some((item) => item.nullable),
    cannotFail: true,
    among: values,
  });
}

/**
 * Whether the first value equals any of the others. If it equals none and one of them is NULL, the result is NULL.
 * @example sql`SELECT 3 IN (1, 2, NULL)` // NULL
 */
const isIn = rewrite({
  args: [ANY],
  rest: literal(ANY),
  coerce: (call) => (call.types.every((type) => sameShape(type, call.types[0])) ? [] : toCommonType(call)),
  returns: BOOLEAN,
  display: ([value, ...list]) => `(${value} IN (${list.join(', ')}))`,
  into: (_, call) => bindMembership(call),
});

export { isIn as in };
