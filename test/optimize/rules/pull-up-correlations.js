import { ruleTests } from '../support.js';

const { rewrites, gives } = ruleTests('pullUpCorrelations');

for (const [form, query] of Object.entries({
  EXISTS: 'SELECT id FROM users u WHERE EXISTS (SELECT 1 FROM events e WHERE e.k = u.id AND e.v <> u.v)',
  'EXISTS with a limit':
    'SELECT id FROM users u WHERE EXISTS (SELECT e.v + u.v FROM events e WHERE e.k > u.id LIMIT 1)',
  'NOT IN': 'SELECT id FROM users u WHERE v NOT IN (SELECT v FROM events e WHERE e.k = u.id)',
  'a count, which is 0 for no rows': 'SELECT id, (SELECT count(*) + 1 FROM events e WHERE e.k = u.id) FROM users u',
  LIMIT: 'SELECT id, (SELECT v + 1 FROM events e WHERE e.k = u.id ORDER BY e.id DESC LIMIT 1) FROM users u',
  LATERAL: 'SELECT * FROM users u, LATERAL (SELECT max(v) FROM events e WHERE e.k = u.id)',
})) {
  rewrites(`a subquery becomes a join: ${form}`, query, { lacks: /DependentJoin/ });
}

gives(
  'an inequality cannot pass an aggregate',
  'SELECT id, (SELECT max(v) FROM events e WHERE e.id < u.id) FROM users u',
  /DependentJoin/,
);
