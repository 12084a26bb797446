// The functions that pick among numbers, or place one.
import { noCommonType, notOrderable, unexpectedInputType } from '../../lib/errors/arguments.js';
import type { Kernel } from '../../lib/plan/function.js';
import { mergeAll, widerWithoutText } from '../../lib/types/coercion.js';
import { isOrderable } from '../../lib/types/predicates.js';
import { MAX_LONG, add } from '../../lib/values/exact.js';
import { longOfDouble } from '../../lib/values/number/integers.js';
import { comparatorFor } from '../../lib/values/ordering.js';
import { when } from '../conditional/branches.js';
import {
  ANY,
  BIGINT,
  type Call,
  DAY_TO_SECOND,
  DOUBLE,
  type DataType,
  type Exact,
  FLOAT,
  type FirstPresent,
  type Value,
  YEAR_TO_MONTH,
  computed,
  oneOf,
  orNull,
  rewrite,
  sameAs,
  scalar,
  synonym,
} from '../define/index.js';

const MEASURE = oneOf(DOUBLE, YEAR_TO_MONTH, DAY_TO_SECOND);

const extreme = {
  args: [orNull(ANY), orNull(ANY)],
  rest: orNull(ANY),
  coerce({ name, types, settings }: Call): DataType[] {
    const common = mergeAll(types, (left, right) => widerWithoutText(left, right, settings.ansi));
    if (!common) throw noCommonType(name, types);
    if (!isOrderable(common)) throw notOrderable(name, common);
    return types.map(() => common);
  },
  returns: computed<FirstPresent>(({ types }) => types[0]),
  nullable: ({ args }: Call) => args.every((arg) => arg.nullable),
} as const;

function extremeKernel({ types }: Call, sign: 1 | -1): Kernel {
  const compare = comparatorFor(types[0]);
  const better = (best: Value, value: Value): Value =>
    value !== null && (best === null || sign * compare(value, best) > 0) ? value : best;
  return types.length === 2 ? better : (...values: Value[]) => values.reduce(better);
}

/**
 * The greatest of several values in one row.
 * @param ...values Two or more values that have an order.
 * @returns The common type of the values.
 * @nulls NULLs are left out. The result is NULL only if every value is.
 * @example fromColumns({ spring: [4, 9, null], autumn: [7, 2, 5] }).select(F.greatest('spring', 'autumn')) // 7; 9; 5
 * @example sql`SELECT greatest(4, NULL, 11)` // 11
 */
export const greatest = scalar({ ...extreme, prepare: (call) => extremeKernel(call, 1) });

/**
 * The least of several values in one row.
 * @param ...values Two or more values that have an order.
 * @returns The common type of the values.
 * @nulls NULLs are left out. The result is NULL only if every value is.
 * @example fromColumns({ spring: [4, 9, null], autumn: [7, 2, 5] }).select(F.least('spring', 'autumn')) // 4; 2; 5
 * @example sql`SELECT least('pear', NULL, 'fig')` // fig
 */
export const least = scalar({ ...extreme, prepare: (call) => extremeKernel(call, -1) });

/**
 * `value`, or `fallback` if it is NaN.
 * @param value The number to prefer.
 * @param fallback What stands in for NaN.
 * @returns FLOAT if both are, and otherwise DOUBLE.
 * @nulls A NULL `value` stays NULL. A NULL `fallback` matters only where `value` is NaN.
 * @example fromColumns({ ratio: [0.5, NaN, null] }).select(F.nanvl('ratio', 0)) // 0.5; 0.0; NULL
 * @example sql`SELECT nanvl(sqrt(-1), 0)` // 0.0
 */
export const nanvl = rewrite({
  args: [oneOf(DOUBLE, FLOAT), oneOf(DOUBLE, FLOAT)],
  coerce: ({ types }) =>
    types[0].kind === 'float' && ['float', 'void'].includes(types[1].kind)
      ? [FLOAT, FLOAT]
      : types.map(({ kind }) => (kind === 'float' ? DOUBLE : undefined)),
  returns: sameAs(0),
  into: ([value, fallback]) => when(value.isNaN(), fallback).otherwise(value),
});

/**
 * -1.0, 0.0 or 1.0, as a number or an interval is negative, zero or positive.
 * @param value The number or interval.
 * @example fromColumns({ change: [12, 0, -3] }).select(F.signum('change')) // 1.0; 0.0; -1.0
 * @example sql`SELECT signum(-0.3)` // -1.0
 */
export const signum = scalar({
  args: [MEASURE],
  returns: DOUBLE,
  nullable: true,
  display: ([value], { name }) => `${name === 'sign' ? name : 'SIGNUM'}(${value})`,
  kernel: (value) => Math.sign(Number(value)),
});

/**
 * Another name for {@link signum}.
 * @example fromColumns({ change: [12, 0, -3] }).select(F.sign('change')) // 1.0; 0.0; -1.0
 * @example sql`SELECT sign(12)` // 1.0
 */
export const sign = synonym(signum);

/**
 * Which of several equal buckets holds a value, counted from 1. Before them it is 0, and past them `count` + 1.
 * @param value The number or interval to place.
 * @param start Where the first bucket begins.
 * @param end Where the last one ends.
 * @param count The number of buckets.
 * @nulls The result is NULL too if `count` is not positive, or `start` equals `end`.
 * @example fromColumns({ age: [7, 36, 104] }).select(F.width_bucket('age', 0, 100, 10)) // 1; 4; 11
 * @example sql`SELECT width_bucket(35, 0, 100, 10)` // 4
 */
export const width_bucket = scalar({
  args: [MEASURE, MEASURE, MEASURE, BIGINT],
  check({ name, args, types }) {
    const odd = types.findIndex(({ kind }, index) => index < 3 && kind !== types[0].kind);
    if (odd >= 0) throw unexpectedInputType(name, odd, "of the first one's type", args[odd]);
  },
  returns: BIGINT,
  nullable: true,
  kernel(given, from, to, count: Exact) {
    const [value, start, end] = [Number(given), Number(from), Number(to)];
    if (
      count <= 0 ||
      count === MAX_LONG ||
      Number.isNaN(value) ||
      start === end ||
      !Number.isFinite(start) ||
      !Number.isFinite(end)
    )
      return null;
    if (start < end ? value < start : value > start) return 0;
    if (start < end ? value >= end : value <= end) return add(count, 1);
    return add(longOfDouble((Number(count) * (value - start)) / (end - start)), 1);
  },
});
