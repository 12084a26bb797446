import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { inspect, promisify } from 'node:util';
import test from 'ava';
import { AwsClient } from 'aws4fetch';
import { Session, read } from 'flintframe';
import { TABLES } from '../../delta/tables.js';
import { PYTHON, script } from './python.js';

const server = spawn(PYTHON, [script('s3_server.py')], { stdio: ['pipe', 'pipe', 'inherit'] });
const { endpoint, ...keys } = JSON.parse((await once(server.stdout, 'data'))[0]);
test.after.always(() => server.kill());
const client = new AwsClient({ ...keys, service: 's3', region: 'us-east-1', retries: 0 });

const anonymous = { 'spark.hadoop.fs.s3a.endpoint': endpoint };
const conf = {
  ...anonymous,
  'spark.hadoop.fs.s3a.access.key': keys.accessKeyId,
  'spark.hadoop.fs.s3a.secret.key': keys.secretAccessKey,
};
const spark = new Session({ conf });
const idsAt = async (path, options) =>
  Array.from((await spark.read.csv(path, options).select('id').orderBy('id').toColumns()).id, Number);

/** Runs requests that moto is not to check the signatures of. */
async function unchecked(work) {
  const check = (after) => fetch(`${endpoint}/moto-api/reset-auth`, { method: 'POST', body: after });
  await check('inf');
  try {
    return await work();
  } finally {
    await check('0');
  }
}

let buckets = 0;

async function newBucket(objects = {}, headers = {}) {
  const name = `bucket-${++buckets}`;
  async function request(key, init) {
    const response = await client.fetch(`${endpoint}/${name}/${key}`, init);
    if (!response.ok) throw new Error(await response.text());
    return response;
  }
  await unchecked(async () => {
    await request('', { method: 'PUT', headers });
    for (const [key, body] of Object.entries(objects))
      await request(key.split('/').map(encodeURIComponent).join('/'), { method: 'PUT', body, headers });
  });
  const keysIn = async (query) => (await (await request(query)).text()).match(/(?<=<Key>)[^<]+/g) ?? [];
  return {
    at: (key = '') => `s3://${name}/${key}`,
    request,
    keys: () => keysIn('?list-type=2'),
    uploads: () => keysIn('?uploads='),
  };
}

test('every format is written and read, as a file and as a folder', async (t) => {
  const { at } = await newBucket();
  const rows = spark.range(3).selectExpr('id', "'n' || id AS name");
  for (const format of ['csv', 'json', 'parquet', 'avro', 'arrow', 'xml'])
    for (const path of [at(`one.${format}`), at(`${format}/`).replace('s3:', 's3a:')]) {
      const options = format === 'xml' ? { format, rowTag: 'row' } : { format };
      await rows.write.save(path, options);
      t.deepEqual(await spark.read.load(path, options).orderBy('id').collect(), await rows.collect(), path);
    }
});

test('a wrong signature is refused, and no secret shows', async (t) => {
  const { at } = await newBucket({ 'a.csv': 'id\n1\n' });
  const wrong = new Session({ conf: { ...conf, 'spark.hadoop.fs.s3a.secret.key': 'hush' } });
  const error = await t.throwsAsync(wrong.read.csv(at('a.csv')).count(), { message: /403, SignatureDoesNotMatch/ });
  t.notRegex(inspect(error), /hush/);
  for (const path of [at('none'), at('none/*.csv'), 's3://no-such-bucket/a'])
    await t.throwsAsync(spark.read.csv(path).count(), { message: /PATH_NOT_FOUND/ });
});

test('credentials come from a function or from variables, and a public bucket needs none', async (t) => {
  const { at } = await newBucket({ 'in/a.csv': 'id\n1\n' }, { 'x-amz-acl': 'public-read' });
  t.is(await new Session({ conf: anonymous, credentials: async () => keys }).read.csv(at('in')).count(), 1);
  const env = {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: keys.accessKeyId,
    AWS_SECRET_ACCESS_KEY: keys.secretAccessKey,
  };
  const args = ['dist/cli.js', 'SELECT sum(id) n FROM t', `t=${at('in')}`, '--format', 'csv'];
  t.is((await promisify(execFile)(process.execPath, args, { env })).stdout, 'n\n1\n');
  t.is(await unchecked(() => new Session({ conf: anonymous }).read.csv(at('in')).count()), 1);
});

test('folders, globs and partitions, among markers and look-alikes', async (t) => {
  const { at } = await newBucket({
    't/': '',
    't/_SUCCESS': '',
    't/k=1_$folder$': '',
    't/k=1/a.csv': 'id\n1\n',
    't/k=2': '',
    't/k=2/b.csv': 'id\n2\n',
    't/_temporary/c.csv': 'id\n8\n',
    't2/k=3/a.csv': 'id\n3\n',
  });
  t.deepEqual(await spark.read.csv(at('t')).collect(), [
    { id: 1, k: 1 },
    { id: 2, k: 2 },
  ]);
  t.deepEqual(await idsAt(at('t*/k=?/a.csv')), [1, 3]);
  t.deepEqual(await idsAt(at('**/{a,b}.csv')), [1, 2, 3]);
  t.deepEqual(await spark.read.csv(at('t/k=2/'), { basePath: at('t') }).collect(), [{ id: 2, k: 2 }]);
});

test('a listing of several pages', async (t) => {
  const { at } = await newBucket(
    Object.fromEntries(Array.from({ length: 1010 }, (_, id) => [`t/k=${id}/a.csv`, `id\n${id}\n`])),
  );
  const df = spark.read.csv(at('t'), { schema: 'id INT', header: true, pathGlobFilter: '*.csv' });
  t.deepEqual(await df.where('k IN (0, 999)').orderBy('id').collect(), [
    { id: 0, k: 0 },
    { id: 999, k: 999 },
  ]);
});

test('awkward keys', async (t) => {
  const { at } = await newBucket();
  const rows = ['a b', 'a+b', 'é雪', "it's (1)!", 'a&b=c?d#e', '100%', '<x>'].map((key, id) => ({ id, key }));
  for (const { id, key } of rows) await spark.range(id, id + 1).write.csv(at(`files/${key}.csv`));
  t.deepEqual(
    await idsAt(at('files')),
    rows.map(({ id }) => id),
  );
  await spark.createDataFrame(rows).write.partitionBy('key').parquet(at('a table+'));
  t.deepEqual(await spark.read.parquet(at('a table+')).orderBy('id').collect(), rows);
  await t.throwsAsync(spark.read.csv(at('x/../files')).count(), { message: /cannot be put in a URL/ });
});

for (const name of ['a.csv', 'a.csv.gz', 'folder'])
  test(`the modes, on ${name}`, async (t) => {
    const { at, keys } = await newBucket({ [`${name}2/kept.csv`]: 'id\n9\n' });
    await spark.range(2).write.csv(at(name));
    await t.throwsAsync(spark.range(5).write.csv(at(name)), { message: /PATH_ALREADY_EXISTS/ });
    await spark.range(5).write.mode('ignore').csv(at(name));
    await spark.range(2, 3).write.mode('append').csv(at(name));
    t.deepEqual(await idsAt(at(name)), [0, 1, 2]);
    await spark.read.csv(at(name)).where('id > 0').write.csv(at(name), { mode: 'overwrite' });
    t.deepEqual(await idsAt(at(name)), [1, 2]);
    t.true((await keys()).includes(`${name}2/kept.csv`));
  });

test('a dynamic overwrite replaces only its partitions', async (t) => {
  const { at } = await newBucket({ 't/k=1/a.csv': 'id\n1\n', 't/k=10/a.csv': 'id\n2\n' });
  await spark
    .sql('SELECT 3 id, 1 k')
    .write.csv(at('t'), { mode: 'overwrite', partitionBy: 'k', partitionOverwriteMode: 'dynamic' });
  t.deepEqual(await idsAt(at('t')), [2, 3]);
});

test('of writes at once to one file, those that succeed are all there', async (t) => {
  const { at } = await newBucket({ 'old.csv': 'id\n9\n' });
  for (const [name, mode, old] of [
    ['new.csv', 'error', []],
    ['old.csv', 'append', [9]],
  ]) {
    const outcomes = await Promise.allSettled(
      [0, 1, 2].map((id) => spark.range(id, id + 1).write.csv(at(name), { mode })),
    );
    t.deepEqual(await idsAt(at(name)), [...[0, 1, 2].filter((id) => outcomes[id].status === 'fulfilled'), ...old]);
  }
});

test('a large file goes up in parts, and a failed write leaves nothing', async (t) => {
  const { at, request, keys, uploads } = await newBucket();
  const rows = spark.range(200_000).selectExpr('id', "lpad(id, 100, 'x') AS text");
  await rows.write.csv(at('big.csv'));
  const stored = await request('big.csv');
  t.regex(stored.headers.get('etag'), /-3"$/);
  t.true(Buffer.from(await stored.arrayBuffer()).equals(await rows.write.toBytes({ format: 'csv' })));
  const df = spark.read.csv(at('big.csv'));
  t.deepEqual(await df.selectExpr('count(*) n', 'max(id) last').first(), { n: 200_000, last: 199_999 });
  for (const name of ['big.csv', 'folder'])
    await t.throwsAsync(rows.where('1 div (id - 199000) < 9').write.csv(at(name), { mode: 'overwrite' }), {
      message: /DIVIDE_BY_ZERO/,
    });
  t.deepEqual([await keys(), await uploads()], [['big.csv'], []]);
  const stale = spark.read.text(at('big.csv'));
  await stale.schema();
  await rows.limit(150_000).write.csv(at('big.csv'), { mode: 'overwrite' });
  await t.throwsAsync(stale.count(), { message: /has changed/ });
});

test('Delta tables', async (t) => {
  const files = readdirSync(TABLES, { recursive: true }).filter((name) => statSync(join(TABLES, name)).isFile());
  const { at, request } = await newBucket(
    Object.fromEntries(files.map((name) => [name, readFileSync(join(TABLES, name))])),
  );
  const rowsOf = (df) => df.selectExpr('string(struct(*)) AS row').groupBy('row').count().orderBy('row').collect();
  for (const table of new Set(files.filter((name) => name.includes('/')).map((name) => name.split('/')[0])))
    t.deepEqual(await rowsOf(spark.read.delta(at(table))), await rowsOf(read.delta(join(TABLES, table))), table);
  await t.throwsAsync(spark.range(1).write.parquet(at('history'), { mode: 'append' }), { message: /is a Delta table/ });
  for (const name of files.filter((file) => file.startsWith('history/part'))) await request(name, { method: 'DELETE' });
  await t.throwsAsync(spark.read.delta(at('history')).collect(), { message: /VACUUM/ });
});
