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
 * @param ...values One or more columns.
 * @returns BIGINT.
 * @nulls A group with no such row gives 0.
 * @sql count(DISTINCT values...)
 * @see count, approx_count_distinct
 * @example fromColumns({ town: ['Oslo', 'Voss', 'Oslo', null] }).agg(F.count_distinct('town')) // 2
 * @example sql`SELECT count(DISTINCT v) FROM VALUES ('a'), ('b'), ('a') AS t(v)` // 2
 */
export const count_distinct = overDistinct(count);

/**
 * Another name for {@link count_distinct}.
 * @example fromColumns({ town: ['Oslo', 'Voss', 'Oslo', null] }).agg(F.countDistinct('town')) // 2
 * @example sql`SELECT count(DISTINCT v) FROM VALUES ('a'), ('b'), ('a') AS t(v)` // 2
 */
export const countDistinct = count_distinct;

/**
 * The sum of a column's distinct values.
 * @param value The numbers or intervals to add up.
 * @returns The type that {@link sum} gives.
 * @sql sum(DISTINCT value)
 * @example fromColumns({ fee: [5, 5, 20] }).agg(F.sum_distinct('fee')) // 25
 * @example sql`SELECT sum(DISTINCT v) FROM VALUES (2), (2), (3) AS t(v)` // 5
 */
export const sum_distinct = overDistinct(sum);

/**
 * Another name for {@link sum_distinct}.
 * @example fromColumns({ fee: [5, 5, 20] }).agg(F.sumDistinct('fee')) // 25
 * @example sql`SELECT sum(DISTINCT v) FROM VALUES (2), (2), (3) AS t(v)` // 5
 */
export const sumDistinct = sum_distinct;

/**
 * Like {@link listagg}, with each value once.
 * @sql listagg(DISTINCT value[, separator])
 * @example fromColumns({ town: ['Oslo', 'Oslo', null] }).agg(F.listagg_distinct('town', ', ')) // Oslo
 * @example sql`SELECT listagg(DISTINCT v, '/') WITHIN GROUP (ORDER BY v) FROM VALUES ('b'), ('a'), ('b') AS t(v)` // a/b
 */
export const listagg_distinct = overDistinct(listagg);

/**
 * Another name for {@link listagg_distinct}.
 * @example fromColumns({ town: ['Oslo', 'Oslo', null] }).agg(F.string_agg_distinct('town', ', ')) // Oslo
 * @example sql`SELECT string_agg(DISTINCT v, '/') FROM VALUES ('a'), ('a') AS t(v)` // a
 */
export const string_agg_distinct = overDistinct(string_agg);
