// Connection strings and failures, against stand-ins on the loopback address.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import grpc from '@grpc/grpc-js';
import test from 'ava';
import { Session, SparkError, col, udf } from 'flintframe';
import { connect } from 'flintframe/connect';
import { runTrusting, selfSigned } from '../support/tls.js';
import { listen } from './support.js';

const TOKEN = 'open-sesame';

const text = (field, value) => Buffer.concat([Buffer.of((field << 3) | 2, value.length), Buffer.from(value)]);

/** A server that takes settings and little else. `refuse` gives the error for a call, or `'silent'` to leave it open. */
async function standIn(
  t,
  refuse = () => null,
  { version = '4.0.1', security = grpc.ServerCredentials.createInsecure() } = {},
) {
  const calls = [];
  const server = new grpc.Server();
  const same = (bytes) => bytes;
  // The server's name for the session, and its version.
  const answers = { Config: text(4, 's'), AnalyzePlan: text(8, text(1, version)) };
  for (const method of ['Config', 'AnalyzePlan', 'ExecutePlan', 'AddArtifacts', 'ReleaseSession']) {
    const handle = ({ request, metadata }, answer) => {
      calls.push({ method, request, headers: metadata.getMap() });
      const error = refuse(calls);
      if (error !== 'silent') answer(error, answers[method] ?? Buffer.alloc(0));
    };
    server.register(`/spark.connect.SparkConnectService/${method}`, handle, same, same, 'unary');
  }
  const port = await new Promise((resolve) => server.bindAsync('127.0.0.1:0', security, (_, bound) => resolve(bound)));
  t.teardown(() => server.forceShutdown());
  return { url: `sc://127.0.0.1:${port}`, calls, server };
}

async function failure(t, attempt, condition) {
  const error = await t.throwsAsync(attempt, { instanceOf: SparkError });
  t.is(error.condition, condition);
  t.false(inspect(error, { depth: 10 }).includes(TOKEN));
  return error;
}

test('a malformed connection string is refused without being shown', async (t) => {
  const middles = ['/path', ':0/', ':70000/', '/;use_ssl=maybe', '/;session_id=7', '/;a=%', '/;a=%0A', `/;${TOKEN}`];
  for (const url of [7, '', 'http://localhost', ...middles.map((middle) => `sc://localhost${middle};token=${TOKEN}`)])
    await failure(t, connect(url), 'INVALID_CONNECT_URL');
});

test('a token is not sent unencrypted to another machine', async (t) => {
  for (const secret of [`token=${TOKEN}`, `Authorization=Basic%20${TOKEN}`])
    await failure(t, connect(`sc://cluster.invalid/;use_ssl=false;${secret}`), 'INVALID_CONNECT_URL.UNENCRYPTED_TOKEN');
});

test('use_ssl starts with a TLS handshake', async (t) => {
  const received = [];
  const url = await listen(t, (socket) => socket.on('data', (bytes) => received.push(bytes) && socket.destroy()));
  await failure(
    t,
    connect(`${url.replace('127.0.0.1', 'localhost')}/;use_ssl=true;token=${TOKEN}`),
    'CONNECT_FAILED.UNREACHABLE',
  );
  t.is(received[0][0], 0x16);
  t.false(Buffer.concat(received).includes(TOKEN));
});

test('the token, the user and extra headers reach the server, and the session is released', async (t) => {
  const { url, calls } = await standIn(t);
  const spark = await connect(`${url}/;token=${TOKEN};user_id=analyst;X-Team=a%3Db`);
  t.false(inspect(spark, { depth: 8, showHidden: true }).includes(TOKEN));
  await spark.close();
  await spark.close();
  t.like(calls[0].headers, { authorization: `Bearer ${TOKEN}`, 'x-team': 'a=b', token: undefined });
  t.true(calls[0].request.includes('analyst'));
  t.deepEqual(
    calls.map(({ method }) => method),
    ['AnalyzePlan', 'Config', 'ReleaseSession'],
  );
  await failure(t, spark.range(1).collect(), 'NO_ACTIVE_SESSION');
});

test('a refusal is not retried, and does not repeat the token', async (t) => {
  const { url, calls } = await standIn(t, () => ({ code: grpc.status.UNAUTHENTICATED, details: `Who is ${TOKEN}?` }));
  await failure(t, connect(`${url}/;token=${TOKEN}`), 'CONNECT_FAILED.ACCESS_REFUSED');
  t.is(calls.length, 1);
});

test('a server that is briefly unavailable is tried again', async (t) => {
  const { url, calls } = await standIn(t, ({ length }) =>
    [3, 4].includes(length) ? { code: grpc.status.UNAVAILABLE } : null,
  );
  await (await connect(url, { conf: { 'spark.sql.caseSensitive': true } })).close();
  t.is(calls.filter(({ request }) => request.includes('caseSensitive')).length, 3);
});

test('a closed port and a silent one fail, naming the address', async (t) => {
  const closed = createServer().listen(0, '127.0.0.1');
  await once(closed, 'listening');
  const urls = [`sc://127.0.0.1:${closed.address().port}`, await listen(t, () => undefined)];
  await once(closed.close(), 'close');
  for (const url of urls) {
    const { message } = await failure(t, connect(url), 'CONNECT_FAILED.UNREACHABLE');
    t.true(message.includes(url.slice('sc://'.length)));
  }
});

test('JS functions and in-process DataFrames are refused before anything is sent', async (t) => {
  const { url, calls } = await standIn(t);
  const spark = await connect(url);
  const upper = udf(function upper(text) {
    return text;
  });
  const frame = spark.createDataFrame([{ a: 'x' }]).select(upper(col('a')));
  const attempts = [
    () => frame.collect(),
    () => frame.createTempView('v'),
    () => spark.sql`SELECT * FROM ${frame}`,
    () => spark.udf.register('f', () => 1),
  ];
  for (const attempt of attempts) await failure(t, async () => attempt(), 'UNSUPPORTED_FEATURE.REMOTE_JS_FUNCTION');
  await failure(t, async () => spark.sql`SELECT * FROM ${new Session().sql('SELECT 1')}`, 'INVALID_ARGUMENT');
  t.is(calls.length, 2);
  await spark.close();
});

test('a server before Spark 4.0 is refused by its version, and nothing is set on it', async (t) => {
  const { url, calls } = await standIn(t, undefined, { version: '3.5.6' });
  t.regex((await failure(t, connect(url), 'CONNECT_FAILED.SERVER_TOO_OLD')).message, /3\.5\.6/);
  t.is(calls.length, 1);
});

test('a cluster that is starting is waited for as long as `timeout` says', async (t) => {
  const starting = () => standIn(t, ({ length }) => (length < 5 ? { code: grpc.status.UNAVAILABLE } : null));
  await failure(t, connect((await starting()).url), 'CONNECT_FAILED.UNREACHABLE');
  await (await connect((await starting()).url, { timeout: 60_000 })).close();
});

test('RetryInfo is heeded, whatever the status', async (t) => {
  const metadata = new grpc.Metadata();
  // A delay of one second.
  const detail = Buffer.concat([
    text(1, 'type.googleapis.com/google.rpc.RetryInfo'),
    text(2, text(1, Buffer.of(8, 1))),
  ]);
  metadata.set('grpc-status-details-bin', text(3, detail));
  const times = [];
  const { url } = await standIn(t, () =>
    times.push(Date.now()) > 1 ? null : { code: grpc.status.RESOURCE_EXHAUSTED, metadata },
  );
  await (await connect(url)).close();
  t.true(times[1] - times[0] >= 990);
});

test('a server that never answers hangs neither connect() nor close()', async (t) => {
  await failure(t, connect((await standIn(t, () => 'silent')).url, { timeout: 200 }), 'CONNECT_FAILED.UNREACHABLE');
  async function closing(command) {
    const { url } = await standIn(t, ({ length }) => (length > 2 ? 'silent' : null));
    const spark = await connect(url, { timeout: 3000 });
    if (command) spark.sql(command);
    await failure(t, spark.close(), 'CONNECT_FAILED.UNREACHABLE');
  }
  await Promise.all([closing(), closing('DECLARE n = 1')]);
});

test('a reattach that gets through starts the clock anew', async (t) => {
  const { url, server } = await standIn(t, (calls) =>
    calls.at(-1).method === 'ExecutePlan' ? { code: grpc.status.UNAVAILABLE } : null,
  );
  let attempts = 0;
  function reattach(call) {
    // Field 14 says that the result is complete.
    if (++attempts === 30) call.write(text(14, ''));
    if (attempts % 2) call.emit('error', { code: grpc.status.UNAVAILABLE });
    else call.end();
  }
  server.register(
    '/spark.connect.SparkConnectService/ReattachExecute',
    reattach,
    (bytes) => bytes,
    (bytes) => bytes,
    'serverStream',
  );
  const spark = await connect(url, { timeout: 3000 });
  spark.sql('DECLARE n = 1');
  await spark.close();
  t.is(attempts, 30);
});

test('SPARK_REMOTE names the server, which TLS must vouch for before it gets the token', async (t) => {
  const { key, cert } = selfSigned();
  const security = grpc.ServerCredentials.createSsl(null, [
    { private_key: Buffer.from(key), cert_chain: Buffer.from(cert) },
  ]);
  const { url, calls } = await standIn(t, undefined, { security });
  const SPARK_REMOTE = `${url.replace('127.0.0.1', 'localhost')}/;use_ssl=true;token=${TOKEN}`;
  await failure(t, connect(SPARK_REMOTE), 'CONNECT_FAILED.UNREACHABLE');
  t.is(calls.length, 0);
  await runTrusting(t, cert, `await (await (await import('flintframe/connect')).connect()).close()`, { SPARK_REMOTE });
  t.deepEqual(
    calls.map(({ headers }) => headers.authorization),
    Array(3).fill(`Bearer ${TOKEN}`),
  );
});
