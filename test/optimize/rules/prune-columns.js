import { ruleTests } from '../support.js';

const { rewrites } = ruleTests('pruneColumns');

rewrites('an unused column is neither read nor computed', 'SELECT v FROM (SELECT *, k * 2 AS twice FROM users)', {
  has: /Scan \[v\]/,
  lacks: /twice/,
});
rewrites('an unused window is not sorted', 'SELECT v FROM (SELECT *, rank() OVER (ORDER BY k) FROM users)', {
  lacks: /Window/,
});
rewrites(
  'a shared table keeps what any of its readers uses',
  'WITH t AS (SELECT g, min(v) AS a, max(v) AS b, sum(v) AS c FROM facts GROUP BY g) SELECT a FROM t UNION ALL SELECT b FROM t',
  { lacks: /sum/ },
);
