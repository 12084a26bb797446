import { DuckDBDataChunk, DuckDBInstance, DOUBLE, INTEGER, VARCHAR } from '@duckdb/node-api';
import { ZONE, variedTable } from '../variants.js';

const CHUNK_ROWS = 2048;
const ENUMERATED = { facts: ['id1', 'id2', 'id3'], lookup: ['region'], texts: [] };

const connection = await (await DuckDBInstance.create()).connect();

export async function load({ name, path }) {
  const types = "['INTEGER', 'DOUBLE', 'VARCHAR']";
  await connection.run(
    `CREATE OR REPLACE TABLE loaded AS FROM read_csv($1, header = true, delim = ',', auto_type_candidates = ${types})`,
    [path],
  );
  const keys = ENUMERATED[name];
  for (const key of keys)
    await connection.run(`CREATE TYPE IF NOT EXISTS ${key}_values AS ENUM (SELECT DISTINCT ${key} FROM loaded)`);
  const casts = keys.length > 0 ? `REPLACE (${keys.map((key) => `${key}::${key}_values AS ${key}`).join()})` : '';
  await connection.run(`CREATE OR REPLACE TABLE ${name} AS SELECT * ${casts} FROM loaded; DROP TABLE loaded`);
}

export const columnsOf = (result) => result.getColumnsObject();

/** `run` materialises the whole result inside DuckDB. */
export const runSql = (text) => connection.run(text);
const query = (text) => () => runSql(text);

export const loadVaried = () =>
  runSql(`SET TimeZone = '${ZONE}'; CREATE TABLE varied AS ${variedTable((seconds) => `to_timestamp(${seconds})`)}`);

async function objectsInAndOut({ objects }) {
  await connection.run('CREATE OR REPLACE TABLE objects (id1 VARCHAR, id4 INTEGER, v1 INTEGER, v3 DOUBLE)');
  const appender = await connection.createAppender('objects');
  for (let start = 0; start < objects.length; start += CHUNK_ROWS) {
    const some = objects.slice(start, start + CHUNK_ROWS);
    const chunk = DuckDBDataChunk.create([VARCHAR, INTEGER, INTEGER, DOUBLE], some.length);
    chunk.setColumns(['id1', 'id4', 'v1', 'v3'].map((name) => some.map((object) => object[name])));
    appender.appendDataChunk(chunk);
  }
  appender.closeSync();
  return (await connection.run('SELECT id1, sum(v1), avg(v3) FROM objects GROUP BY id1')).getRowObjects();
}

export const jobs = {
  groupFewStrings: query('SELECT id1, sum(v1) FROM facts GROUP BY ALL'),
  groupTwoStrings: query('SELECT id1, id2, sum(v1) FROM facts GROUP BY ALL'),
  groupManyStrings: query('SELECT id3, sum(v1), avg(v3) FROM facts GROUP BY ALL'),
  groupManyIntegers: query('SELECT id6, sum(v1), sum(v2), sum(v3) FROM facts GROUP BY ALL'),
  groupSixKeys: query('SELECT id1, id2, id3, id4, id5, id6, sum(v3), count(*) FROM facts GROUP BY ALL'),
  medianAndDeviation: query('SELECT id4, id5, median(v3), stddev(v3) FROM facts GROUP BY ALL'),
  filterAndSum: query('SELECT sum(v3 * v2 + v1) FROM facts WHERE v1 > 2 AND v3 < 50'),
  joinAndGroup: query('SELECT region, sum(v3 * weight) FROM facts JOIN lookup USING (id6) GROUP BY ALL'),
  sortByDouble: query('SELECT id1, id6, v3 FROM facts ORDER BY v3'),
  rowNumber: query('SELECT id6, v3, row_number() OVER (PARTITION BY id6 ORDER BY v3 DESC) FROM facts'),
  rewriteText: query("SELECT length(regexp_replace(upper(text), '[AEIOU]+', '_', 'g')) FROM texts"),
  countWords: query("SELECT word, count(*) FROM (SELECT unnest(split(text, ' ')) AS word FROM texts) GROUP BY ALL"),
  objectsInAndOut,
  readCsv: ({ csv }) => connection.run('SELECT id1, sum(v1), avg(v3) FROM read_csv($1) GROUP BY ALL', [csv]),
};
