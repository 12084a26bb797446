import { ruleTests } from '../support.js';

const { rewrites, gives, leaves } = ruleTests('joinDomains');

for (const [form, subquery] of Object.entries({
  'the previous event': 'SELECT max(e.id) FROM events e WHERE e.k = u.k AND e.id < u.id',
  'a count for an outer NULL': 'SELECT count(*) FROM events e WHERE e.v < u.v OR u.v IS NULL',
  'ORDER BY and LIMIT': 'SELECT e.v FROM events e WHERE e.id < u.id ORDER BY e.id DESC LIMIT 1 OFFSET 1',
  'a union': 'SELECT sum(v) FROM (SELECT v FROM events WHERE k = u.k UNION ALL SELECT v FROM facts WHERE g < u.g)',
  'a count within it': 'SELECT sum(n) FROM (SELECT count(*) + 1 AS n FROM events e WHERE e.id < u.id)',
  DISTINCT: 'SELECT count(*) FROM (SELECT DISTINCT g FROM events e WHERE e.id < u.id)',
  'a window':
    'SELECT max(r) FROM (SELECT rank() OVER (PARTITION BY g ORDER BY v) AS r FROM events e WHERE e.id < u.id)',
  'a full join': `SELECT count(*) FROM (SELECT k FROM events WHERE id < u.id) a FULL JOIN (SELECT k FROM facts WHERE id > u.id + 30) b ON a.k = b.k`,
  'a subquery of its own':
    'SELECT count(*) FROM events e WHERE e.id < u.id AND e.v > (SELECT avg(v) FROM facts f WHERE f.id < e.id)',
})) {
  rewrites(`a subquery with ${form} becomes joins`, `SELECT id, (${subquery}) FROM users u`, {
    lacks: /DependentJoin/,
  });
}

for (const [form, subquery] of Object.entries({
  'a running count': 'SELECT count(*) FROM events e WHERE e.g = u.g AND e.v <= u.v',
  'a total of the later rows': 'SELECT sum(e.id) + min(e.k) FROM events e WHERE u.v < e.v AND e.k <=> u.k',
  'the last row before':
    'SELECT e.id + 1 FROM events e WHERE e.g = u.g AND e.v < u.v ORDER BY e.v DESC, e.k NULLS LAST, e.id LIMIT 1',
  'the first row from': 'SELECT e.id FROM events e WHERE e.v >= u.v ORDER BY e.v, e.id DESC LIMIT 1',
})) {
  rewrites(`${form} makes no pairs of rows`, `SELECT id, (${subquery}) FROM facts u`, {
    has: /Window[^]*Union/,
    lacks: /Join inner/,
  });
}

rewrites(
  'a few outer rows do not sort a large table',
  'SELECT id, (SELECT max(f.id) FROM facts f WHERE f.k = u.k AND f.id < u.id) FROM shops u',
  {
    has: /Join inner/,
    lacks: /Window/,
  },
);
rewrites(
  'the farthest row is not the nearest',
  'SELECT id, (SELECT e.id FROM events e WHERE e.id < u.id ORDER BY e.id LIMIT 1) FROM facts u',
  {
    has: /Join inner/,
  },
);
gives(
  'only the outer rows that pass their filter are in the domain',
  'SELECT id FROM users u WHERE u.v > 0 AND u.v > (SELECT min(e.v) FROM events e WHERE e.id < 9 * u.v)',
  /Share.*\n.*Filter \(v > 0\)/,
);
leaves(
  'a random subquery runs for each outer value',
  'SELECT id, (SELECT count(*) FROM events e WHERE e.id < u.id AND rand() < 2) FROM users u',
);
