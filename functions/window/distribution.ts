import { typeMismatch } from '../../lib/errors/arguments.js';
import { ANY, DOUBLE, INT, constant, exactly, windowFunction, withDefault } from '../define/index.js';

/**
 * The row's rank as a share: 0 for the partition's first rows, and 1 for a last one that has no equal.
 * @param ...ignored Spark takes arguments here, and they have no effect.
 * @sql percent_rank() OVER window
 * @example fromColumns({ score: [5, 5, 9] })
 *   .select('score', F.percent_rank().over(Window.orderBy('score'))) // (5, 0.0); (5, 0.0); (9, 1.0)
 * @example sql`SELECT percent_rank() OVER (ORDER BY v) FROM VALUES (5), (7), (9) AS t(v)` // 0.0; 0.5; 1.0
 */
export const percent_rank = windowFunction({
  args: [],
  rest: ANY,
  returns: DOUBLE,
  nullable: false,
  display: () => 'PERCENT_RANK()',
  prepare: () => (partition) => (row) => (partition.size > 1 ? partition.peerStart(row) / (partition.size - 1) : 0),
});

/**
 * Splits the partition into runs of rows that differ in length by at most one, and numbers them from 1.
 * @param [count] The number of runs: by default 1.
 * @sql ntile([count]) OVER window
 * @see width_bucket
 * @example fromColumns({ score: [5, 7, 9] })
 *   .select('score', F.ntile(2).over(Window.orderBy('score'))) // (5, 1); (7, 1); (9, 2)
 * @example sql`SELECT ntile(2) OVER (ORDER BY v) FROM VALUES (5), (7), (9) AS t(v)` // 1; 1; 2
 */
export const ntile = windowFunction({
  args: [withDefault(constant(exactly(INT)), 1)],
  returns: INT,
  nullable: false,
  prepare(call) {
    const count = call.constant(0) as number | null;
    if (count === null || count <= 0)
      throw typeMismatch('VALUE_OUT_OF_RANGE', '`ntile` needs a positive number of runs.');
    return ({ size }) => {
      const short = Math.floor(size / count);
      const longRuns = size % count;
      return (row) => 1 + Math.floor(row < longRuns * (short + 1) ? row / (short + 1) : (row - longRuns) / short);
    };
  },
});
