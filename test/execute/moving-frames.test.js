import test from 'ava';
import { Session, sql } from 'flintframe';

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

test('percentile_approx over a sliding frame is that of the frame as a group, at any accuracy', (t) => {
  const session = new Session();
  const values = `(SELECT id, CASE WHEN id > 290 THEN double('NaN') ELSE nullif(id * 37 % 211, 4) END AS v FROM range(300))`;
  for (const accuracy of [3, 20, 90, 10_000]) {
    const call = `string(percentile_approx(v, array(0, 0.02, 0.3, 0.5, 0.77, 1), ${accuracy})`;
    const sliding = `SELECT ${call} OVER (ORDER BY id ROWS 150 PRECEDING)) AS p FROM ${values} ORDER BY id`;
    const grouped = `SELECT ${call}) AS p FROM range(300) r JOIN ${values} s ON s.id BETWEEN r.id - 150 AND r.id GROUP BY r.id ORDER BY r.id`;
    t.deepEqual(session.sql(sliding).collectSync(), session.sql(grouped).collectSync());
  }
});

test('a wide frame does not cost its width for each row', (t) => {
  const query = `SELECT sum(id - approximate) AS a, sum(id - exact) AS e FROM (SELECT id,
    percentile_approx(id, 0.5) OVER w AS approximate, percentile(id, 0.5) OVER w AS exact FROM range(100000)
    WINDOW w AS (ORDER BY id ROWS 4000 PRECEDING)) WHERE id >= 4000`;
  t.deepEqual(new Session().sql(query).collectSync(), [{ a: 96_000 * 2000, e: 96_000 * 2000 }]);
});
