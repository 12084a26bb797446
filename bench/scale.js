// How each job's time grows from 2M to 20M rows: node bench/scale.js [job,job]
// The sizes take turns in one process, and the best time of each counts, so a change in the machine's speed cancels out.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { prepareInput, writeCsvFiles } from './data.js';
import * as engine from './engines/flintframe.js';
import { JOBS } from './jobs.js';

const SIZES = [2_000_000, 20_000_000];
const ROUNDS = 4;

const jobs = process.argv[2]?.split(',') ?? Object.keys(JOBS);
const root = mkdtempSync(join(tmpdir(), 'flintframe-bench-'));
const sizes = SIZES.map((rows) => ({ rows, folder: join(root, String(rows)), inputs: new Map() }));

async function prepare(size, names) {
  const { inputs, folder, rows } = size;
  for (const name of inputs.keys()) if (!names.includes(name)) inputs.delete(name);
  if (names.includes('csv')) writeCsvFiles(mkdirSync(folder, { recursive: true }), rows);
  for (const name of names) if (!inputs.has(name)) inputs.set(name, await prepareInput(name, engine, size));
}

try {
  for (const job of jobs) {
    for (const size of sizes) await prepare(size, JOBS[job].reads);
    const best = sizes.map(() => Infinity);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [index, { inputs }] of sizes.entries()) {
        const start = performance.now();
        await engine.jobs[job](Object.fromEntries(inputs));
        best[index] = Math.min(best[index], performance.now() - start);
      }
    }
    const cells = [...best.map((time) => `${time.toFixed(0)} ms`), `${(best[1] / best[0]).toFixed(1)}×`];
    console.log(JOBS[job].title.padEnd(30) + cells.map((cell) => cell.padStart(10)).join(''));
  }
} finally {
  rmSync(root, { recursive: true });
}
