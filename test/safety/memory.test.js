import test from 'ava';
import { Session } from 'flintframe';
import { underSmallHeap } from './capped.js';

const RARELY_LARGE = "IF(id % 1000 = 501, repeat(string(id % 10), 500000) || id, 'x')";

for (const value of [
  RARELY_LARGE,
  `binary(${RARELY_LARGE})`,
  `array('a', ${RARELY_LARGE})`,
  `named_struct('m', map(id, ${RARELY_LARGE}))`,
  `CAST(array(${RARELY_LARGE}) AS VARIANT)`,
])
  test.serial(`a few large values among many small count against the budget: ${value}`, async (t) => {
    const session = new Session({ conf: { 'flintframe.memory.limit': '6m' } });
    const error = await t.throwsAsync(session.range(20_000).selectExpr(value).collect());
    t.is(error.condition, 'MEMORY_LIMIT_EXCEEDED');
  });

for (const aggregate of ['max(v)', 'first(v)', 'min_by(v, id)', 'max_by(1, v)'])
  test.serial(`so do those that ${aggregate} picks for its groups`, async (t) => {
    const session = new Session({ conf: { 'flintframe.memory.limit': '6m', 'flintframe.spill.limit': 0 } });
    const groups = `SELECT ${aggregate} AS m FROM (SELECT id, ${RARELY_LARGE} AS v FROM range(20000)) GROUP BY id`;
    const error = await t.throwsAsync(session.sql(`SELECT sum(length(m)) FROM (${groups})`).collect());
    t.is(error.condition, 'MEMORY_LIMIT_EXCEEDED');
  });

test.serial('a host that holds most of its heap can run small queries, and survives a large one', async (t) => {
  const { value } = await underSmallHeap(async ({ session }) => {
    const held = Array.from({ length: 50 }, () => new Array(2 ** 20).fill(0.5));
    for (let round = 0; round < 20; round++) await session.sql('SELECT count(*) FROM range(100000)').collect();
    const large = session.sql('SELECT sequence(id, id + 100000) FROM range(2000)');
    return [(await large.collect().catch((error) => error)).condition, held.length];
  });
  t.deepEqual(value, ['MEMORY_LIMIT_EXCEEDED', 50]);
});

test.serial("the heap guard leaves the host's --expose-gc on", async (t) => {
  const { value } = await underSmallHeap(async ({ session }) => {
    globalThis.gc = undefined;
    const large = session.sql('SELECT sequence(id, id + 100000) FROM range(2000)');
    const { condition } = await large.collect().catch((error) => error);
    return [condition, (await import('node:vm')).runInNewContext('typeof gc')];
  });
  t.deepEqual(value, ['MEMORY_LIMIT_EXCEEDED', 'function']);
});
