// What a real server cannot be made to do on demand. test/storage/services has the tests against one.
import { buffer } from 'node:stream/consumers';
import { inspect } from 'node:util';
import test from 'ava';
import { Session } from 'flintframe';
import { answerFor, send, serve } from './server.js';

const KEYS = { 'access.key': 'id', 'secret.key': 'hush', 'session.token': 'hush-token' };

/** A bucket of objects. `interfere` may answer a request in its place, and then gives something true. */
async function standIn(t, objects = {}, interfere = () => false, { keys = KEYS, ...options } = {}) {
  const requests = [];
  const at = await serve(t, async (request, response) => {
    const { pathname, searchParams } = new URL(at(request.url));
    const [key, body] = [decodeURIComponent(pathname.slice('/b/'.length)), await buffer(request)];
    const { method, headers } = request;
    requests.push({ method, key, headers });
    if (interfere({ method, key, headers, body }, response)) return;
    if (method === 'PUT') objects[key] = String(body);
    if (method === 'DELETE') delete objects[key];
    if (method === 'PUT' || method === 'DELETE') return response.end();
    if (key in objects) return send(response, answerFor(request, Buffer.from(objects[key])));
    if (key !== '') return response.writeHead(404).end();
    const found = Object.keys(objects).filter((own) => own.startsWith(searchParams.get('prefix')));
    const entry = (own) =>
      `<Contents><Key>${own}</Key><Size>${objects[own].length}</Size><LastModified>2024-01-01T00:00:00Z</LastModified></Contents>`;
    response.end(`<ListBucketResult><IsTruncated>false</IsTruncated>${found.map(entry).join('')}</ListBucketResult>`);
  });
  const settings = Object.entries({ ...keys, endpoint: at(), 'endpoint.region': 'us-east-1' });
  const conf = Object.fromEntries(settings.map(([name, value]) => [`spark.hadoop.fs.s3a.${name}`, value]));
  return { spark: new Session({ conf: { ...conf, 'flintframe.http.retries': 1 }, ...options }), requests };
}

test('SQL can neither read nor change the settings, and no secret shows', async (t) => {
  const echo = ({ key, headers }, response) =>
    key === 'refused.csv' &&
    response.writeHead(403).end(`<Error><Code>AccessDenied</Code><Message>${inspect(headers)}</Message></Error>`);
  const { spark, requests } = await standIn(t, { 'a.csv': 'id\n1\n' }, echo);
  const shown = [
    spark,
    await spark.sql('SET').collect(),
    await spark.sql('EXPLAIN SELECT * FROM csv.`s3://b/a.csv`').collect(),
  ];
  for (const statement of ['SET $', 'SET $ = hush', 'RESET $'])
    shown.push(
      t.throws(() => spark.sql(statement.replace('$', 'spark.hadoop.fs.s3a.secret.key')), {
        message: /CANNOT_MODIFY_CONFIG/,
      }),
    );
  spark.sql('RESET');
  shown.push(await t.throwsAsync(spark.read.csv('s3://b/refused.csv').count(), { message: /403, AccessDenied/ }));
  const inPath = spark.read.csv('s3://id:hush/hush@b/a.csv');
  shown.push(inPath, await t.throwsAsync(inPath.count(), { message: /not of the form/ }));
  for (const value of shown) t.notRegex(inspect(value, { depth: 20 }), /hush/);
  t.is(requests.at(-1).headers['x-amz-security-token'], 'hush-token');
});

test('allowFileAccess: false sends nothing', async (t) => {
  const { spark, requests } = await standIn(t, {}, undefined, { allowFileAccess: false });
  for (const action of [
    spark.read.csv('s3://b/a').count(),
    spark.read.delta('s3a://b/a').count(),
    spark.range(1).write.csv('s3://b/a'),
  ])
    await t.throwsAsync(action, { message: /FILE_ACCESS_DENIED/ });
  t.deepEqual(requests, []);
});

test('a bucket in another region is signed for anew, and ending credentials are renewed', async (t) => {
  const moved = ({ headers }, response) =>
    !headers.authorization.includes('/eu-north-1/') &&
    response.writeHead(301, { 'x-amz-bucket-region': 'eu-north-1' }).end();
  let asked = 0;
  const credentials = () => ({
    accessKeyId: `id${++asked}`,
    secretAccessKey: 's',
    expiration: new Date(Date.now() + asked * 40_000),
  });
  const { spark, requests } = await standIn(t, { 'a.csv': 'id\n1\n' }, moved, { keys: {}, credentials });
  t.is(await spark.read.csv('s3://b/a.csv').count(), 1);
  t.deepEqual(
    requests.map(({ headers }) => /Credential=(\w+)/.exec(headers.authorization)[1]),
    ['id1', 'id2', 'id2'],
  );
});

test("a folder's commit that fails takes back its files, and keeps the old", async (t) => {
  const objects = { 't/old.csv': 'id\n7\n' };
  const refuse = ({ method, key }, response) =>
    method === 'PUT' && key.includes('k=2') && response.writeHead(500).end();
  const { spark } = await standIn(t, objects, refuse);
  const rows = spark.range(4).selectExpr('id', 'id AS k');
  await t.throwsAsync(rows.write.csv('s3://b/t', { mode: 'overwrite', partitionBy: 'k' }), {
    message: /TASK_WRITE_FAILED.*500/,
  });
  t.deepEqual(Object.keys(objects), ['t/old.csv']);
});

test('a write whose answer is lost knows its own object from that of another', async (t) => {
  for (const isOwn of [true, false]) {
    let writer;
    function interfere({ method, headers }, response) {
      if (writer)
        return response
          .writeHead(method === 'PUT' ? 412 : 200, {
            'x-amz-meta-flintframe-write': writer,
            'content-length': method === 'PUT' ? 0 : 5,
          })
          .end();
      if (method === 'PUT') writer = isOwn ? headers['x-amz-meta-flintframe-write'] : 'another';
      return writer && response.destroy();
    }
    const writing = (await standIn(t, {}, interfere)).spark.range(1).write.csv('s3://b/a.csv');
    await (isOwn ? t.notThrowsAsync(writing) : t.throwsAsync(writing, { message: /PATH_ALREADY_EXISTS/ }));
  }
});

test('a listing that is none, never ends or strays from its folder is refused', async (t) => {
  const stray = '<IsTruncated>false</IsTruncated><Contents><Key>other/a.csv</Key><Size>1</Size></Contents>';
  for (const listing of [
    '<p>Welcome</p>',
    '<IsTruncated>true</IsTruncated><NextContinuationToken>a</NextContinuationToken>',
    stray,
  ]) {
    const { spark } = await standIn(
      t,
      {},
      ({ key }, response) => key === '' && response.end(`<ListBucketResult>${listing}</ListBucketResult>`),
    );
    await t.throwsAsync(spark.read.csv('s3://b/t').count(), { message: /listing is not valid/ });
  }
});
