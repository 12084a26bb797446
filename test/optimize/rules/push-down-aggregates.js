import { bench, ruleTests } from '../support.js';

const { rewrites, leaves, test } = ruleTests('pushDownAggregates');
const STAR = 'FROM facts f JOIN shops p ON f.v = p.id';
const BELOW_JOIN = { has: /Join[^]*Aggregate/ };

rewrites(
  'facts are added up before they meet a dimension',
  `SELECT p.s, count(*), avg(f.k), sum(f.id * 0.5) ${STAR} GROUP BY p.s`,
  BELOW_JOIN,
);
rewrites(
  'a state counts once for each match',
  'SELECT count(*), sum(f.v), min(f.s) FROM facts f JOIN events e ON f.g = e.g',
  BELOW_JOIN,
);
rewrites(
  'a renamed column is followed',
  `SELECT s, sum(amount) FROM (SELECT p.s, f.id AS amount ${STAR}) GROUP BY s`,
  BELOW_JOIN,
);
rewrites('repeats go before a join under DISTINCT', `SELECT DISTINCT p.s ${STAR}`, BELOW_JOIN);
rewrites('and before one in a subquery of IN', `SELECT id FROM users WHERE s IN (SELECT p.s ${STAR})`, {
  has: /Join inner[^]*Aggregate/,
});
rewrites(
  'a sum does not overflow for rows that the join drops',
  `SELECT p.s, sum(if(f.v < 0, 9223372036854775807, 1)) ${STAR} GROUP BY p.s`,
  BELOW_JOIN,
);

test('a sum still overflows for the rows that it keeps', (t) => {
  const sql = `SELECT p.s, sum(if(f.v = 1, 9223372036854775807, 1)) ${STAR} GROUP BY p.s`;
  t.regex(bench.stages(sql).pushDownAggregates.after, BELOW_JOIN.has);
  t.is(t.throws(() => bench.answer(sql, true)).condition, 'ARITHMETIC_OVERFLOW');
});
leaves('an argument that may fail waits for the join', `SELECT p.s, max(1 / (f.v + 1)) ${STAR} GROUP BY p.s`);
leaves(
  'a key of each row shrinks nothing',
  'SELECT e.s, sum(f.v) FROM facts f JOIN facts e ON f.id = e.id GROUP BY e.s',
);
leaves(
  'the side that gets NULLs is not grouped',
  'SELECT p.s, count(f.id) FROM shops p LEFT JOIN facts f ON f.v = p.id GROUP BY p.s',
);
