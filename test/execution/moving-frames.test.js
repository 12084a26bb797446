import test from 'ava';
import { sql } from 'flintframe';

const ROWS = `SELECT id, id % 2 AS side,
  CASE WHEN id % 11 = 0 THEN NULL WHEN id % 17 = 0 THEN double('NaN') ELSE id * 37 % 23 END AS v FROM range(120)`;

for (const [from, to] of [
  [-20, 0],
  [-3, 30],
  [5, 9],
  [-9, -5],
  [-200, 0],
]) {
  test(`a percentile over a frame from ${from} to ${to} is that of the frame's rows`, async (t) => {
    const edge = (offset) => `${Math.abs(offset)} ${offset < 0 ? 'PRECEDING' : 'FOLLOWING'}`;
    const moving = sql(`SELECT id, percentile(v, array(0.3, 0.95)) OVER
      (PARTITION BY side ORDER BY id RANGE BETWEEN ${edge(from)} AND ${edge(to)}) AS p FROM (${ROWS}) ORDER BY id`);
    const joined = sql(`SELECT a.id, percentile(b.v, array(0.3, 0.95)) AS p FROM (${ROWS}) a LEFT JOIN (${ROWS}) b
      ON a.side = b.side AND b.id - a.id BETWEEN ${from} AND ${to} GROUP BY a.id ORDER BY a.id`);
    t.deepEqual(await moving.collect(), await joined.collect());
  });
}
