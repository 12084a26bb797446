import { notOrderable } from '../../lib/errors/arguments.js';
import { operandsDiffer, wrongOperandType } from '../../lib/errors/numeric.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { evaluateConstant } from '../../lib/expression/interpret.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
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
 * Whether all the conditions are true. It stops at the first false one.
 * @param ...conditions Two or more conditions.
 * @nulls A false condition wins over a NULL. Otherwise a NULL gives NULL.
 * @sql left AND right
 * @example fromColumns({ paid: [true, true, false], sent: [true, null, null] })
 *   .select(F.and('paid', 'sent')) // true; NULL; false
 * @example sql`SELECT NULL AND false` // false
 */
export const and = rewrite({ ...connective, into: (_, call) => bindConnective('and', call) });

/**
 * Whether any of the conditions is true. It stops at the first true one.
 * @param ...conditions Two or more conditions.
 * @nulls A true condition wins over a NULL. Otherwise a NULL gives NULL.
 * @sql left OR right
 * @example fromColumns({ paid: [true, true, false], sent: [true, null, null] })
 *   .select(F.or('paid', 'sent')) // true; true; NULL
 * @example sql`SELECT NULL OR true` // true
 */
export const or = rewrite({ ...connective, into: (_, call) => bindConnective('or', call) });

/**
 * The opposite of a condition.
 * @param condition The condition.
 * @sql NOT condition
 * @example fromColumns({ paid: [true, false, null] }).select(F.not('paid')) // false; true; NULL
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
 * @param value Any value.
 * @nulls The result is never NULL.
 * @sql isnull(value)
 * @sql value IS NULL
 * @see coalesce
 * @example fromColumns({ town: ['Oslo', null] }).select(F.isnull('town')) // false; true
 * @example sql`SELECT isnull(nullif(1, 1))` // true
 */
export const isnull = scalar({
  args: [orNull(ANY)],
  cannotFail: true,
  returns: BOOLEAN,
  nullable: false,
  display: ([value]) => `(${value} IS NULL)`,
  kernel: (value) => value === null,
  vectorized: () => kernels().nullTest(true),
});

/**
 * Whether a value is not NULL.
 * @param value Any value.
 * @nulls The result is never NULL.
 * @sql isnotnull(value)
 * @sql value IS NOT NULL
 * @see coalesce
 * @example fromColumns({ town: ['Oslo', null] }).select(F.isnotnull('town')) // true; false
 * @example sql`SELECT isnotnull('')` // true
 */
export const isnotnull = scalar({
  args: [orNull(ANY)],
  cannotFail: true,
  returns: BOOLEAN,
  nullable: false,
  display: ([value]) => `(${value} IS NOT NULL)`,
  kernel: (value) => value !== null,
  vectorized: () => kernels().nullTest(false),
});

/**
 * Whether a number is NaN.
 * @param value The number.
 * @nulls NULL gives false.
 * @see nanvl
 * @example fromColumns({ ratio: [0.5, NaN, null] }).select(F.isnan('ratio')) // false; true; false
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
 * @param left One value.
 * @param right The other.
 * @nulls The result is never NULL.
 * @sql equal_null(left, right)
 * @sql left <=> right
 * @example fromColumns({ before: [1, null, null], after: [1, 2, null] })
 *   .select(F.equal_null('before', 'after')) // true; false; true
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
 * @param value The value to test.
 * @param lower The least that passes.
 * @param upper The greatest that passes.
 * @nulls A NULL bound gives NULL, unless `value` lies outside the other.
 * @sql value [NOT] BETWEEN lower AND upper
 * @example fromColumns({ age: [17, 18, 65] }).select(F.between('age', 18, 65)) // false; true; true
 * @example sql`SELECT 5 BETWEEN 1 AND 5` // true
 */
export const between = rewrite({
  args: [ANY, literal(ANY), literal(ANY)],
  returns: BOOLEAN,
  repeatsFirst: true,
  nullable: 'byArguments',
  into: ([value, lower, upper]) => value.geq(lower).and(value.leq(upper)),
});

/** Nothing if an item varies by row, or fails: a row that matches an earlier item never gets to that one. */
function valuesOf(list: readonly Bound[]): Value[] | null {
  return list.every(isFoldable) ? nullOnError(() => list.map(evaluateConstant))() : null;
}

const IN_LIST = defineOperation(
  'in',
  (type: DataType, values: readonly Value[]) => {
    const keyOf = keyFor(type);
    const keys = new Set(values.map(keyOf));
    const absent = keys.has(null) ? null : false;
    return (sought: Value) => keys.has(keyOf(sought)) || absent;
  },
  (...details) => kernels().vectorMembership(...details),
);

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
 * Whether a value equals any of some others.
 * @param value The value to look for.
 * @param ...choices The values to compare it with.
 * @nulls The result is NULL if `value` is, or if it equals no choice and one of them is NULL.
 * @sql value [NOT] IN (choices...)
 * @see array_contains
 * @example fromColumns({ town: ['Oslo', 'Bath'] }).select(F.in('town', lit('Oslo'), lit('Voss'))) // true; false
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
