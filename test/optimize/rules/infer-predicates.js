import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('inferPredicates');
const TOTALS = '(SELECT k, sum(v) AS total FROM events WHERE k < 5 GROUP BY k) t';

rewrites('a filter within one side reaches the other', `SELECT * FROM ${TOTALS} JOIN users u ON u.id = t.k`, {
  has: /Filter.*< 5.*\n.*of users/,
});
rewrites(
  'a filter on a subquery’s column reaches the query',
  'SELECT * FROM users WHERE id IN (SELECT k FROM events WHERE k < 5)',
  {
    has: /Filter.*< 5.*\n.*of users/,
  },
);
leaves('the side that an outer join keeps loses no rows', `SELECT * FROM users u LEFT JOIN ${TOTALS} ON u.id = t.k`);
leaves(
  'a condition that may fail meets no new values',
  'SELECT * FROM (SELECT * FROM users WHERE id > 0 AND 10 / id > 1) u JOIN (SELECT * FROM events WHERE k > 0) e ON u.id = e.k',
);
