import test from 'ava';
import { Session } from 'flintframe';

const spark = new Session();
for (const name of ['a', 'b', 'c'])
  spark.sql(`CREATE TEMP VIEW ${name} AS SELECT id AS k, id % 7 AS v, id * 2 AS w FROM range(100000)`);
const planOf = (query) => spark.sql(`EXPLAIN ${query}`).collectSync()[0].plan;

test('conditions in WHERE become hash joins, in an order with no cross product', (t) => {
  const plan = planOf('SELECT count(*) FROM a, b, c WHERE a.k = c.k AND b.k = c.w');
  t.is(plan.match(/HashJoin inner/g).length, 2);
  t.notRegex(plan, /NestedLoopJoin/);
});

test('what all branches of an OR ask for becomes a key', (t) => {
  t.regex(planOf('SELECT 1 FROM a, b WHERE (a.k = b.k AND a.v = 1) OR (a.k = b.k AND b.v = 2)'), /HashJoin inner/);
});

for (const [form, query] of Object.entries({
  EXISTS: 'SELECT k FROM a WHERE EXISTS (SELECT 1 FROM b WHERE b.k = a.w AND b.v <> a.v)',
  'NOT IN': 'SELECT k FROM a WHERE v NOT IN (SELECT v FROM b WHERE b.k = a.w)',
  aggregate: 'SELECT k, (SELECT count(*) + 1 FROM b WHERE b.v = a.v) FROM a',
  LIMIT: 'SELECT k, (SELECT w FROM b WHERE b.v = a.v ORDER BY k DESC LIMIT 1) FROM a',
  LATERAL: 'SELECT * FROM a, LATERAL (SELECT max(w) FROM b WHERE b.k = a.w)',
})) {
  test(`an equality-correlated subquery becomes a join: ${form}`, (t) => {
    t.regex(planOf(query), /HashJoin/);
    t.notRegex(planOf(query), /DependentJoin|NestedLoopJoin/);
  });
}

test('ORDER BY with LIMIT keeps only the top rows', (t) => {
  t.regex(planOf('SELECT v FROM a ORDER BY w DESC LIMIT 3 OFFSET 2'), /Top 5 by/);
});

test('constants are folded, and unused columns are not computed', (t) => {
  const plan = planOf('SELECT 2 + 3 AS five, v FROM a');
  t.regex(plan, /5 AS five/);
  t.notRegex(plan, /id \* 2/);
});

test('a limit stops its source', (t) => {
  t.deepEqual(spark.range(1e13).limit(2).collectSync(), [{ id: 0 }, { id: 1 }]);
});
