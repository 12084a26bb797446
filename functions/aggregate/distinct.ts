// The fluent spellings of `f(DISTINCT …)`.
import type { FunctionCall } from '../../lib/plan/expression.js';
import { Column } from '../column.js';
import { listagg, string_agg } from './collections.js';
import { count } from './count.js';
import { sum } from './sums.js';

function overDistinct<Aggregate extends (...args: never[]) => unknown>(plain: Aggregate): Aggregate {
  return ((...args: never[]) => {
    const call = (plain(...args) as Column).expression as FunctionCall;
    return new Column({ ...call, distinct: true });
  }) as Aggregate;
}

/**
 * The number of distinct combinations of the columns' values, leaving out those with a NULL.
 * @example range(10).agg(F.count_distinct(col('id').mod(3))) // 3
 */
export const count_distinct = overDistinct(count);

/**
 * Another name for {@link count_distinct}.
 * @example range(10).agg(F.countDistinct(col('id').mod(4))) // 4
 */
export const countDistinct = count_distinct;

/**
 * The sum of a column's distinct values.
 * @example range(10).agg(F.sum_distinct(col('id').mod(3))) // 3
 */
export const sum_distinct = overDistinct(sum);

/**
 * Another name for {@link sum_distinct}.
 * @example range(10).agg(F.sumDistinct(col('id').mod(4))) // 6
 */
export const sumDistinct = sum_distinct;

/**
 * Like {@link listagg}, with each value once.
 * @example range(3).agg(F.listagg_distinct(lit('a'), '-')) // a
 */
export const listagg_distinct = overDistinct(listagg);

/**
 * Another name for {@link listagg_distinct}.
 * @example range(3).agg(F.string_agg_distinct(lit('b'), '-')) // b
 */
export const string_agg_distinct = overDistinct(string_agg);
