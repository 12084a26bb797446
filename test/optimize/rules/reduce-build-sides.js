import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('reduceBuildSides');

for (const [form, value] of Object.entries({
  EXISTS: 'EXISTS (SELECT 1 FROM facts f WHERE f.k = p.id AND f.v <> p.v)',
  'NOT IN': 'v NOT IN (SELECT f.v FROM facts f WHERE f.k = p.id)',
  'two keys, one of which may be NULL': '(SELECT count(*) FROM facts f WHERE f.id = p.id AND f.k <=> p.k)',
})) {
  rewrites(`a small left side reduces a large subquery: ${form}`, `SELECT id, ${value} FROM shops p`, {
    has: /HashJoin semi[^]*of facts[^]*of the left side/,
  });
}

rewrites(
  'the rows go before they are grouped',
  'SELECT id, (SELECT sum(f.v) FROM facts f WHERE f.k = p.id) FROM shops p',
  {
    has: /Aggregate[^]*HashJoin semi/,
  },
);
leaves(
  'a left side that has every key is no help',
  'SELECT id, (SELECT sum(f.v) FROM facts f WHERE f.g = p.g) FROM shops p',
);
leaves('a large left side is not held', 'SELECT id FROM facts WHERE k IN (SELECT id FROM events)');
