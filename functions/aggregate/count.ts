import { countWithoutArguments } from '../../lib/errors/aggregates.js';
import { ANY, BIGINT, aggregateFunction } from '../define/index.js';
import { Counter } from './state/sums.js';

/**
 * The number of rows in which no argument is NULL. `count('*')` counts all rows.
 * @example sql`SELECT count(v) FROM VALUES ('a'), (NULL), ('a') AS t(v)` // 2
 */
export const count = aggregateFunction({
  args: [],
  rest: ANY,
  ignoresOrder: true,
  returns: BIGINT,
  nullable: false,
  check({ args }) {
    if (args.length === 0) throw countWithoutArguments();
  },
  prepare: () => () => new Counter(),
});
