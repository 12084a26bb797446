import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('shareFilteredGroups');
const compared = (condition) =>
  `WITH t AS (SELECT g, s, sum(v) AS total FROM facts GROUP BY g, s) SELECT * FROM t a, t b WHERE ${condition}`;

rewrites('two filters become one OR below the grouping', compared('a.g = 1 AND b.g = 2 AND b.total > 0'), {
  has: /Aggregate.*\n.*Filter.* OR .*\n.*of facts/,
  lacks: /facts[^]*facts/,
});
rewrites('a use with no filter needs all the groups', compared('a.g = 1 AND a.total < b.total'), {
  has: /Share.*\n.*Aggregate.*\n.*of facts/,
});
leaves('the same filters are pushed down first', compared('a.g = 1 AND b.g = 1'));
leaves(
  'a condition that may fail stays behind its guard',
  compared('a.g <> 0 AND if(a.g = 0, 0, 4 / a.g) > 1 AND b.g = 2'),
);
