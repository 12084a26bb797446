import { ruleTests } from '../support.js';

const { rewrites, leaves } = ruleTests('shareSubplans');
const totals = (rest) => `WITH totals AS (SELECT k, sum(v) AS total FROM facts GROUP BY k) ${rest}`;
const SCANS_TWICE = /facts[^]*facts/;

rewrites('a common table runs once', totals('SELECT k FROM totals WHERE total > (SELECT avg(total) FROM totals)'), {
  lacks: SCANS_TWICE,
});
rewrites(
  'a shared table may read another',
  totals(
    ', most AS (SELECT max(total) AS n FROM totals) SELECT n FROM most UNION ALL SELECT n + 1 FROM most UNION ALL SELECT k FROM totals',
  ),
  { has: /Share[^]*Share/, lacks: SCANS_TWICE },
);

for (const [difference, first, second] of [
  ['a constant', 'sum(v) FROM facts WHERE v > 1', 'sum(v) FROM facts WHERE v > 2'],
  ['a function', 'min(v) FROM facts', 'max(v) FROM facts'],
  ['a column', 'sum(v) FROM facts', 'sum(k) FROM facts'],
  ['DISTINCT', 'sum(v) FROM facts', 'sum(DISTINCT v) FROM facts'],
  [
    'the side of a self-join',
    'sum(a.v) FROM facts a JOIN facts b ON a.k = b.id',
    'sum(a.v) FROM facts a JOIN facts b ON b.k = a.id',
  ],
  [
    'the type of a join',
    'count(*) FROM facts a JOIN facts b ON a.k = b.id',
    'count(*) FROM facts a LEFT JOIN facts b ON a.k = b.id',
  ],
]) {
  leaves(`plans that differ in ${difference} are two`, `SELECT ${first} UNION ALL SELECT ${second}`);
}

rewrites('a text file is parsed once', 'SELECT id FROM text WHERE v > 2 UNION ALL SELECT max(k) FROM text', {
  lacks: /of text[^]*of text/,
});
leaves(
  'unless each scan may skip some of it',
  'SELECT id FROM text WHERE g = 1 UNION ALL SELECT id FROM text WHERE g = 2',
);
leaves('a scan costs less than holding its rows', 'SELECT id FROM events UNION ALL SELECT id FROM events');
leaves(
  'a limit may need only the first rows',
  'WITH few AS (SELECT id FROM facts WHERE v = 2) SELECT * FROM few UNION ALL SELECT * FROM few LIMIT 2',
);
