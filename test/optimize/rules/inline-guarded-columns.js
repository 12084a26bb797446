import { ROWS, bench, ruleTests } from '../support.js';

const { test, leaves } = ruleTests('inlineGuardedColumns');

test('a column that one branch uses is computed only for its rows', (t) => {
  const sql =
    'SELECT count(if(id > 0, share, NULL)) FROM (SELECT if(id > 0, ratio, 0) AS share, id FROM (SELECT id, 1 / id AS ratio FROM users))';
  t.deepEqual(bench.answer(sql, true), [String(ROWS.length - 1)]);
});
leaves('a column with two uses stays', 'SELECT if(id > 0, n, 0), n FROM (SELECT id, id + 1 AS n FROM users)');
leaves(
  'a subquery that runs for each row is a use',
  'SELECT x FROM (SELECT n, if(id > 0, n, 0) AS x FROM (SELECT id, id + 1 AS n FROM users)) u WHERE EXISTS (SELECT 1 FROM kinds WHERE id + rand() < u.n)',
);
