// How the jobs' time and memory grow from 2M to 20M rows: node bench/scale.js [job,job] [engine]
// Each size is measured as by run.js. The sizes take turns, so that a change in the machine's speed touches both.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { needsCsvFiles, writeCsvFiles } from './data.js';
import { JOBS } from './jobs.js';
import { measureEngine } from './process.js';
import { geometricMean, median } from './statistics.js';

const SIZES = [2_000_000, 20_000_000];
const ROUNDS = 3;

const [chosen, engine = 'flintframe'] = process.argv.slice(2);
const jobs = chosen?.split(',') ?? Object.keys(JOBS);
const root = mkdtempSync(join(tmpdir(), 'flintframe-bench-'));
const sizes = SIZES.map((rows) => ({ rows, folder: join(root, String(rows)), rounds: [] }));

try {
  if (needsCsvFiles(jobs, [engine]))
    for (const { rows, folder } of sizes) writeCsvFiles(mkdirSync(folder, { recursive: true }), rows);
  for (let round = 0; round < ROUNDS; round++) {
    for (const { rows, folder, rounds } of sizes) {
      const measurements = await measureEngine(engine, { jobs, rows, folder, runs: 5, clock: 'wall' });
      if (!measurements) throw new Error(`${engine} failed on ${rows} rows.`);
      rounds.push(measurements);
    }
  }
} finally {
  rmSync(root, { recursive: true });
}

function line(title, figureOf) {
  const [small, large] = sizes.map(({ rounds }) => median(rounds.map(figureOf)));
  const cells = [small.toFixed(1), large.toFixed(1), `${(large / small).toFixed(1)}×`];
  console.log(title.padEnd(36) + cells.map((cell) => cell.padStart(10)).join(''));
}

for (const job of jobs) line(`${JOBS[job].title}, ms`, (round) => round[job].milliseconds);
line('geometric mean, ms', (round) => geometricMean(jobs.map((job) => round[job].milliseconds)));
line('peak memory, MB', (round) => round[jobs.at(-1)].peakMegabytes);
