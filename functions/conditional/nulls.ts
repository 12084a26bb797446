import type { Bound } from '../../lib/plan/bound.js';
import {
  ANY,
  type Argument,
  type Call,
  type FirstPresent,
  type NotNull,
  type OrNull,
  rewrite,
  ruled,
  synonym,
  toCommonType,
} from '../define/index.js';
import { lit } from '../helpers/columns.js';
import { when } from './branches.js';

function firstPresent({ args }: Call): Bound {
  return { kind: 'coalesce', type: args[0].type, nullable: args.every((arg) => arg.nullable), text: '', args };
}

/**
 * The first of its arguments that is not NULL. Those after it are not evaluated.
 * @param ...values One or more values, in the order of preference.
 * @returns The common type of the values.
 * @nulls The result is NULL only if every value is.
 * @see when, isnull, nanvl
 * @example fromColumns({ mobile: [null, '555-01'], home: ['555-77', '555-78'] })
 *   .select(F.coalesce('mobile', 'home')) // 555-77; 555-01
 * @example sql`SELECT coalesce(NULL, 7, 1 DIV 0)` // 7
 */
export const coalesce = rewrite({
  args: [ANY],
  rest: ANY,
  coerce: toCommonType,
  returns: ruled<FirstPresent>(),
  into: (_, call) => firstPresent(call),
});

/**
 * `value`, or `fallback` if it is NULL.
 * @param value The value to prefer.
 * @param fallback What stands in for a NULL.
 * @returns The common type of the two.
 * @nulls The result is NULL only if both are.
 * @example fromColumns({ town: ['Oslo', null] }).select(F.nvl('town', lit('unknown'))) // Oslo; unknown
 * @example sql`SELECT nvl(NULL, 'unknown')` // unknown
 */
export const nvl = rewrite({
  args: [ANY, ANY],
  returns: ruled<FirstPresent>(),
  into: ([value, fallback]) => coalesce(value, fallback),
});

/**
 * Another name for {@link nvl}.
 * @example fromColumns({ town: ['Oslo', null] }).select(F.ifnull('town', lit('unknown'))) // Oslo; unknown
 * @example sql`SELECT ifnull(NULL, 0)` // 0
 */
export const ifnull = synonym(nvl);

/**
 * `present` if `value` is not NULL, otherwise `absent`.
 * @param value The value to test.
 * @param present The result where it is not NULL.
 * @param absent The result where it is NULL.
 * @returns The common type of the two results.
 * @example fromColumns({ paid: ['2031-08-17', null] })
 *   .select(F.nvl2('paid', lit('closed'), lit('open'))) // closed; open
 * @example sql`SELECT nvl2(NULL, 'set', 'unset')` // unset
 */
export const nvl2 = rewrite({
  args: [ANY, ANY, ANY],
  returns: ruled<Argument<1> | Argument<2>>(),
  into: ([value, present, absent]) => when(value.isNotNull(), present).otherwise(absent),
});

/**
 * `value`, or NULL if it equals `sentinel`.
 * @param value The value to test.
 * @param sentinel The value that stands for a missing one.
 * @returns The type of `value`.
 * @nulls A NULL `sentinel` equals nothing, so `value` is kept.
 * @example fromColumns({ age: [36, -1] }).select(F.nullif('age', -1)) // 36; NULL
 * @example sql`SELECT nullif(-1, -1)` // NULL
 */
export const nullif = rewrite({
  args: [ANY, ANY],
  returns: ruled<OrNull<Argument<0>>>(),
  repeatsFirst: true,
  into: ([value, sentinel]) => when(value.equalTo(sentinel), null).otherwise(value),
});

/**
 * `value`, or NULL if it is zero.
 * @param value A number.
 * @returns The type of `value`.
 * @see try_divide
 * @example fromColumns({ stock: [4, 0] }).select(F.nullifzero('stock')) // 4; NULL
 * @example sql`SELECT 10 / nullifzero(0)` // NULL
 */
export const nullifzero = rewrite({
  args: [ANY],
  returns: ruled<OrNull<Argument<0>>>(),
  into: ([value]) => nullif(value, lit(0)),
});

/**
 * `value`, or zero if it is NULL.
 * @param value A number.
 * @returns The common type of `value` and INT.
 * @example fromColumns({ stock: [4, null] }).select(F.zeroifnull('stock')) // 4; 0
 * @example sql`SELECT zeroifnull(NULL)` // 0
 */
export const zeroifnull = rewrite({
  args: [ANY],
  returns: ruled<NotNull<Argument<0>>>(),
  into: ([value]) => coalesce(value, lit(0)),
});
