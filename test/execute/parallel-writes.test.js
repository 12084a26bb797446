import { readFileSync, readdirSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import test from 'ava';
import { Session } from 'flintframe';
import { connectToDuckDB } from '../differential/duckdb.js';
import { folderWith } from '../files/folder.js';
import { leaveMorselsToWorkers, seen } from '../support/workers.js';

const plain = new Session({ conf: { 'flintframe.threads': 1 } });
const ROWS = `SELECT id, int(id % 3) AS part, int(id * 7 % 150) AS many, nullif(string(hash(id) % 5000), '7') AS s,
  xxhash64(id) AS wide FROM range(280000)`;

/** Writes on two threads until a worker has taken part, and checks each outcome. */
async function withWorkers(t, write, check, conf = {}) {
  t.teardown(leaveMorselsToWorkers(100));
  const session = new Session({ conf: { ...conf, 'flintframe.threads': 2 } });
  for (seen.encoded = 0; seen.encoded === 0; await check()) await write(session.sql(ROWS).write.mode('overwrite'));
}

const digest = (frame) =>
  frame.selectExpr('count(*)', 'sum(hash(int(id), int(part), int(many), string(s), wide))').collect();

for (const [name, contentOf = (bytes) => bytes] of [['rows.parquet'], ['rows.json'], ['rows.csv.gz', gunzipSync]]) {
  test.serial(`workers encode ${name}, which has the content that one thread gives it`, async (t) => {
    const path = folderWith(t)(name);
    await plain.sql(ROWS).write.save(path);
    const alone = contentOf(readFileSync(path));
    await withWorkers(
      t,
      (writer) => writer.save(path),
      () => t.true(alone.equals(contentOf(readFileSync(path)))),
    );
  });
}

for (const [format, compression] of [
  ['avro', 'snappy'],
  ['avro', 'deflate'],
  ['parquet', 'gzip'],
  ['parquet', 'zstd'],
]) {
  test.serial(`workers encode ${format} with ${compression}`, async (t) => {
    const path = folderWith(t)(`rows.${format}`);
    const expected = await digest(plain.sql(ROWS));
    await withWorkers(
      t,
      (writer) => writer.option('compression', compression).save(path),
      async () => t.deepEqual(await digest(plain.read.format(format).load(path)), expected),
    );
  });
}

/** The ids in each file of a table, in order, as DuckDB reads them. */
async function idsByFile(folder, extension) {
  const query = `SELECT regexp_extract(filename, '(\\w+=\\d+.)*part-\\d+') AS file, count(*) AS n, md5(string_agg(id)) AS ids
    FROM read_${extension}('${folder}/**/*.${extension}', filename = true) GROUP BY 1 ORDER BY 1`;
  return (await (await connectToDuckDB({ threads: '1' })).runAndReadAll(query)).getRowObjectsJS();
}

for (const [what, format, partitionBy, most, files, conf] of [
  ['a few partitions', 'parquet', ['part'], 0, 3],
  ['many partitions', 'csv', ['part', 'many'], 0, 150],
  ['files of limited rows', 'parquet', [], 50_000, 6],
  ['partitions of limited rows', 'csv', ['part'], 20_000, 15],
  ['partitions that outgrow the budget', 'csv', ['part'], 0, 3, { 'flintframe.memory.limit': '4m' }],
]) {
  test.serial(`workers encode ${what}, and each file has the rows that one thread gives it`, async (t) => {
    const folder = folderWith(t)();
    const write = (writer) =>
      writer
        .format(format)
        .partitionBy(...partitionBy)
        .option('maxRecordsPerFile', most)
        .save(folder);
    await write(plain.sql(ROWS).write.mode('overwrite'));
    const alone = await idsByFile(folder, format);
    t.is(alone.length, files);
    await withWorkers(t, write, async () => t.deepEqual(await idsByFile(folder, format), alone), conf);
    t.deepEqual(await digest(plain.read.format(format).load(folder)), await digest(plain.sql(ROWS)));
  });
}

test.serial('with no room to gather rows for every partition, the calling thread encodes them', async (t) => {
  const folder = folderWith(t)();
  const session = new Session({ conf: { 'flintframe.threads': 2, 'flintframe.memory.limit': '4m' } });
  seen.encoded = 0;
  await session.sql(ROWS).write.mode('overwrite').partitionBy('many').parquet(folder);
  t.is(seen.encoded, 0);
  t.is(readdirSync(folder).filter((name) => name.startsWith('many=')).length, 150);
  t.deepEqual(await digest(plain.read.parquet(folder)), await digest(plain.sql(ROWS)));
});

test.serial('rows that were lent to a writer are whole when it encodes them', async (t) => {
  const pathOf = folderWith(t);
  const rows = 'SELECT id, int(id % 3) AS part, string(hash(id)) AS s, array(id, -id) AS list FROM range(300000)';
  const input = pathOf('input.parquet');
  await plain.sql(rows).write.parquet(input);
  const sums = (frame) => frame.selectExpr('count(*)', 'sum(hash(id, part, s, list))').collect();
  for (const condition of ['true', 'id % 100 = 1']) {
    const expected = await sums(plain.sql(rows).where(condition));
    for (const [threads, format, partitionBy] of [
      [1, 'parquet', []],
      [2, 'parquet', []],
      [2, 'parquet', ['part']],
      [2, 'arrow', []],
      [2, 'arrow', ['part']],
    ]) {
      const session = new Session({ conf: { 'flintframe.threads': threads, 'flintframe.files.pieceSize': 2 ** 16 } });
      const writer = session.read.parquet(input).where(condition).write.format(format).mode('overwrite');
      const output = pathOf(format);
      await writer
        .option('compression', 'none')
        .partitionBy(...partitionBy)
        .save(output);
      t.deepEqual(await sums(plain.read.format(format).load(output)), expected);
    }
  }
});
