// Analysis replaces these calls with their values for each grouping set, so their kernels never run.
import { groupingWithoutSets } from '../../lib/errors/grouping.js';
import { ANY, BIGINT, type Fixed, INT, TINYINT, computed, scalar } from '../define/index.js';

const answeredByGrouping = {
  nullable: false,
  volatile: true,
  answeredBy: 'grouping sets',
  kernel(): never {
    throw groupingWithoutSets();
  },
} as const;

/**
 * Under ROLLUP, CUBE or GROUPING SETS: 1 in the rows that total over `key`, and 0 in those that have it.
 * @param key One of the grouping keys.
 * @nulls It tells the NULL of a total from a key that is NULL in the data.
 * @example fromColumns({ town: ['Oslo', 'Voss'], sold: [3, 4] })
 *   .rollup('town')
 *   .agg(F.sum('sold'), F.grouping('town'))
 *   .orderBy('town') // (NULL, 7, 1); (Oslo, 3, 0); (Voss, 4, 0)
 * @example sql`SELECT grouping(k) FROM VALUES ('a') AS t(k) GROUP BY ROLLUP (k) ORDER BY 1` // 0; 1
 */
export const grouping = scalar({ ...answeredByGrouping, args: [ANY], returns: TINYINT });

/**
 * The {@link grouping} of all the keys as the bits of one number, the first key's highest.
 * @param ...keys All the grouping keys in their order, or none, which means the same.
 * @returns BIGINT.
 * @example fromColumns({ town: ['Oslo'], item: ['tea'] })
 *   .cube('town', 'item')
 *   .agg(F.grouping_id())
 *   .orderBy('town', 'item') // (NULL, NULL, 3); (NULL, tea, 2); (Oslo, NULL, 1); (Oslo, tea, 0)
 * @example sql`SELECT grouping_id() FROM VALUES (1, 2) AS t(a, b) GROUP BY ROLLUP (a, b) ORDER BY 1` // 0; 1; 3
 */
export const grouping_id = scalar({
  ...answeredByGrouping,
  args: [],
  rest: ANY,
  returns: computed<Fixed<number>>(({ settings }) =>
    settings.flag('spark.sql.legacy.integerGroupingId') ? INT : BIGINT,
  ),
});
