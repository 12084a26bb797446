// Large results, broken connections and aborts.
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { expr } from 'flintframe';
import { proxy, remoteSession } from './support.js';

const MILLION = 1_000_000;
const isSequence = (ids, length) => ids.length === length && ids.every((id, index) => id === index);

test('a million rows go up and come back in order', async (t) => {
  const spark = await remoteSession(t);
  const id = Array.from({ length: MILLION }, (_, index) => index);
  const frame = spark.fromColumns({
    id,
    half: id.map((n) => (n % 7 ? n / 2 : null)),
    text: id.map((n) => `row ${n} é`),
  });
  const back = await frame.toColumns();
  t.true(isSequence(back.id, MILLION));
  t.true(id.every((n) => back.half[n] === (n % 7 ? n / 2 : null) && back.text[n] === `row ${n} é`));
  t.is(await frame.filter(frame.col('id').lt(10)).count(), 10);
});

test("a value may be larger than gRPC's usual limit", async (t) => {
  const spark = await remoteSession(t);
  t.is((await spark.sql`SELECT repeat('ab', 5000000) AS text`.first()).text.length, 10_000_000);
});

test('a connection that is cut in mid-result loses and doubles no row', async (t) => {
  const link = await proxy(t, 5_000_000);
  const spark = await remoteSession(t, link.url);
  t.true(isSequence((await spark.range(2 * MILLION).toColumns()).id, 2 * MILLION));
  t.true(link.cuts >= 2);
});

test('a command whose request is lost runs once', async (t) => {
  const link = await proxy(t);
  const spark = await remoteSession(t, link.url);
  await spark.sql('DECLARE n = 0').collect();
  await sleep(500);
  link.cutsNext = true;
  spark.sql('SET VAR n = n + 1');
  t.deepEqual(await spark.sql('SELECT n').collect(), [{ n: 1 }]);
  t.is(link.cuts, 1);
});

test('an iterator reads only a little ahead', async (t) => {
  const link = await proxy(t);
  const spark = await remoteSession(t, link.url);
  const [rows, width] = [400_000, 500];
  for await (const { id } of spark.range(rows).withColumn('text', expr(`repeat('x', ${width})`))) {
    t.is(id, 0);
    await sleep(3000);
    break;
  }
  t.true(link.bytes < (rows * width) / 2);
});

test('an abort stops the work on the server, after progress was reported', async (t) => {
  const spark = await remoteSession(t);
  const controller = new AbortController();
  const onProgress = ({ totalTasks }) => totalTasks > 0 && controller.abort();
  const endless = spark.range(10n ** 15n).filter('hash(id) = 1');
  const error = await t.throwsAsync(endless.count({ signal: controller.signal, onProgress }));
  t.is(error.condition, 'OPERATION_CANCELED');
  // The endless query had both of the server's cores.
  t.is(await spark.range(1000).filter('id % 2 = 0').count(), 500);
});
