// Joins whose condition an index narrows, beside the same joins with the condition hidden from it.
import test from 'ava';
import { Session } from 'flintframe';

const ROWS = 200;
const spark = new Session({ conf: { 'flintframe.batchSize': '150' } });
spark.sql(`CREATE TEMP VIEW t AS SELECT id, id % 2 AS half, int(id * 37 % 101) AS a, nullif(int(id * 53 % 103), 7) AS b,
  CASE id % 50 WHEN 0 THEN double('NaN') WHEN 1 THEN double('Infinity') WHEN 2 THEN -0.0D WHEN 3 THEN 0D WHEN 4 THEN NULL
    ELSE id * 41 % 97 / 10D END AS x, id * 41 % 97 / 10D AS y,
  9007199254740900 + id AS big, CAST(id * 29 % 100 / 7 AS DECIMAL(9, 2)) AS money, date_add(DATE '2024-01-01', int(id * 7 % 150)) AS day,
  nullif(elt(int(id % 3 + 1), 'a', 'A', '😀') || id % 40, 'a3') AS word FROM range(${ROWS})`);

let tried = 0;
spark.udf.register('tried', () => (tried++, true), 'boolean');

function pairsOf(type, condition) {
  tried = 0;
  const pair = ['SEMI', 'ANTI'].includes(type) ? 'l.id' : 'l.id, r.id';
  const query = `SELECT count(*) AS n, sum(hash(${pair})) AS digest FROM t l ${type} JOIN t r ON ${condition}`;
  return spark.sql(query).collectSync();
}

const counted = (condition) => `tried(l.id, r.id) AND ${condition}`;
const hidden = (condition) => `if(${condition}, true, false)`;

for (const [name, condition] of Object.entries({
  'a point in the right rows’ intervals': 'l.a >= r.b AND l.a < r.b + 3',
  'a band around the left value': 'r.a BETWEEN l.b - 2 AND l.b + 2',
  'overlapping periods': 'l.day < date_add(r.day, r.a % 5) AND r.day < date_add(l.day, l.b % 4)',
  'a band within each key': 'l.half = r.half AND r.a > l.b AND r.a <= l.b + 4',
  'two unrelated inequalities': 'l.a + 60 < r.a AND l.b > r.b + 50',
  'NaN, infinity and both zeros': 'r.x >= l.x AND r.x <= l.x + 0.2',
  'integers past 2^53': 'r.big > l.big AND r.big < l.big + 3',
  decimals: 'r.money > l.money AND r.money < l.money + 0.3',
  text: `r.word >= l.word AND r.word < l.word || '5'`,
  'collated text': `r.word COLLATE UTF8_LCASE BETWEEN l.word COLLATE UTF8_LCASE AND (l.word || '5') COLLATE UTF8_LCASE`,
  'an absolute difference': 'abs(l.a - r.b) <= 2',
  'a difference of doubles': 'abs(r.y - l.y) < 0.3',
  'a difference of dates': 'datediff(l.day, r.day) BETWEEN 1 AND 3',
  'an OR of equalities': '(l.a = r.a OR l.b <=> r.b OR (l.word = r.word AND l.id < r.id))',
})) {
  test.serial(`an index finds the pairs for ${name}`, (t) => {
    for (const type of ['FULL', 'ANTI']) {
      const indexed = pairsOf(type, counted(condition));
      t.true(tried < ROWS ** 2 / 10, `${type}: ${tried}`);
      t.deepEqual(indexed, pairsOf(type, hidden(condition)));
    }
  });
}

for (const [name, condition] of Object.entries({
  'on the right rows': 'r.a <> 0 AND l.y < 10 / r.a',
  'on the left rows': 'l.a <> 0 AND r.y < 10 / l.a',
  'in a branch of an OR': '(l.a = r.a OR (r.a <> 0 AND l.y = 10 / r.a))',
  'by meeting NaN in a difference': 'l.x - r.x > 9',
})) {
  test.serial(`a bound that would fail ${name} is left to the condition`, (t) => {
    t.deepEqual(pairsOf('FULL', condition), pairsOf('FULL', hidden(condition)));
  });
}

test.serial('the search for a first match stops soon after it', (t) => {
  t.like(pairsOf('SEMI', counted('l.half = r.half AND l.a <> r.a')), [{ n: ROWS }]);
  t.true(tried > 0 && tried < ROWS * 2);
});

test.serial('a hot key whose rows are alike is searched once', (t) => {
  const query = `SELECT count(*) AS n FROM range(100000) l WHERE NOT EXISTS (
    SELECT 1 FROM (SELECT id % 3 AS key, 0 AS v FROM range(100000)) r WHERE r.key = l.id % 3 AND r.v <> l.id % 2)`;
  t.deepEqual(new Session().sql(query).collectSync(), [{ n: 50_000 }]);
});

test.serial('NOT IN of several columns agrees with its definition, for few and for many patterns of NULLs', (t) => {
  for (const width of [2, 3, 6]) {
    const names = Array.from({ length: width }, (_, at) => `c${at}`);
    const table = (seed, rows) =>
      `(SELECT id, ${names.map((name, at) => `if(pmod(hash(id, ${seed}, ${at}), 7) = 0 AND ${seed + at} <> 2, NULL, pmod(hash(id, ${at}, ${seed}), ${width > 3 ? 8 : 40})) AS ${name}`)} FROM range(${rows}))`;
    const idsWhere = (condition) =>
      spark.sql(`SELECT id FROM ${table(1, 400)} l WHERE ${condition} ORDER BY id`).collectSync();
    const right = `${table(2, width > 3 ? 150 : 8 * width)} r`;
    const mayEqual = names.map((name) => `coalesce(l.${name} = r.${name}, true)`).join(' AND ');
    const kept = idsWhere(`(${names}) NOT IN (SELECT ${names} FROM ${right})`);
    t.deepEqual(kept, idsWhere(`NOT EXISTS (SELECT 1 FROM ${right} WHERE ${mayEqual})`));
    t.true(kept.length > 0 && kept.length < 400);
  }
});

test.serial('NOT IN of several columns does not compare each row that has a NULL with every other', (t) => {
  const query = `SELECT count(*) AS n FROM range(100000) WHERE (id, nullif(id % 2, 0)) NOT IN (
    SELECT id + 50000, nullif(id % 2, 1) FROM range(100000))`;
  t.deepEqual(new Session().sql(query).collectSync(), [{ n: 50_000 }]);
});
