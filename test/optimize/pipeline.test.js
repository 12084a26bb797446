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

test('a filter that refuses NULLs makes an outer join inner, and one on a key reaches both sides', (t) => {
  const plan = planOf('SELECT 1 FROM a LEFT JOIN b ON a.k = b.k WHERE b.v > 2 AND a.k < 9');
  t.regex(plan, /HashJoin inner/);
  t.is(plan.match(/k < 9/g).length, 2);
});

test('a condition on a computed column goes below a join', (t) => {
  t.regex(planOf('SELECT * FROM (SELECT a.v + 1 AS n FROM a JOIN b USING (k)) WHERE n = 3'), /HashJoin[^]*Filter/);
});

test('conditions do not double with each step that they pass', (t) => {
  let frame = spark.table('a').join(spark.table('b').select('k'), 'k');
  for (let step = 0; step < 30; step++) frame = frame.selectExpr('(v + v) % 7 AS v').where('v > 0');
  t.is(frame.countSync(), spark.table('a').where('v > 0').countSync());
});

test('a udf leaves a join its keys, and as a key runs once for each row', (t) => {
  let calls = 0;
  spark.udf.register('twice', (n) => (calls++, n * 2), 'bigint');
  t.notRegex(planOf('SELECT 1 FROM a JOIN b ON a.k = b.k AND twice(a.v) > b.v'), /NestedLoopJoin/);
  t.is(spark.sql('SELECT 1 FROM a JOIN b ON twice(a.k) = b.w').countSync(), 100_000);
  t.is(calls, 100_000);
});

test('a semi join goes below an inner join that makes more rows', (t) => {
  const plan = planOf('SELECT 1 FROM a JOIN range(9) r ON v = id WHERE id IN (SELECT w FROM b)');
  t.regex(plan, /HashJoin inner[^]*HashJoin semi/);
});

test('rows that are only counted are not sorted', (t) => {
  t.notRegex(planOf('SELECT count(*) FROM (SELECT * FROM a ORDER BY v)'), /Sort/);
});
