// Times every function on columns of varied values: node bench/functions.js [rows] [pattern]
// The pattern picks families or calls. A time is that of the processor, so it includes the collection of garbage.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Session } from '../dist/index.js';
import { CALLS, COLUMNS, TEXT_COLUMNS, UNTIMED } from './function-calls.js';
import { median } from './statistics.js';

const rows = Number(process.argv[2] ?? 1_000_000);
const pattern = new RegExp(process.argv[3] ?? '');
const WARM_UP_ROWS = Math.min(rows, 20_000);
/** A call that would take longer gets fewer rows. */
const LONGEST_NANOSECONDS = 3e9;
/** Passing through bytes makes text flat, as a reader gives it. */
const SOURCES = Object.entries(COLUMNS).concat(
  Object.entries(TEXT_COLUMNS).map(([name, source]) => [name, `string(binary(string(${source})))`]),
);
/** These can only stand in FROM. */
const TABLE_FUNCTION = /^variant_explode/;

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');
const session = new Session({ conf: { 'spark.sql.session.timeZone': 'America/New_York' } });
const wordsOf = (text) => text.replace(/'[^']*'/g, '').match(/\w+|[^\w\s(),]+/g);
const medianTime = (timings) => median(timings.map(({ time }) => time));

function callsOf(lines) {
  return lines
    .trim()
    .split(/\s*\n\s*/)
    .flatMap((line) => {
      const [, names = '', rest] = /^([\w|]+(?=\())?(.*)/.exec(line);
      return names.split('|').map((name) => name + rest);
    });
}

let held = { key: undefined, input: undefined };

/** The columns that a call reads, in memory. */
async function inputOf(call) {
  const words = wordsOf(call);
  const columns = SOURCES.filter(([name]) => words.includes(name)).map(([name, source]) => `${source} AS ${name}`);
  const key = columns.join();
  if (held.key !== key) {
    const numbers = session.range(1, rows + 1).selectExpr('id * 1103515245 % 2147483647 AS n');
    held = { key, input: await numbers.selectExpr('n', ...columns).localCheckpoint() };
    collectGarbage();
  }
  return held.input;
}

/** `last` needs every result, so none is optimised away, and keeps only one. */
async function nanosecondsEach(call, input, count) {
  input.limit(count).createOrReplaceTempView('input');
  const results = session.sql(
    TABLE_FUNCTION.test(call) ? `SELECT value FROM input, LATERAL ${call}` : `SELECT ${call} FROM input`,
  );
  const names = (await results.columns()).map((_, index) => `result${index}`);
  const query = results.toDF(...names).selectExpr(...names.map((name) => `last(${name})`));
  const start = process.cpuUsage();
  await query.localCheckpoint();
  const { user, system } = process.cpuUsage(start);
  return (1000 * (user + system)) / count;
}

async function measure(call) {
  const input = await inputOf(call);
  await nanosecondsEach(call, input, WARM_UP_ROWS);
  const estimate = await nanosecondsEach(call, input, WARM_UP_ROWS);
  const count = Math.min(rows, Math.ceil(LONGEST_NANOSECONDS / estimate));
  return { call, count, time: Math.round(await nanosecondsEach(call, input, count)) };
}

const all = [];
for (const [family, lines] of Object.entries(CALLS)) {
  const timings = [];
  for (const call of callsOf(lines)) if (pattern.test(`${family}: ${call}`)) timings.push(await measure(call));
  if (timings.length === 0) continue;
  console.log(`\n${family}: median ${medianTime(timings)} ns a value`);
  for (const { call, count, time } of timings.sort((left, right) => right.time - left.time))
    console.log(`${String(time).padStart(8)}  ${call}${count < rows ? `, on ${count} rows` : ''}`);
  all.push(...timings);
}
console.log(`\nThe median of ${all.length} calls takes ${medianTime(all)} ns a value.\n`);

for (const [reason, names] of Object.entries(UNTIMED)) console.log(`Not timed, ${reason}: ${wordsOf(names).join(' ')}`);
const covered = new Set(
  wordsOf([...Object.values(CALLS).flatMap(callsOf), ...Object.values(UNTIMED)].join(' ').toLowerCase()),
);
const missing = (await session.sql('SHOW FUNCTIONS').collect())
  .map((row) => row.function)
  .filter((name) => !covered.has(name));
if (missing.length > 0) console.log(`Missing from function-calls.js: ${missing.join(' ')}`);
