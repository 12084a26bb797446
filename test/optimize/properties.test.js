// For a longer search, give `SEED` and `QUERIES` in the environment.
import { env } from 'node:process';
import test from 'ava';
import { reseed } from '../differential/random.js';
import { TABLES, randomQuery, randomTable } from './queries.js';
import { Bench, RULES } from './bench.js';

const [SEED, QUERIES] = [Number(env.SEED ?? 1), Number(env.QUERIES ?? 250)];

test('every rule is reached, leaves the plan well formed, and changes no answer', (t) => {
  const unreached = new Set(RULES.map(([rule]) => rule.name));
  for (let number = 1; number <= QUERIES; number++) {
    reseed(SEED, number);
    const bench = new Bench(Object.fromEntries(TABLES.map((name) => [name, randomTable()])));
    const sql = randomQuery();
    // Each query runs once, so compiling its loops would take most of the time.
    bench.engine.sql('SET flintframe.codegen.enabled = false');
    for (const [rule, { before, after }] of Object.entries(bench.stages(sql)))
      if (before !== after) unreached.delete(rule);
    t.deepEqual(bench.answer(sql, true), bench.answer(sql, false), `Query ${number}: ${sql}`);
  }
  t.deepEqual([...unreached], []);
});
