import test from 'ava';
import { ruleTests } from './support.js';

const { rewrites, leaves } = ruleTests(test, 'reduceBuildSides');
const REDUCED = /HashJoin semi[^]*of facts[^]*of the left side/;

for (const [form, value] of Object.entries({
  EXISTS: 'EXISTS (SELECT 1 FROM facts f WHERE f.k = s.id AND f.v <> s.v)',
  'NOT IN': 'NOT (v NOT IN (SELECT f.v FROM facts f WHERE f.k = s.id))',
  'two keys, one of which may be NULL': '(SELECT count(*) FROM facts f WHERE f.id = s.id AND f.k <=> s.k)',
})) {
  test(`a small left side reduces a large subquery: ${form}`, rewrites, `SELECT id, ${value} FROM shops s`, REDUCED);
}

test(
  'the rows go before they are grouped',
  rewrites,
  'SELECT id, (SELECT sum(f.v) FROM facts f WHERE f.k = s.id) FROM shops s',
  /Aggregate[^]*HashJoin semi/,
);
test(
  'a left side that has every key is no help',
  leaves,
  'SELECT id, (SELECT sum(f.v) FROM facts f WHERE f.g = s.g) FROM shops s',
);
test('a large left side is not held', leaves, 'SELECT id FROM facts WHERE k IN (SELECT id FROM events)');
