// Times one engine, in a process of its own, and sends a message for each job.
import { prepareInput } from './data.js';
import { columnsOfObjects, digestOf } from './digest.js';
import { JOBS } from './jobs.js';
import { median } from './statistics.js';
import { OTHER_QUERIES, VARIANTS } from './variants.js';

/** A slow job is not repeated once it has taken this long in all. */
const MILLISECONDS_PER_JOB = 5000;
const SEASONING_ROWS = 100_000;

const options = JSON.parse(process.argv[2]);
const engine = await import(`./engines/${options.engine}.js`);
const inputs = new Map();

function now(clock) {
  if (clock === 'wall') return performance.now();
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** As a function, so that no result outlives its job and burdens the next one's garbage collection. */
async function measure(job) {
  const { reads, orderedBy, query } = JOBS[job] ?? VARIANTS[job];
  for (const name of inputs.keys()) if (!reads.includes(name)) inputs.delete(name);
  for (const name of reads) if (!inputs.has(name)) inputs.set(name, await prepareInput(name, engine, options));
  globalThis.gc();
  const times = [];
  let result;
  for (let spent = 0; times.length <= options.runs && (times.length < 2 || spent < MILLISECONDS_PER_JOB);) {
    const start = now(options.clock);
    result = await (query ? engine.runSql(query) : engine.jobs[job](Object.fromEntries(inputs)));
    times.push(now(options.clock) - start);
    spent += times.at(-1);
  }
  const columns = Array.isArray(result) ? columnsOfObjects(result) : await engine.columnsOf(result);
  return {
    job,
    milliseconds: median(times.slice(1)),
    digest: digestOf(columns, orderedBy),
    peakMegabytes: process.resourceUsage().maxRSS / 1024,
  };
}

if (options.seasoned && engine.season) {
  await engine.season(await prepareInput('varied', engine, { ...options, rows: SEASONING_ROWS }), OTHER_QUERIES);
}

for (const job of options.jobs) process.send(await measure(job));
