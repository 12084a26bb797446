import test from 'ava';
import { Session } from 'flintframe';

const ROWS = `(SELECT id, id * 7 % 50 AS part, nullif(id * 31 % 1009, 5) AS v, 9007199254740000 + id % 2000 AS big,
  CASE WHEN id % 4000 = 0 THEN double('NaN') ELSE id % 3001 END AS x, string(id % 97) AS word FROM range(80000))`;

const digest = (session, call, order, test) =>
  session
    .sql(
      `SELECT count(*) AS n, sum(hash(id, r)) AS digest FROM (SELECT *, ${call}() OVER (PARTITION BY part ORDER BY ${order}) AS r FROM ${ROWS}) WHERE ${test}`,
    )
    .collectSync();

for (const [call, order, count] of [
  ['row_number', 'id DESC', 1],
  ['row_number', 'v NULLS LAST, id DESC', 3],
  ['rank', 'x DESC', 2],
  ['rank', 'big DESC', 50],
  ['dense_rank', 'v', 4],
  ['dense_rank', 'word', 2],
]) {
  test(`the first ${count} by ${call} of ${order} are those of the whole window`, (t) => {
    const session = new Session();
    t.deepEqual(digest(session, call, order, `r <= ${count}`), digest(session, call, order, `r + 0 <= ${count}`));
  });
}

test('only the first rows are held', (t) => {
  const session = new Session({ conf: { 'flintframe.memory.limit': '8m', 'flintframe.spill.limit': '0' } });
  const latest = (test) =>
    session.sql(
      `SELECT sum(id) AS total FROM (SELECT id, rank() OVER (PARTITION BY id % 2 ORDER BY id DESC) AS r FROM range(1000000)) WHERE ${test}`,
    );
  t.deepEqual(latest('r = 1').collectSync(), [{ total: 999_999 + 999_998 }]);
  t.is(t.throws(() => latest('r + 0 = 1').collectSync()).condition, 'MEMORY_LIMIT_EXCEEDED');
});
