// One engine, in a process of its own. Every query opens its files anew, so that inferring their schemas is timed too.
import { createHash } from 'node:crypto';
import { rmSync } from 'node:fs';
import { connectToDuckDB } from '../../test/differential/duckdb.js';

const { name, tables, scratch, threads } = JSON.parse(process.argv[2]);

const ENGINES = {
  async flintframe() {
    const { Session } = await import('../../dist/index.js');
    return async ({ sql, write }, output) => {
      const session = new Session({ conf: threads ? { 'flintframe.threads': threads } : {} });
      for (const table of tables.filter((own) => new RegExp(`\\b${own.name}\\b`).test(sql)))
        session.read[table.format](table.path).createOrReplaceTempView(table.name);
      const result = session.sql(sql);
      if (write) return result.write[write](output);
      return result.toDF(...(await result.columns()).map((_, index) => `c${index}`)).collect();
    };
  },
  async duckdb() {
    const database = await connectToDuckDB(threads && { threads });
    await database.run("SET default_null_order = 'nulls_first_on_asc_last_on_desc'");
    for (const table of tables) await database.run(`CREATE VIEW ${table.name} AS FROM '${table.path}'`);
    return async ({ sql, duckdb: text = sql.replaceAll('`', '"'), write }, output) =>
      write ? database.run(`COPY (${text}) TO '${output}'`) : (await database.runAndReadAll(text)).getRowObjectsJS();
  },
};

function summaryOf(rows) {
  const cell = (value) => (typeof value === 'string' || value === null ? value : Number(value).toPrecision(9));
  const lines = rows.map((row) => JSON.stringify(Object.values(row).map(cell)));
  return { rows: rows.length, digest: createHash('md5').update(lines.sort().join()).digest('hex') };
}

/** DuckDB reads a written file back: its rows, and the total length of its texts. */
async function summaryOfFile(path) {
  const database = await connectToDuckDB();
  const result = await database.runAndReadAll(`SELECT count(*), sum(strlen(url)), sum(strlen(title)) FROM '${path}'`);
  rmSync(path);
  return summaryOf(result.getRowObjectsJS());
}

const workers = [];
process.on('worker', (worker) => workers.push(worker));
const busyTimes = () => workers.map((worker) => worker.performance.eventLoopUtilization().active);

const loading = ENGINES[name]();
process.on('message', async (query) => {
  try {
    const run = await loading;
    const output = `${scratch}/${process.pid}.${query.write}`;
    const before = busyTimes();
    const start = performance.now();
    const rows = await run(query, output);
    const milliseconds = performance.now() - start;
    const busy = busyTimes().map((time, index) => Math.max(0, time - (before[index] ?? 0)));
    process.send({ milliseconds, busy, ...(query.write ? await summaryOfFile(output) : summaryOf(rows)) });
  } catch (error) {
    process.send({ failure: String(error.message).split('\n')[0] });
  }
});
