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
 * @example sql`SELECT nvl(NULL, 'unknown')` // unknown
 */
export const nvl = rewrite({
  args: [ANY, ANY],
  returns: ruled<FirstPresent>(),
  into: ([value, fallback]) => coalesce(value, fallback),
});

/**
 * Another name for {@link nvl}.
 * @example sql`SELECT ifnull(NULL, 0)` // 0
 */
export const ifnull = synonym(nvl);

/**
 * `present` if `value` is not NULL, otherwise `absent`.
 * @example sql`SELECT nvl2(NULL, 'set', 'unset')` // unset
 */
export const nvl2 = rewrite({
  args: [ANY, ANY, ANY],
  returns: ruled<Argument<1> | Argument<2>>(),
  into: ([value, present, absent]) => when(value.isNotNull(), present).otherwise(absent),
});

/**
 * `value`, or NULL if it equals `sentinel`.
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
 * @example sql`SELECT 10 / nullifzero(0)` // NULL
 */
export const nullifzero = rewrite({
  args: [ANY],
  returns: ruled<OrNull<Argument<0>>>(),
  into: ([value]) => nullif(value, lit(0)),
});

/**
 * `value`, or zero if it is NULL.
 * @example sql`SELECT zeroifnull(NULL)` // 0
 */
export const zeroifnull = rewrite({
  args: [ANY],
  returns: ruled<NotNull<Argument<0>>>(),
  into: ([value]) => coalesce(value, lit(0)),
});
