import { Buffer } from 'node:buffer';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Session, SparkError, col } from 'flintframe';
import { asText } from '../support/cases.js';
import { everyType } from './every-type.js';

const spark = new Session({ conf: { 'flintframe.batchSize': 7 } });
const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
test.after.always(() => rmSync(folder, { recursive: true }));

let count = 0;
async function bytesOf(frame, format, options = {}) {
  const path = join(folder, `${count++}.${format}`);
  await frame.write.format(format).options(options).save(path);
  return new Uint8Array(readFileSync(path));
}

const nullable = (values) => fc.option(values, { nil: null });
const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const ROWS = fc.array(
  fc.tuple(
    nullable(long),
    nullable(fc.double()),
    nullable(fc.string({ unit: 'grapheme' })),
    nullable(fc.array(nullable(fc.array(nullable(fc.integer()))))),
  ),
  { maxLength: 60 },
);
const SCHEMA = 'a BIGINT, b DOUBLE, c STRING, d ARRAY<ARRAY<INT>>';

for (const [format, codecs] of Object.entries({
  parquet: ['snappy', 'zstd', 'gzip', 'none'],
  avro: ['snappy', 'deflate', 'none'],
  arrow: ['none'],
})) {
  const reread = (bytes) => spark.read.format(format).load(bytes);

  test(`${format} keeps every type`, async (t) => {
    const frame = spark.sql(everyType(format));
    for (const compression of codecs)
      t.deepEqual(await asText(reread(await bytesOf(frame, format, { compression }))), await asText(frame));
  });

  test(`${format} round-trips random rows`, async (t) => {
    const property = fc.asyncProperty(ROWS, async (rows) => {
      const frame = spark.createDataFrame(rows, SCHEMA);
      t.deepEqual(await reread(await bytesOf(frame, format)).collect(), await frame.collect());
    });
    await fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test(`${format} columns whose names differ in letter case are apart in a case-sensitive session`, async (t) => {
    const session = new Session({ conf: { 'spark.sql.caseSensitive': true } });
    const files = [];
    for (const query of ['SELECT 1 AS a', 'SELECT 2 AS A']) files.push(await bytesOf(session.sql(query), format));
    t.deepEqual(await session.read.format(format).load(files).collect(), [
      { a: 1, A: null },
      { a: null, A: 2 },
    ]);
  });

  test(`${format} that is cut short fails`, async (t) => {
    const bytes = await bytesOf(new Session().sql(everyType(format)), format);
    // An Avro file that ends just after its header is a whole file of no rows.
    const cuts = fc.sample(fc.integer({ min: 1, max: bytes.length - 1 }), { seed: 1, numRuns: 40 });
    for (const length of cuts)
      await t.throwsAsync(() => reread(bytes.slice(0, length)).collect(), { instanceOf: SparkError });
  });
}

test('Parquet keeps distinct, repeated and nested values over several pages and row groups', async (t) => {
  const session = new Session();
  const frame = session.sql(`SELECT id * -3000000007 AS big, nullif(int(id % 700), 3) - 4 AS whole, id / 3 AS third,
    float(id % 11) AS single, nullif(id % 3 = 0, id % 5 = 0) AS flag, if(id % 9 = 0, NULL, 'é' || id % 300) AS few,
    'k' || id AS many, CAST(id - 777 AS DECIMAL(30, 2)) AS wide, array_repeat(nullif(id % 5, 1), int(id % 4)) AS list,
    string(NULL) AS nothing FROM range(140000)`);
  const digest = (rows) => rows.selectExpr('count(*) AS rows', 'bit_xor(xxhash64(*)) AS hash').collect();
  t.deepEqual(await digest(session.read.parquet(await bytesOf(frame, 'parquet'))), await digest(frame));
});

test('the bounds of a Parquet row group let in each of its values', async (t) => {
  const frame = spark.createDataFrame(
    [
      ['zzz', -(2n ** 40n)],
      ['b', 2n ** 31n],
      ['\ufeffabc', 2n ** 62n],
      ['a'.repeat(100), -1n],
    ],
    '`\ufefftext` STRING, big BIGINT',
  );
  const stored = spark.read.parquet(await bytesOf(frame, 'parquet'));
  for (const row of await frame.collect())
    for (const [name, value] of Object.entries(row))
      t.deepEqual(await stored.where(col(`\`${name}\``).equalTo(value)).collect(), [row]);
});

test("a flipped bit in a Parquet page fails the page's checksum", async (t) => {
  const bytes = await bytesOf(spark.sql("SELECT array('one', 'marker') AS words"), 'parquet', { compression: 'none' });
  bytes[Buffer.from(bytes).indexOf('marker')] ^= 1;
  await t.throwsAsync(spark.read.parquet(bytes).collect(), { message: /checksum/ });
});

test('a Parquet file of no rows says what its empty list of row groups is of, as arrow-rs demands', async (t) => {
  const bytes = await bytesOf(spark.range(0), 'parquet');
  // In Thrift: the count of rows, 0, and then a list of no structs.
  t.true(Buffer.from(bytes).includes(Uint8Array.of(0x16, 0x00, 0x19, 0x0c)));
});

test('a path that ends in .arrows gets a stream, and any other a file', async (t) => {
  const heads = [];
  for (const name of ['one.arrows', 'one.arrow']) {
    await spark.range(1).write.save(join(folder, name));
    heads.push(readFileSync(join(folder, name)).toString('latin1', 0, 4));
  }
  t.deepEqual(heads, ['\xff\xff\xff\xff', 'ARRO']);
});

test('an interval whose nanoseconds Arrow cannot count is refused', async (t) => {
  const frame = spark.sql('SELECT make_interval(0, 0, 0, 0, 3000000) AS span');
  await t.throwsAsync(frame.toArrow(), { message: /ARITHMETIC_OVERFLOW/ });
});

test('Parquet keeps values of megabytes, in pages and batches of a few rows', async (t) => {
  const session = new Session();
  const frame = session.sql(
    'SELECT id, repeat(char(200 + id), 1500000) AS text, sequence(1, 9000 * id) AS list FROM range(1, 9)',
  );
  const digest = (rows) => rows.where("text > 'Ë'").selectExpr('id', 'hash(text, list) AS hash').collect();
  t.deepEqual(await digest(session.read.parquet(await bytesOf(frame, 'parquet'))), await digest(frame));
});
