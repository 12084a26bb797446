// TPC-H from Parquet, beside DuckDB and local Spark: node bench/tpch.js <folder> [flintframe,duckdb,spark]
// The folder has a Parquet file for each table, and `tpch.jsonl` with a line `{"sql": …}` for each query.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const [given, chosen = 'flintframe,duckdb,spark', mode] = process.argv.slice(2);
const folder = resolve(given);
const tables = readdirSync(folder)
  .filter((name) => name.endsWith('.parquet'))
  .map((name) => [name.replace('.parquet', ''), join(folder, name)]);
const queries = readFileSync(join(folder, 'tpch.jsonl'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line).sql);

/** Each gives the function that runs a query and counts its rows. */
const ENGINES = {
  async flintframe() {
    const { read, sql } = await import('../dist/index.js');
    for (const [name, path] of tables) read.parquet(path).createOrReplaceTempView(name);
    return async (query) => (await sql(query).collect()).length;
  },
  async duckdb() {
    const { DuckDBInstance } = await import('@duckdb/node-api');
    const connection = await (await DuckDBInstance.create()).connect();
    for (const [name, path] of tables)
      await connection.run(`CREATE VIEW ${name} AS FROM '${path.replaceAll("'", "''")}'`);
    return async (query) => (await (await connection.run(query)).getRows()).length;
  },
};

/** Runs all the queries twice, and times the second round. */
async function measure(engine) {
  const run = await ENGINES[engine]();
  const results = [];
  for (const query of [...queries, ...queries]) {
    const start = performance.now();
    const rows = await run(query);
    results.push({ rows, seconds: (performance.now() - start) / 1000 });
  }
  return results.slice(queries.length);
}

function inOwnProcess(engine) {
  console.error(`Running ${engine}…`);
  if (engine !== 'spark')
    return JSON.parse(execFileSync(process.execPath, [here('tpch.js'), folder, engine, 'measure']));
  const spark = execFileSync(here('../test/spark/install.sh'), { encoding: 'utf8' }).trim();
  const env = { ...process.env, SPARK_LOCAL_IP: '127.0.0.1', PATH: `${spark}/bin:${process.env.PATH}` };
  const input = JSON.stringify({ tables, queries });
  return JSON.parse(execFileSync(`${spark}/bin/python`, [here('engines/spark.py')], { input, env }));
}

if (mode === 'measure') console.log(JSON.stringify(await measure(chosen)));
else {
  const results = chosen.split(',').map((engine) => [engine, inOwnProcess(engine)]);
  const line = (seconds) =>
    Object.fromEntries(results.map(([engine, own]) => [engine, Number(seconds(own).toFixed(2))]));
  console.table({
    ...Object.fromEntries(queries.map((_, index) => [`Q${index + 1}`, line((own) => own[index].seconds)])),
    seconds: line((own) => own.reduce((sum, { seconds }) => sum + seconds, 0)),
  });
  const counts = new Set(results.map(([, own]) => own.map(({ rows }) => rows).join()));
  console.log(counts.size === 1 ? 'The numbers of rows agree.' : 'The numbers of rows differ.');
  process.exitCode = counts.size === 1 ? 0 : 1;
}
