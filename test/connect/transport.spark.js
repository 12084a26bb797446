// Large results, broken connections and aborts.
import { once } from 'node:events';
import { connect as connectHttp2, createSecureServer } from 'node:http2';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { expr } from 'flintframe';
import { connect } from 'flintframe/connect';
import { runTrusting, selfSigned } from '../support/tls.js';
import { REMOTE, proxy, remoteSession } from './support.js';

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

test("joining a session takes its owner's settings, and leaves it open", async (t) => {
  const url = `${REMOTE}/;session_id=${crypto.randomUUID()}`;
  const owner = await connect(url, {
    conf: { 'spark.sql.session.timeZone': 'America/Lima', 'spark.sql.ansi.enabled': false },
  });
  t.teardown(() => owner.close());
  await owner.sql('CREATE TEMP VIEW shared AS SELECT current_timezone() AS zone').collect();
  const guest = await connect(url);
  t.is(guest.conf.get('spark.sql.session.timeZone'), 'America/Lima');
  const query = (spark) => spark.sql('SELECT zone, 1 div 0 AS n FROM shared').first();
  t.deepEqual(await query(guest), { zone: 'America/Lima', n: null });
  await guest.close();
  t.deepEqual(await query(owner), { zone: 'America/Lima', n: null });
});

test("an error's text comes whole", async (t) => {
  const spark = await remoteSession(t);
  await t.throwsAsync(spark.sql("SELECT raise_error(repeat('ab', 5000) || 'end')").collect(), {
    message: /(ab){5000}end/,
  });
});

test('a query runs through a gateway that wants TLS and a token', async (t) => {
  const { key, cert } = selfSigned();
  const upstream = connectHttp2(REMOTE.replace('sc:', 'http:'));
  const gateway = createSecureServer({ key, cert }).on('stream', (stream, { authorization, ...headers }) => {
    stream.on('error', () => undefined);
    if (authorization !== 'Bearer sesame') return stream.respond({ 'grpc-status': 16 }, { endStream: true });
    const passed = stream.pipe(upstream.request({ ...headers, ':scheme': 'http' })).on('error', () => undefined);
    let trailers = {};
    passed.on('trailers', (given) => (trailers = given));
    passed.on('response', (given) => {
      if (stream.destroyed) return;
      stream.respond(given, { waitForTrailers: true });
      passed.pipe(stream.on('wantTrailers', () => stream.sendTrailers(trailers)));
    });
  });
  await once(gateway.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => [gateway.close(), upstream.destroy()]);
  const program = `
    const spark = await (await import('flintframe/connect')).connect();
    console.log('%s', await spark.range(7).count());
    await spark.close();`;
  const run = (token) =>
    runTrusting(t, cert, program, {
      SPARK_REMOTE: `sc://localhost:${gateway.address().port}/;use_ssl=true;token=${token}`,
    });
  t.is(await run('sesame'), '7\n');
  await t.throwsAsync(run('wrong'), { message: /ACCESS_REFUSED/ });
});
