// The peak memory of a group-by over a large file: node bench/memory.js [csv|json|parquet] [megabytes]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { functions as F, range, read } from '../dist/index.js';

const LIMIT_MEGABYTES = 400;
const SAMPLE_ROWS = 50_000;

function table(rows) {
  const note = "concat('order ', id, ' of the day, ', repeat(hex(xxhash64(id)), 8)) AS note";
  return range(rows).selectExpr('id', "concat('shop ', id % 1000) AS shop", '(id % 9973) / 4 AS amount', note);
}

async function measure(path) {
  const start = performance.now();
  const groups = await read.load(path).groupBy('shop').agg(F.count('note').alias('n'), F.sum('amount')).collect();
  const rows = groups.reduce((sum, { n }) => sum + n, 0);
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ rows, seconds, peak: process.resourceUsage().maxRSS / 1024 }));
}

const inChild = (...args) => execFileSync(process.execPath, [fileURLToPath(import.meta.url), ...args]);

async function run(format = 'csv', megabytes = 2048) {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  try {
    const path = join(folder, `orders.${format}`);
    const sample = await table(SAMPLE_ROWS).write.toBytes({ format });
    const written = Math.ceil((megabytes * 2 ** 20 * SAMPLE_ROWS) / sample.length);
    // On Linux a child starts with its parent's memory as its peak, so the file is made in a child too.
    inChild('--write', path, String(written));
    const { rows, seconds, peak } = JSON.parse(inChild('--measure', path));
    if (rows !== written) throw new Error(`Wrote ${written} rows and read ${rows}`);
    const size = Math.round(statSync(path).size / 2 ** 20);
    console.log(`${format}: ${size} MB, ${rows} rows, ${seconds.toFixed(1)} s, peak ${Math.round(peak)} MB resident`);
    if (peak > LIMIT_MEGABYTES) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [first, second, third] = process.argv.slice(2);
if (first === '--write') await table(Number(third)).write.save(second);
else await (first === '--measure' ? measure(second) : run(first, second));
