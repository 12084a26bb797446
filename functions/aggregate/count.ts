import { countWithoutArguments } from '../../lib/errors/aggregates.js';
import { ANY, BIGINT, aggregateFunction } from '../define/index.js';
import { Counter } from './state/sums.js';

/**
 * The number of rows in which no argument is NULL.
 * @param ...values One or more columns. `'*'` counts all rows.
 * @nulls A group with no such row gives 0.
 * @see count_distinct, count_if
 * @example fromColumns({ email: ['ada@example.org', null] }).agg(F.count('email'), F.count('*')) // (1, 2)
 * @example sql`SELECT count(v) FROM VALUES ('a'), (NULL), ('a') AS t(v)` // 2
 */
export const count = aggregateFunction({
  args: [],
  rest: ANY,
  ignoresOrder: true,
  ignoresValues: true,
  returns: BIGINT,
  nullable: false,
  check({ args }) {
    if (args.length === 0) throw countWithoutArguments();
  },
  prepare: () => () => new Counter(),
});
