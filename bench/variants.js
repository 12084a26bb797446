// Queries on harder data than the jobs', in SQL that flintframe and DuckDB share. Each kind starts with a plain one.
export const ZONE = 'America/New_York';

/** @param instant Writes the timestamp of a number of seconds. */
export const variedTable = (instant) => `SELECT id1, id6, v1, v2, v3,
  CASE WHEN id4 > 10 THEN id1 END AS id1_or_null,
  CASE WHEN id4 > 10 THEN id6 END AS id6_or_null,
  CASE WHEN id5 > 10 THEN v1 END AS v1_or_null,
  CASE WHEN id5 > 10 THEN v3 END AS v3_or_null,
  CAST(CAST(floor(v3 * 1000) AS DECIMAL(10, 0)) * 0.01 AS DECIMAL(12, 2)) AS price,
  CAST(v2 * 0.01 AS DECIMAL(4, 2)) AS discount,
  ${instant('1600000000 + floor(v3 * 1000000)')} AS moment,
  CAST(id6 AS BIGINT) * 7919000003 AS sparse,
  CAST(floor(v3 * 1000000) AS BIGINT) * 1000003 AS serial,
  concat('user', CAST(floor(v3 * 1000000) AS BIGINT)) AS login
  FROM facts`;

const joined = (key) =>
  `SELECT count(*), sum(a.v3 * b.total) FROM varied a
   JOIN (SELECT ${key}, sum(v1) AS total FROM varied WHERE v1 = 1 GROUP BY 1) b USING (${key})`;

const QUERIES = {
  'group by a string': 'SELECT id1, sum(v1), avg(v3) FROM varied GROUP BY 1',
  '  with NULLs': 'SELECT id1_or_null, sum(v1_or_null), avg(v3_or_null) FROM varied GROUP BY 1',
  '  of decimals': 'SELECT id1, sum(price), sum(price * (1 - discount)) FROM varied GROUP BY 1',
  '  by the hour in a zone': 'SELECT hour(moment), sum(v1), avg(v3) FROM varied GROUP BY 1',
  '  by the day in a zone': "SELECT count(*), sum(v1) FROM varied GROUP BY date_trunc('day', moment)",
  'group by n/100 integers': 'SELECT id6, sum(v1) FROM varied GROUP BY 1',
  '  with NULL keys': 'SELECT id6_or_null, sum(v1) FROM varied GROUP BY 1',
  '  sparse, of 48 bits': 'SELECT sparse, sum(v1) FROM varied GROUP BY 1',
  '  almost all distinct': 'SELECT serial, sum(v1) FROM varied GROUP BY 1',
  '  distinct strings': 'SELECT login, sum(v1) FROM varied GROUP BY 1',
  'filter and sum': 'SELECT sum(v3 * v2) FROM varied WHERE v1 > 2 AND v3 < 50',
  '  over NULLs': 'SELECT sum(v3_or_null * v2) FROM varied WHERE v1_or_null > 2 AND v3_or_null < 50',
  '  over decimals': 'SELECT sum(price * discount) FROM varied WHERE v1 > 2 AND price < 500',
  'group and join on integers': joined('id6'),
  '  sparse ones': joined('sparse'),
  '  almost all distinct ones': joined('serial'),
  'sort by a double': 'SELECT v3, id6 FROM varied ORDER BY v3',
  '  that has NULLs': 'SELECT v3_or_null, id6 FROM varied ORDER BY v3_or_null',
  '  by a decimal': 'SELECT v3, id6 FROM varied ORDER BY price',
  '  by distinct strings': 'SELECT login, id6 FROM varied ORDER BY login',
};

export const VARIANTS = Object.fromEntries(
  Object.entries(QUERIES).map(([title, query], index) => [`variant${index}`, { title, query, reads: ['varied'] }]),
);

const KEYS = [
  'id1',
  'id1_or_null',
  'id6 % 7',
  'id6_or_null',
  'sparse',
  'price',
  'v3 > 50',
  'login',
  'year(moment)',
  'v3',
];
const SHAPES = [
  (key) => `SELECT ${key}, sum(v1), min(v3), max(login) FROM few GROUP BY 1`,
  (key) => `SELECT ${key}, v2, avg(price), count(v1_or_null), stddev(v3) FROM few GROUP BY 1, 2`,
  (key) => `SELECT count(DISTINCT ${key}), median(v3_or_null) FROM few WHERE discount > 0.03`,
  (key) => `SELECT * FROM few ORDER BY ${key} DESC, v3`,
  (key) => `SELECT serial FROM few WHERE v3 * 2 > v2 OR id1 LIKE '%7' ORDER BY ${key} LIMIT 10`,
  (key) => `SELECT rank() OVER (PARTITION BY ${key} ORDER BY moment) FROM few`,
  (key) => `SELECT sum(price) OVER (PARTITION BY v1 ORDER BY ${key}) FROM few`,
  (key) => `SELECT a.v1, b.k FROM few a LEFT JOIN (SELECT DISTINCT ${key} AS k FROM few) b ON ${key} = b.k`,
  (key) => `SELECT upper(CAST(${key} AS STRING)), round(v3 / v1, 2), price * v2 + serial FROM few`,
  (key) => `SELECT sum(sparse - v1), sum(v3_or_null) FROM few WHERE ${key} IN (SELECT ${key} FROM few WHERE v1 = 2)`,
];

/** A hundred different queries, to leave the JS engine as a long-running program would. */
export const OTHER_QUERIES = SHAPES.flatMap((shape) => KEYS.map(shape));
