import { ANY, DOUBLE, INT, windowFunction } from '../define/index.js';

/**
 * The row's position in its partition, from 1.
 * @sql row_number() OVER window
 * @example fromColumns({ score: [5, 5, 9] })
 *   .select('score', F.row_number().over(Window.orderBy('score'))) // (5, 1); (5, 2); (9, 3)
 * @example sql`SELECT row_number() OVER (ORDER BY v) FROM VALUES (5), (5), (9) AS t(v)` // 1; 2; 3
 */
export const row_number = windowFunction({
  args: [],
  returns: INT,
  nullable: false,
  ranks: 'rows',
  prepare: () => () => (row) => row + 1,
});

/**
 * The share of the partition's rows that sort before the row or equal to it.
 * @sql cume_dist() OVER window
 * @example fromColumns({ score: [5, 5, 9] })
 *   .select('score', F.cume_dist().over(Window.orderBy('score'))) // (5, 0.6666666666666666); (5, 0.6666666666666666); (9, 1.0)
 * @example sql`SELECT cume_dist() OVER (ORDER BY v) FROM VALUES (5), (9) AS t(v)` // 0.5; 1.0
 */
export const cume_dist = windowFunction({
  args: [],
  returns: DOUBLE,
  nullable: false,
  frameText: () => 'RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW',
  prepare: () => (partition) => (row) => partition.peerEnd(row) / partition.size,
});

/**
 * One more than the number of rows that sort before the row, so ties leave gaps.
 * @param ...ignored Spark takes arguments here, and they have no effect.
 * @sql rank() OVER window
 * @example fromColumns({ score: [5, 5, 9] })
 *   .select('score', F.rank().over(Window.orderBy('score'))) // (5, 1); (5, 1); (9, 3)
 * @example sql`SELECT rank() OVER (ORDER BY v) FROM VALUES (5), (5), (9) AS t(v)` // 1; 1; 3
 */
export const rank = windowFunction({
  args: [],
  rest: ANY,
  returns: INT,
  nullable: false,
  display: () => 'RANK()',
  ranks: 'rows',
  prepare: () => (partition) => (row) => partition.peerStart(row) + 1,
});

/**
 * Like {@link rank}, but ties leave no gaps.
 * @sql dense_rank() OVER window
 * @example fromColumns({ score: [5, 5, 9] })
 *   .select('score', F.dense_rank().over(Window.orderBy('score'))) // (5, 1); (5, 1); (9, 2)
 * @example sql`SELECT dense_rank() OVER (ORDER BY v) FROM VALUES (5), (5), (9) AS t(v)` // 1; 1; 2
 */
export const dense_rank = windowFunction({
  args: [],
  rest: ANY,
  returns: INT,
  nullable: false,
  display: () => 'DENSE_RANK()',
  ranks: 'densely',
  prepare: () => (partition) => {
    let level = 0;
    return (row) => (partition.peerStart(row) === row ? ++level : level);
  },
});
