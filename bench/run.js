// Runs the jobs on each engine in turn, checks that their answers agree, and prints a table.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { needsCsvFiles, writeCsvFiles } from './data.js';
import { digestsAgree } from './digest.js';
import { JOBS } from './jobs.js';
import { measureEngine } from './process.js';
import { geometricMean } from './statistics.js';
import { VARIANTS } from './variants.js';

const OURS = 'flintframe';
const ENGINES = [OURS, 'arquero', 'polars', 'duckdb'];
const INSTALLING = `In bench/, run: npm ci
Before Node 22, npm leaves out Polars' binary. Add yours by name: npm install --no-save nodejs-polars-linux-x64-gnu@0.25.2`;
const USAGE = `npm run bench -- [options]
  --engines a,b   of ${ENGINES.join(', ')}
  --jobs a,b      of ${Object.keys(JOBS).join(', ')}
  --variants      in place of the jobs, queries on NULLs, decimals, zones and large keys, beside DuckDB
  --seasoned      flintframe first runs a hundred other queries
  --rows n        2000000 unless given
  --runs n        timed runs after one to warm up, of which the median counts; 5 unless given
  --clock cpu     CPU time of all threads, in place of wall time
  --profile dir   writes a V8 profile of each engine there

${INSTALLING}`;

function fail(message) {
  console.error(message);
  process.exit(1);
}

function readOptions() {
  const text = (value) => ({ type: 'string', default: value });
  const { values } = parseArgs({
    options: {
      engines: { type: 'string' },
      jobs: { type: 'string' },
      variants: { type: 'boolean' },
      seasoned: { type: 'boolean' },
      rows: text('2000000'),
      runs: text('5'),
      clock: text('wall'),
      profile: text(''),
      help: { type: 'boolean' },
    },
  });
  const [allEngines, allJobs] = values.variants ? [[OURS, 'duckdb'], VARIANTS] : [ENGINES, JOBS];
  const engines = values.engines?.split(',') ?? allEngines;
  const jobs = values.jobs?.split(',') ?? Object.keys(allJobs);
  const [rows, runs] = [Number(values.rows), Number(values.runs)];
  const known =
    engines.every((engine) => allEngines.includes(engine)) && jobs.every((job) => Object.hasOwn(allJobs, job));
  if (values.help || !known || !(rows >= 1 && runs >= 1) || !['wall', 'cpu'].includes(values.clock)) fail(USAGE);
  if (engines.some((engine) => engine !== OURS) && !existsSync(new URL('node_modules', import.meta.url))) {
    fail(`The other engines are not installed.\n${INSTALLING}`);
  }
  return { ...values, engines, jobs, rows, runs };
}

function report(results, { jobs, rows, clock }) {
  const engines = Object.keys(results);
  const line = (title, cell) =>
    console.log(title.padEnd(30) + engines.map((engine) => cell(engine).padStart(20)).join(''));
  const timeOf = (engine, some) => geometricMean(some.map((job) => results[engine][job].milliseconds));
  const timeCell = (some) => (engine) => {
    const time = timeOf(engine, some);
    const ratio = engine !== OURS && results[OURS] ? `${(time / timeOf(OURS, some)).toFixed(2)}×`.padStart(9) : '';
    return time.toFixed(1) + ratio;
  };
  console.log(`\nMilliseconds of ${clock} time on ${rows} rows. A ratio above 1 means that ${OURS} is faster.\n`);
  line('', (engine) => engine);
  for (const job of jobs) line((JOBS[job] ?? VARIANTS[job]).title, timeCell([job]));
  line('geometric mean', timeCell(jobs));
  line('peak memory, MB', (engine) => results[engine][jobs.at(-1)].peakMegabytes.toFixed(0));
}

function disagreements(results, jobs) {
  const [first, ...others] = Object.keys(results);
  return others.flatMap((engine) =>
    jobs
      .filter((job) => !digestsAgree(results[first][job].digest, results[engine][job].digest))
      .map((job) => `${engine} and ${first} disagree on ${job}.`),
  );
}

const options = readOptions();
const folder = mkdtempSync(join(tmpdir(), 'flintframe-bench-'));
const results = {};
const problems = [];
try {
  if (needsCsvFiles(options.jobs, options.engines)) writeCsvFiles(folder, options.rows);
  for (const engine of options.engines) {
    const measurements = await measureEngine(engine, { ...options, folder });
    if (measurements) results[engine] = measurements;
    else problems.push(`${engine} failed.`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
report(results, options);
problems.push(...disagreements(results, options.jobs));
if (problems.length > 0) fail(problems.join('\n'));
if (options.engines.length > 1) console.log('\nAll answers agree.');
