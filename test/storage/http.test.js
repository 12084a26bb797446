import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { Session, range, read } from 'flintframe';
import { sampleText } from './sample.js';
import { answerFor, send, serve } from './server.js';

const CSV = Buffer.from(sampleText(4000));
const ROWS = 600_000;
const PARQUET = await range(ROWS)
  .selectExpr('id', ...['a', 'b', 'c'].map((name, seed) => `rand(${seed}) AS ${name}`))
  .write.toBytes({ format: 'parquet', compression: 'none' });
const TOTAL = await read.parquet(PARQUET).selectExpr('sum(a + b + c) AS n').first();

const sessionWith = (conf) => new Session({ conf });
const impatient = sessionWith({ 'flintframe.http.retries': 1 });

/** Serves one file by ranges, and counts. */
async function serveFile(t, content, delay = 0) {
  const seen = { methods: new Set(), requests: 0, bytes: 0, open: 0, mostOpen: 0 };
  const at = await serve(t, async (request, response) => {
    const answer = answerFor(request, content);
    seen.methods.add(request.method);
    seen.requests++;
    seen.bytes += answer.body.length;
    seen.mostOpen = Math.max(seen.mostOpen, ++seen.open);
    await sleep(delay);
    seen.open--;
    send(response, answer);
  });
  return { at, seen };
}

test('a selective query moves a small share of a Parquet file, by GET alone', async (t) => {
  const { at, seen } = await serveFile(t, PARQUET);
  const query = (df) => df.where('id BETWEEN 300000 AND 300002').select('b').collect();
  t.deepEqual(await query(read.load(at('/a.parquet?signed=1'))), await query(read.parquet(PARQUET)));
  t.true(seen.bytes < PARQUET.length / 6, `${seen.bytes} of ${PARQUET.length}`);
  t.deepEqual([...seen.methods], ['GET']);
});

test('a whole scan has a few requests in flight, and actions at once share them', async (t) => {
  const { at, seen } = await serveFile(t, PARQUET, 20);
  const df = read.parquet(at('/a.parquet')).selectExpr('sum(a + b + c) AS n');
  t.deepEqual(await Promise.all([df.first(), df.first()]), [TOTAL, TOTAL]);
  t.true(seen.bytes <= PARQUET.length);
  t.true(seen.mostOpen > 1 && seen.mostOpen <= 4, `${seen.mostOpen} at once`);
});

test('actions at once share one download of text', async (t) => {
  const { at, seen } = await serveFile(t, CSV, 20);
  const df = read.csv(at('/a.csv'));
  t.deepEqual(await Promise.all([df.count(), df.count(), df.where('id < 5').count()]), [4000, 4000, 5]);
  t.is(df.countSync(), 4000);
  t.is(seen.requests, 1);
});

test('an action that is stopped leaves the download to the other', async (t) => {
  const { at, seen } = await serveFile(t, CSV, 100);
  const df = read.csv(at('/a.csv'));
  const stop = new AbortController();
  const [stopped, other] = [df.count({ signal: stop.signal }), df.count()];
  stop.abort();
  await t.throwsAsync(stopped, { message: /OPERATION_CANCELED/ });
  t.is(await other, 4000);
  t.is(seen.requests, 1);
  const alone = read.csv(at('/a.csv'));
  await t.throwsAsync(alone.count({ signal: AbortSignal.timeout(10) }), { message: /OPERATION_CANCELED/ });
  t.is(await alone.count(), 4000);
});

test('every format is read from a server that ignores ranges and tells no length', async (t) => {
  for (const [format, options] of [['parquet'], ['avro'], ['arrow'], ['json'], ['csv', { compression: 'zip' }]]) {
    const bytes = await range(20_000).write.toBytes({ format, ...options });
    const at = await serve(t, (_, response) => response.write(bytes, () => response.end()));
    const df = read.format(format).load(at('/data'));
    t.deepEqual(await df.selectExpr('count(id) AS n', 'max(id) AS last').first(), { n: 20_000, last: 19_999 }, format);
    if (!options) t.deepEqual(await df.selectExpr('_metadata.file_size').first(), { file_size: bytes.length });
  }
});

test('text streams: rows come before the end, and the connection is let go', async (t) => {
  let closed;
  const at = await serve(t, (_, response) => {
    closed = once(response, 'close');
    const lines = 'a line\n'.repeat(10_000);
    const fill = () => response.write(lines) && setImmediate(fill);
    response.on('drain', fill);
    fill();
  });
  t.deepEqual(await read.text(at('/endless')).first(), { value: 'a line' });
  await closed;
});

const CUTS = {
  'with a length': (response) =>
    response.writeHead(200, { 'content-length': 99 }).write('id\n1\n', () => response.destroy()),
  'in chunks, on a connection that closes': (response) =>
    response.writeHead(200, { connection: 'close' }).write('id\n1\n', () => response.socket.end()),
  'under Content-Encoding': (response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(CSV).subarray(0, 5000)),
};

for (const [name, cut] of Object.entries(CUTS))
  test(`a body that is cut ${name} is an error`, async (t) => {
    const at = await serve(t, (_, response) => cut(response));
    await t.throwsAsync(impatient.read.csv(at('/a.csv')).count(), { message: /connection was cut/ });
  });

test('a connection that is cut again and again is taken up where it ended', async (t) => {
  const at = await serve(t, (request, response) => {
    const { status, headers, body } = answerFor(request, request.url === '/a.csv' ? CSV : PARQUET);
    const most = request.url === '/a.csv' ? 40_000 : 700_000;
    if (body.length <= most) return send(response, { status, headers, body });
    response.writeHead(status, headers).write(body.subarray(0, most), () => response.socket.end());
  });
  t.deepEqual(await impatient.read.csv(at('/a.csv')).collect(), await read.csv(CSV).collect());
  const query = (df) => df.selectExpr('sum(a)').first();
  t.deepEqual(await query(impatient.read.parquet(at('/a.parquet'))), await query(read.parquet(PARQUET)));
});

test('a server that can only start over must send the same bytes', async (t) => {
  const requests = { '/same': 0, '/other': 0 };
  const at = await serve(t, ({ url }, response) => {
    if (requests[url]++ === 0) response.write('id\n1\n2\n3\n4\n5\n', () => response.socket.end());
    else response.end(`id\n${url === '/same' ? 1 : 7}\n2\n3\n4\n5\n6\n`);
  });
  t.is(await read.csv(at('/same')).count(), 6);
  await t.throwsAsync(read.csv(at('/other')).count(), { message: /has changed/ });
});

for (const [header, before, after] of [
  ['etag', '"1"', '"2"'],
  ['last-modified', 'Mon, 01 Jan 2024 00:00:00 GMT', 'Tue, 02 Jan 2024 00:00:00 GMT'],
])
  test(`a file that changes between requests is an error, by its ${header}`, async (t) => {
    let version = before;
    const at = await serve(t, (request, response) =>
      send(response, answerFor(request, PARQUET, { [header]: version })),
    );
    const df = read.parquet(at('/a.parquet'));
    await df.schema();
    version = after;
    await t.throwsAsync(df.selectExpr('sum(b)').first(), { message: /has changed/ });
  });

test('429 and 5xx are tried again, no sooner than Retry-After says, and other failures are not', async (t) => {
  const times = [];
  const at = await serve(t, ({ url }, response) => {
    if (url !== '/busy')
      return response.writeHead(Number(url.slice(1)), { 'retry-after': url === '/429' ? 3600 : 0 }).end();
    const status = [429, 503, 200][times.push(Date.now()) - 1];
    response.writeHead(status, status === 429 ? { 'retry-after': 1 } : {}).end('id\n1\n');
  });
  t.is(await read.csv(at('/busy')).count(), 1);
  t.true(times[1] - times[0] >= 990);
  await t.throwsAsync(impatient.read.csv(at('/500')).count(), { message: /answered 500. It was tried 2 times/ });
  await t.throwsAsync(read.csv(at('/429')).count(), { message: /3600 seconds/ });
  await t.throwsAsync(read.csv(at('/403')).count(), { message: /answered 403.$/ });
});

test('a stalled server times out, and a signal stops the wait', async (t) => {
  const at = await serve(t, ({ url }, response) => url === '/body' && response.write(CSV));
  const { read: hurried } = sessionWith({ 'flintframe.http.timeout': 100 });
  for (const path of ['/head', '/body']) {
    await t.throwsAsync(hurried.csv(at(path)).count(), { message: /flintframe.http.timeout/ });
    await t.throwsAsync(read.csv(at(path)).count({ signal: AbortSignal.timeout(50) }), {
      message: /OPERATION_CANCELED/,
    });
  }
});

test('headers follow a redirect on their own host only', async (t) => {
  const echo = ({ headers }, response) => response.end(`${headers.authorization} ${headers['x-key']}`);
  const other = await serve(t, echo);
  const at = await serve(t, (request, response) => {
    const location = { '/near': '/echo', '/far': other('/echo'), '/loop': '/loop', '/file': 'file:///none' }[
      request.url
    ];
    return location ? response.writeHead(302, { location }).end() : echo(request, response);
  });
  const fetched = async (path, headers = { Authorization: 'a', 'X-Key': 'b' }) =>
    (await read.text(at(path), { headers }).first()).value;
  t.is(await fetched('/near'), 'a b');
  t.is(await fetched('/far'), 'undefined undefined');
  await t.throwsAsync(fetched('/loop'), { message: /redirects more than/ });
  await t.throwsAsync(fetched('/file'), { message: /another protocol/ });
  await t.throwsAsync(fetched('/near', { 'x-key': 'a\r\nhost: b' }), { message: /character that HTTP does not allow/ });
});

test("the response's charset is heeded", async (t) => {
  const at = await serve(t, (_, response) =>
    response.writeHead(200, { 'content-type': 'text/csv; charset="windows-1251"' }).end(Buffer.of(0xe4, 0xe0)),
  );
  t.deepEqual(await read.text(at('/a')).collect(), [{ value: 'да' }]);
});

test.serial(
  "with `fetch` in the place of Node's client, as in a browser, ranges and redirects work alike",
  async (t) => {
    const { at, seen } = await serveFile(t, PARQUET);
    const moved = await serve(t, ({ url }, response) => response.writeHead(307, { location: at(url) }).end());
    const original = globalThis.fetch;
    let calls = 0;
    globalThis.fetch = (...args) => (calls++, original(...args));
    t.teardown(() => (globalThis.fetch = original));
    t.deepEqual(await read.parquet(moved('/a.parquet')).selectExpr('max(id) AS n').first(), { n: ROWS - 1 });
    t.is(calls, 2 * seen.requests);
  },
);

test('a download keeps to its limit', async (t) => {
  const { at } = await serveFile(t, CSV);
  const { read: limited } = sessionWith({ 'flintframe.limit.downloadSize': 1000 });
  await t.throwsAsync(limited.csv(at('/a.csv')).count(), { message: /flintframe.limit.downloadSize/ });
});

test('neither a signed query nor a header shows anywhere', async (t) => {
  const at = await serve(t, ({ url }, response) => response.writeHead(Number(url.slice(1, 4))).end('id\n1\n'));
  const options = { headers: { authorization: 'hush' }, header: true };
  const shown = [
    await read.csv(at('/200?sig=hush'), options).select('_metadata').first(),
    read.csv(at('/200 b?sig=hush'), options),
  ];
  shown.push(read.options(options));
  const failing = [
    ...['/403', '/404', '/200'].map((path) => read.json(at(`${path}?sig=hush`), options).collect()),
    read.csv('http://[bad/a?sig=hush').collect(),
    read.csv(at('/200').replace('//', '//me:hush@')).collect(),
    new Session({ allowFileAccess: false }).read.csv(at('/200?sig=hush')).collect(),
    new Session().sql(`SELECT none FROM text.\`${at('/200?sig=hush')}\``).collect(),
    range(1).write.csv(at('/200?sig=hush')),
  ];
  shown.push(...(await Promise.all(failing.map((promise) => t.throwsAsync(promise)))));
  for (const value of shown) t.notRegex(inspect(value, { depth: 9 }), /hush/);
});
