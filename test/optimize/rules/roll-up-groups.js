import { bench, ruleTests } from '../support.js';

const { rewrites, leaves, test } = ruleTests('rollUpGroups');
const TOTALS = 'grouping_id(), count(*), sum(v), avg(v) FILTER (WHERE id > 3), max(s)';

for (const sets of ['ROLLUP (g, s, k % 2)', 'CUBE (g, s)', 'GROUPING SETS ((g), (s), (s), ())']) {
  rewrites(`${sets} groups its rows once`, `SELECT g, s, ${TOTALS} FROM facts GROUP BY ${sets}`, {
    has: /Share/,
    lacks: /Generate/,
  });
}

test('no rows have no grand total', (t) => {
  const sql = 'SELECT count(*) FROM facts WHERE abs(id) < 0 GROUP BY ROLLUP (g)';
  t.notRegex(bench.stages(sql).rollUpGroups.after, /Generate/);
  t.deepEqual(bench.answer(sql, true), bench.answer(sql, false));
});
leaves('distinct values cannot be added up', 'SELECT count(DISTINCT v) FROM facts GROUP BY ROLLUP (g, s)');
leaves('the first row depends on the order', 'SELECT first(id) FROM facts GROUP BY ROLLUP (g, s)');
leaves('sets whose union hardly shrinks the rows', 'SELECT count(*) FROM facts GROUP BY GROUPING SETS ((id), (g))');
