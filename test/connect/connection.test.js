// Connection strings and failures, against stand-ins on the loopback address.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { inspect } from 'node:util';
import grpc from '@grpc/grpc-js';
import test from 'ava';
import { Session, SparkError, col, udf } from 'flintframe';
import { connect } from 'flintframe/connect';
import { listen } from './support.js';

const TOKEN = 'open-sesame';

/** A server that takes settings and little else. `refuse` gives the error for a call, if it is to fail. */
async function standIn(t, refuse = () => null) {
  const calls = [];
  const server = new grpc.Server();
  const same = (bytes) => bytes;
  for (const method of ['Config', 'AnalyzePlan', 'ExecutePlan', 'AddArtifacts', 'ReleaseSession']) {
    const handle = ({ request, metadata }, answer) => {
      calls.push({ method, request, headers: metadata.getMap() });
      // Field 4 of the answer to Config is the server's name for the session.
      answer(refuse(calls), Buffer.from(method === 'Config' ? '\x22\x01s' : ''));
    };
    server.register(`/spark.connect.SparkConnectService/${method}`, handle, same, same, 'unary');
  }
  const port = await new Promise((resolve) =>
    server.bindAsync('127.0.0.1:0', grpc.ServerCredentials.createInsecure(), (_, bound) => resolve(bound)),
  );
  t.teardown(() => server.forceShutdown());
  return { url: `sc://127.0.0.1:${port}`, calls };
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
    ['Config', 'ReleaseSession'],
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
    [2, 3].includes(length) ? { code: grpc.status.UNAVAILABLE } : null,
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
  t.is(calls.length, 1);
  await spark.close();
});
