import { readFileSync } from 'node:fs';
import test from 'ava';
import { col, createDataFrame, expr, functions as F, range, read, sql, udf } from 'flintframe';

const LINES = readFileSync(new URL(import.meta.url), 'utf8').split('\n');

/** The comments on the lines of this file that the stack names, in its order. */
async function marksIn(work) {
  const { stack } = await (async () => work())().catch((error) => error);
  const lines = [...stack.matchAll(/stacks\.test\.js:(\d+)/g)].map(([, line]) => LINES[line - 1]);
  return lines.flatMap((line) => /\/\/ (\w+)$/.exec(line)?.[1] ?? []);
}

const failing = udf(() => JSON.parse('{'), 'int');
const STEPS = {
  'an unknown name': () => range(3).select('nope'), // built
  'an unknown name in SQL': () => sql('SELECT nope'), // built
  'a missing file': () => read.csv('no/such/file.csv'), // built
  'a union of unequal widths': () => range(3).union(sql('SELECT 1, 2')), // built
  'a division in SQL': () => sql('SELECT 1 / id AS id FROM range(3)'), // built
  'a division in SQL text': () => range(3).where('1 / id > 0'), // built
};
const COLUMNS = {
  'an unknown column': () => col('nope'), // built
  'a wrong type': () => F.size('id'), // built
  'a division': () => F.lit(1).divide(col('id')), // built
  'a cast': () => F.concat(F.lit('x'), 'id').cast('int'), // built
  'a rewritten function': () => F.assert_true(col('id').gt(5)), // built
  'an expression as text': () => expr('1 / id'), // built
  'a JS function': () => failing('id'), // built
  'an aggregate': () => F.sum(F.lit(2n ** 62n)), // built
};

async function collect(frame) {
  await frame.distinct().collect(); // action
}

for (const [name, build] of Object.entries(STEPS)) {
  test(`the stack of ${name} has its step, then the action`, async (t) => {
    t.deepEqual(await marksIn(() => collect(build())), ['built', 'action']);
  });
}

for (const [name, build] of Object.entries(COLUMNS)) {
  test(`the stack of ${name} has its Column, then the action`, async (t) => {
    t.deepEqual(await marksIn(() => collect(range(3).select(F.struct(build().alias('a'))))), ['built', 'action']);
  });
}

test('every kind of action is in the stack', async (t) => {
  const frame = range(3).select('nope'); // built
  for (const action of [
    () => frame.collectSync(), // action
    () => frame.first().then(String), // action
    () => frame.write.format('csv').toBytes(), // action
    async () => {
      for await (const row of frame) t.fail(row); // action
    },
  ])
    t.deepEqual(await marksIn(action), ['built', 'action']);
});

test('a call that fails at once is in the stack', async (t) => {
  for (const call of [
    () => sql('SELECT (((1 +'), // here
    () => col('a').cast('array<array<array<nope>>>'), // here
    () => createDataFrame([{ a: [[[[1, 'x']]]] }]), // here
  ])
    t.deepEqual(await marksIn(call), ['here']);
});

test.serial('a busy loop goes untraced, until it fails', async (t) => {
  const failure = () => collect(range(3).select('nope')); // built
  for (let count = 0; count < 10_000; count++) col('id');
  t.true((await marksIn(failure)).includes('action'));
  t.deepEqual((await marksIn(failure)).slice(0, 2), ['built', 'action']);
});
