import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('limitWindows');
const ranked = (calls, test) =>
  `SELECT * FROM (SELECT id, ${calls} FROM events WINDOW w AS (PARTITION BY g ORDER BY id DESC)) WHERE ${test}`;

rewrites('a bound on a row’s number', ranked('row_number() OVER w AS n', 'n < 3 AND id > 1'), {
  has: /Window.* top 2/,
});
rewrites('one rank', ranked('dense_rank() OVER w AS n', '2L = n'), { has: /Window.* top 2/ });
leaves('a lower bound needs all rows', ranked('rank() OVER w AS n', 'n > 2'));
leaves('a function that looks ahead needs all rows', ranked('rank() OVER w AS n, lead(v) OVER w', 'n = 1'));
