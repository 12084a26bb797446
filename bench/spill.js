// Groups, joins, sorts and ranks distinct strings in memory and under a budget: node bench/spill.js [rows] [budget]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Session } from '../dist/index.js';

const QUERIES = {
  group: 'SELECT count(*), sum(n), sum(length(text)) FROM (SELECT text, count(*) n FROM t GROUP BY text)',
  join: 'SELECT count(*), sum(a.id - b.id) FROM t a JOIN t b USING (text)',
  sort: 'SELECT first(text), last(text), sum(id) FROM (SELECT * FROM t ORDER BY text)',
  rank: 'SELECT sum(r), max_by(id, r) FROM (SELECT id, rank() OVER (ORDER BY text) r FROM t)',
  'rank in partitions':
    'SELECT sum(r * (id % 7)) FROM (SELECT id, rank() OVER (PARTITION BY id % 1000 ORDER BY text) r FROM t)',
};

async function measure(path, name, budget) {
  const session = new Session({ conf: { 'flintframe.memory.limit': budget } });
  session.read.parquet(path).createOrReplaceTempView('t');
  const start = performance.now();
  const answer = Object.values(await session.sql(QUERIES[name]).first()).join();
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ answer, seconds, peak: Math.round(process.resourceUsage().maxRSS / 1024) }));
}

async function run(rows = 8_000_000, budget = '128m') {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  const path = join(folder, 'texts.parquet');
  const inOwnProcess = (...args) =>
    JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--measure', path, ...args]));
  try {
    await new Session()
      .range(Number(rows))
      .selectExpr('id', "concat(sha2(string(id), 256), '@', id % 99999) AS text")
      .write.parquet(path);
    for (const name of Object.keys(QUERIES)) {
      const [free, tight] = [inOwnProcess(name, 'auto'), inOwnProcess(name, budget)];
      const ratio = (tight.seconds / free.seconds).toFixed(1);
      console.log(
        `${name}: ${free.seconds.toFixed(1)} s and ${free.peak} MB; under ${budget} ${ratio}× that time, and ${tight.peak} MB`,
      );
      if (free.answer !== tight.answer) throw new Error(`The answers differ: ${free.answer} and ${tight.answer}`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [first, ...others] = process.argv.slice(2);
await (first === '--measure' ? measure(...others) : run(first, ...others));
