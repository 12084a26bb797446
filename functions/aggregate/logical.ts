import { BIGINT, BOOLEAN, aggregateFunction, folding, rewrite, synonym } from '../define/index.js';
import { when } from '../conditional/index.js';
import { count } from './count.js';
import { count_distinct } from './distinct.js';

function deciding(decisive: boolean): ReturnType<typeof folding> {
  const add = (state: boolean | null, value: boolean | null): boolean | null =>
    state === decisive ? state : (value ?? state);
  return folding<boolean | null>({ start: () => null, add, merge: add, finish: (state) => state });
}

/**
 * Whether any value of the group is true.
 * @param condition The condition to test in each row.
 * @example fromColumns({ delay: [40, 3, 25] }).agg(F.bool_or(col('delay').gt(15))) // true
 * @example sql`SELECT bool_or(v) FROM VALUES (false), (NULL), (true) AS t(v)` // true
 */
export const bool_or = aggregateFunction({ args: [BOOLEAN], returns: BOOLEAN, prepare: () => deciding(true) });

/**
 * Whether no value of the group is false.
 * @param condition The condition to test in each row.
 * @example fromColumns({ delay: [40, 3, 25] }).agg(F.bool_and(col('delay').gt(15))) // false
 * @example sql`SELECT bool_and(v) FROM VALUES (true), (NULL), (false) AS t(v)` // false
 */
export const bool_and = aggregateFunction({ args: [BOOLEAN], returns: BOOLEAN, prepare: () => deciding(false) });

/**
 * Another name for {@link bool_or}.
 * @example fromColumns({ delay: [40, 3, 25] }).agg(F.any(col('delay').gt(15))) // true
 * @example sql`SELECT any(v > 5) FROM VALUES (2), (9) AS t(v)` // true
 */
export const any = synonym(bool_or);

/**
 * Another name for {@link bool_or}.
 * @example fromColumns({ delay: [40, 3, 25] }).agg(F.some(col('delay').gt(15))) // true
 * @example sql`SELECT some(v < 0) FROM VALUES (2), (9) AS t(v)` // false
 */
export const some = synonym(bool_or);

/**
 * Another name for {@link bool_and}.
 * @example fromColumns({ delay: [40, 3, 25] }).agg(F.every(col('delay').gt(15))) // false
 * @example sql`SELECT every(v > 0) FROM VALUES (2), (9) AS t(v)` // true
 */
export const every = synonym(bool_and);

/**
 * The number of rows where `condition` is true.
 * @param condition The condition to test in each row.
 * @nulls A NULL condition does not count.
 * @see count
 * @example fromColumns({ delay: [40, 3, 25] }).agg(F.count_if(col('delay').gt(15))) // 2
 * @example sql`SELECT count_if(v > 5) FROM VALUES (2), (9), (NULL) AS t(v)` // 1
 */
export const count_if = rewrite({
  args: [BOOLEAN],
  clauses: ['distinct'],
  returns: BIGINT,
  nullable: false,
  into: ([condition], { distinct }) => (distinct ? count_distinct : count)(when(condition, true)),
});
