import { ruleTests } from '../support.js';

const { rewrites } = ruleTests('pushDownLimits');

rewrites('a sort keeps only the top rows', 'SELECT v + 1 FROM users ORDER BY id DESC LIMIT 3 OFFSET 2', {
  has: /Top 5 by/,
});
rewrites('two limits become one', 'SELECT * FROM (SELECT * FROM users LIMIT 9) LIMIT 20', { lacks: /Limit 20/ });
