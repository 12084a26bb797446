// Runs random queries on large seeded tables in flintframe and in DuckDB, and prints those whose answers differ.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Session } from 'flintframe';
import { seen } from '../support/workers.js';
import { either, forDuckDB, forSpark } from './dialects.js';
import { connectToDuckDB } from './duckdb.js';
import { pick, reseed } from './random.js';
import { relation } from './relations.js';
import { SIZES, load } from './tables.js';

const { values: options } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    queries: { type: 'string', default: '200' },
    only: { type: 'string' },
    conf: { type: 'string', multiple: true, default: [] },
  },
});
const seed = Number(options.seed);
const numbers = options.only?.split(',').map(Number) ?? Array.from({ length: options.queries }, (_, at) => at + 1);
const given = options.conf.map((setting) => setting.split(/=(.*)/s, 2));

const isAsked = (name) => given.some(([key]) => key === `flintframe.${name}`);

const USUAL = { threads: 1, 'files.pieceSize': 2 ** 17, batchSize: 16_384, 'codegen.enabled': true };
const VARIED = [{ threads: 2 }, { 'files.pieceSize': 2 ** 22 }, { batchSize: 1001 }, { 'codegen.enabled': false }];

/** A column as both engines print it alike. */
function cellOf({ name, kind }) {
  if (kind === 'double' || kind === 'rough') return name;
  if (kind === 'struct') return `${name}.n || ${either('array_join', 'array_to_string')}(${name}.words, '+')`;
  return `CAST(${name} AS STRING)`;
}

/** An engine's rows as lines of text, and the CPU time that it took. */
async function answer({ isOrdered }, run) {
  const before = process.cpuUsage();
  const columns = await run().catch((error) => [[`failed: ${error.message.split('\n')[0]}`]]);
  const { user, system } = process.cpuUsage(before);
  const lines = Array.from(columns[0] ?? [], (_, row) => columns.map((cells) => cells[row] ?? 'NULL').join('|'));
  return { lines: isOrdered ? lines : lines.sort(), ms: Math.ceil((user + system) / 1000) };
}

function difference({ columns }, expected, actual) {
  const isClose = (a, b, at) =>
    a === b || (columns[at]?.kind === 'rough' && Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(a)));
  const agree = (a, b) => a === b || b?.split('|').every((cell, at) => isClose(a.split('|')[at], cell, at));
  const row = expected.findIndex((line, at) => !agree(line, actual[at]));
  if (row < 0 && expected.length === actual.length) return undefined;
  return `DuckDB has ${expected.length} rows and flintframe ${actual.length}; ${expected.at(row)} against ${actual.at(row)}`;
}

const folder = mkdtempSync(join(tmpdir(), 'differential-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const duckdb = await connectToDuckDB({ threads: '1', temp_directory: folder });
const session = new Session({ conf: { 'spark.sql.session.timeZone': 'UTC' } });
reseed(seed, 0);
for (const table of Object.keys(SIZES)) await load(table, { session, duckdb, folder });

let agreed = 0;
for (const number of numbers) {
  // Settings change seldom, since workers stop when idle and are slow to start.
  const varied = VARIED[Math.floor(number / 20) % VARIED.length];
  for (const [name, value] of Object.entries({ ...USUAL, ...varied }))
    session.conf.set(`flintframe.${name}`, `${value}`);
  for (const [key, value] of given) session.conf.set(key, value);
  reseed(seed, number);
  const query = relation(pick(0, 1, 1, 2));
  const cells = query.columns.map((column) => `${cellOf(column)} AS ${column.name}`);
  const expected = await answer(query, async () => {
    const reader = await duckdb.runAndReadAll(forDuckDB(`SELECT ${cells} FROM (${query.sql})`));
    return reader.getColumns();
  });
  const actual = await answer(query, async () => {
    const frame = session.sql(forSpark(query.sql)).selectExpr(...cells.map(forSpark));
    const signal = AbortSignal.timeout(300_000);
    if (!isAsked('memory.limit')) return Object.values(await frame.toColumns({ signal }));
    // A result that is collected would count against the limit.
    const columns = cells.map(() => []);
    await frame.foreach((row) => Object.values(row).forEach((cell, at) => columns[at].push(cell)), { signal });
    return columns;
  });
  const fault = difference(query, expected.lines, actual.lines);
  if (!fault) agreed++;
  const isSlow = actual.ms > Math.max(50 * expected.ms, 3000);
  const remark = fault ?? (isSlow && `agrees, but takes ${actual.ms} ms of CPU against ${expected.ms}`);
  if (remark) console.log(`-- Query ${number}, with ${JSON.stringify(varied)}: ${remark}\n${forSpark(query.sql)};\n`);
}
console.log(`${agreed} of ${numbers.length} agree`);
process.exitCode = agreed === numbers.length ? 0 : 1;
if (isAsked('memory.limit') && seen.spillFolders === 0) throw new Error('No query spilled.');
if (isAsked('morselRows') && session.conf.get('flintframe.threads') > 1 && seen.results === 0)
  throw new Error('No worker took part.');
