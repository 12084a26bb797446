import { Session } from 'flintframe';
import { ruleTests } from '../support.js';

const { rewrites, gives, test, stage } = ruleTests('pushDownFilters');

rewrites(
  'the key of a later join also refuses NULLs',
  'SELECT 1 FROM users u LEFT JOIN events e ON u.k = e.k JOIN kinds n ON n.id = e.g',
  { lacks: /Join left/ },
);
rewrites(
  'a filter that refuses NULLs makes an outer join inner, and one on a key reaches both sides',
  'SELECT 1 FROM users u LEFT JOIN events e ON u.k = e.k WHERE e.v > 2 AND u.k < 9',
  { has: /Join inner[^]*k < 9[^]*k < 9/ },
);
rewrites(
  'a condition on a computed column goes below a join',
  'SELECT * FROM (SELECT u.v + 1 AS n FROM users u JOIN events USING (k)) WHERE n = 3',
  { has: /Join[^]*Filter/ },
);
gives(
  'a division stays behind the condition that guards it',
  'SELECT * FROM (SELECT *, max(v) OVER (PARTITION BY id) AS most FROM users) WHERE most > 3 AND 10 / id > 0',
  /Filter.*10 \/ id[^]*Window/,
);

test('conditions do not double with each step that they pass', (t) => {
  let query = 'SELECT u.v FROM users u JOIN events USING (k)';
  for (let step = 0; step < 30; step++) query = `SELECT * FROM (SELECT (v + v) % 7 AS v FROM (${query})) WHERE v > 0`;
  t.true(stage(t, query).after.length < 20_000);
});

for (const [place, query, calls] of [
  ['a column', 'SELECT * FROM (SELECT id, twice(id) AS double FROM range(1000)) WHERE id < 10', 10],
  [
    'a column that a later condition uses',
    'SELECT * FROM (SELECT id, twice(id) AS d FROM range(1000)) WHERE d > 2 AND id < 10 AND d < 9',
    10,
  ],
  ['an earlier condition', 'SELECT * FROM range(1000) WHERE twice(id) > 2 AND id < 10', 10],
  ['the key of a join', 'SELECT 1 FROM range(1000) a JOIN range(1000) b ON twice(a.id) = b.id', 1000],
]) {
  test(`a udf in ${place} runs once for each row that other filters pass`, (t) => {
    const session = new Session();
    let count = 0;
    session.udf.register('twice', (n) => (count++, n * 2), 'bigint');
    session.sql(query).collectSync();
    t.is(count, calls);
  });
}

gives(
  'a filter stays above a column that counts its rows',
  'SELECT * FROM (SELECT id, monotonically_increasing_id() AS n FROM users) WHERE id > 10',
  /Filter[^]*monotonically/,
);
