// Times SQL on files beside DuckDB, and compares the answers.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { geometricMean } from '../statistics.js';
import { eventsFolder } from './events.js';

const USAGE = `npm run bench:files -- [queries.jsonl] [options]
  The queries are the everyday jobs unless given. Those of another folder run on the Parquet files beside them.
  --only pattern  the queries whose ids match
  --threads n     for both engines; all the cores unless given
  --scaling       in place of DuckDB, flintframe on one thread
  --rounds n      the best of so many runs counts; 2 unless given`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    threads: { type: 'string' },
    scaling: { type: 'boolean' },
    rounds: { type: 'string', default: '2' },
    help: { type: 'boolean' },
  },
});
if (options.help) {
  console.log(USAGE);
  process.exit();
}

const here = dirname(fileURLToPath(import.meta.url));
const file = resolve(positionals[0] ?? join(here, 'everyday.jsonl'));
const isOwn = dirname(file) === here;
const folder = isOwn ? await eventsFolder() : dirname(file);
const queries = readFileSync(file, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .filter(({ id }) => new RegExp(options.only).test(id));
const tables = readdirSync(folder)
  .filter((name) => /\.(parquet|csv|gz)$|_json\.jsonl$/.test(name))
  .map((name) => ({
    name: name.split('.')[0],
    format: /\.(parquet|csv|json)/.exec(name)[1],
    path: join(folder, name),
  }));
const scratch = mkdtempSync(join(tmpdir(), 'flintframe-'));

const start = (name, threads) => fork(join(here, 'engine.js'), [JSON.stringify({ name, threads, tables, scratch })]);
const engines = [
  start('flintframe', options.threads),
  options.scaling ? start('flintframe', '1') : start('duckdb', options.threads),
];
const peerName = options.scaling ? 'one thread' : 'DuckDB';

async function measure(query) {
  const best = [];
  for (let round = 0; round < options.rounds; round++) {
    for (const [index, engine] of engines.entries()) {
      engine.send(query);
      const [result] = await once(engine, 'message');
      if (!(best[index]?.milliseconds < result.milliseconds)) best[index] = result;
    }
  }
  return best;
}

const results = [];
for (const query of queries) {
  const [ours, peer] = await measure(query);
  // The engines' decimals and dates differ in form, so of others' queries only the rows are counted.
  const differs = ours.rows !== peer.rows || (isOwn && ours.digest !== peer.digest);
  if (peer.failure) console.log(`${query.id}: left out, as ${peerName} says ${peer.failure}`);
  else if (ours.failure || differs) {
    console.log(`${query.id}: ${ours.failure ?? 'the answers differ'}`);
    process.exitCode = 1;
  } else {
    const ratio = peer.milliseconds / ours.milliseconds;
    const alone = Math.max(0, ours.milliseconds - Math.max(0, ...ours.busy));
    const work = ours.busy.reduce((sum, time) => sum + time, ours.milliseconds);
    results.push({ id: query.id, ours: ours.milliseconds, peer: peer.milliseconds, ratio, alone, work });
    const times = [ours, peer].map(({ milliseconds }) => `${milliseconds.toFixed(0).padStart(7)} ms`).join('');
    const serial = options.scaling ? `${((100 * alone) / work).toFixed(0).padStart(5)}% serial` : '';
    console.log(`${query.id.padEnd(30)}${times}${ratio.toFixed(2).padStart(7)}×${serial}`);
  }
}
for (const engine of engines) engine.kill();
rmSync(scratch, { recursive: true });

const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
const seconds = (engine) => (total(engine) / 1000).toFixed(1);
const worst = results.reduce((least, result) => (result.ratio < least.ratio ? result : least));
const mean = geometricMean(results.map(({ ratio }) => ratio));
console.log(`${mean.toFixed(2)}× the speed of ${peerName} by geometric mean of ${results.length}`);
console.log(
  `The worst is ${worst.ratio.toFixed(2)}× (${worst.id}). In all, ${seconds('ours')} s against ${seconds('peer')} s.`,
);
if (options.scaling)
  console.log(
    `${((100 * total('alone')) / total('work')).toFixed(0)}% of the threads' work was done while no worker had any.`,
  );
