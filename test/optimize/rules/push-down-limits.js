import { bench, ruleTests } from '../support.js';

const { rewrites, test } = ruleTests('pushDownLimits');

rewrites('a sort keeps only the top rows', 'SELECT v + 1 FROM users ORDER BY id DESC LIMIT 3 OFFSET 2', {
  has: /Top 5 by/,
});
rewrites('two limits become one', 'SELECT * FROM (SELECT * FROM users LIMIT 9) LIMIT 20', { lacks: /Limit 20/ });

test('a limit stops its source', (t) =>
  t.deepEqual(bench.answer('SELECT id FROM range(10000000000000) LIMIT 2', true), ['0', '1']));
