// `large-group.parquet` is pyarrow's: one row group of 400,000 rows, in pages of 50,000.
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { Session } from 'flintframe';
import { importSource } from '../support/source.js';

const source = await importSource(
  'lib/formats/parquet/splits.ts',
  'lib/formats/parquet/open.ts',
  'lib/formats/options.ts',
  'lib/storage/source.ts',
  'lib/task.ts',
);
const path = fileURLToPath(new URL('files/large-group.parquet', import.meta.url));

test('a large row group of small pages is cut into splits', async (t) => {
  const { size, mtimeMs: modified } = statSync(path);
  const extents = source.runSync(
    source.extentsOf({ disk: { path, size, modified } }, [], { count: () => 2 ** 22 }, false),
  );
  t.deepEqual(
    extents.map(({ rows }) => rows),
    [131_072, 131_072, 137_856],
  );
});

test('narrow scans join row groups into morsels, which get smaller towards the end', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const [groups, groupRows, path] = [26, 2 ** 17, join(folder, 'rows.parquet')];
  const spark = new Session({ conf: { 'flintframe.threads': 1 } });
  const rows = spark.range(groups * groupRows).selectExpr(`int(id div ${groupRows}) AS part`, 'id % 5 = 0 AS flag');
  await rows.write.parquet(path);
  const { size, mtimeMs: modified } = statSync(path);
  const groupsOfMorsels = (splitSize) =>
    source
      .runSync(
        source.extentsOf({ disk: { path, size, modified } }, [{ name: 'part' }], { count: () => splitSize }, false),
      )
      .map((extent) => extent.rows / groupRows);
  t.deepEqual(groupsOfMorsels(2 ** 22), [...Array(10).fill(2), ...Array(6).fill(1)]);
  t.deepEqual(groupsOfMorsels(2 ** 18), Array(groups).fill(1));
  // The query's own columns decide: each stands for 1 MB in a row group.
  spark.conf.set('flintframe.files.pieceSize', 2 ** 19);
  spark.read.parquet(path).createOrReplaceTempView('t');
  const planOf = async (sums) => (await spark.sql(`EXPLAIN ANALYZE SELECT ${sums} FROM t`).first()).plan;
  t.regex(await planOf('sum(part)'), / 16 morsels/);
  t.regex(await planOf('sum(part), sum(int(flag))'), / 26 morsels/);
  // What the filters learn of one row group must not lose rows of the next.
  const query = (frame) => frame.where('part % 3 = 1 AND flag').groupBy('part').count().orderBy('part').collect();
  t.deepEqual(await query(spark.read.parquet(path)), await query(rows));
});

test('the splits have the rows that were written', async (t) => {
  const stored = new Session({ conf: { 'flintframe.files.pieceSize': 256 } }).read.parquet(path);
  const isRight = "word = 'w' || id div 70000 AND list = array_repeat(int(id div 50000), int(id div 30000 % 3))";
  t.deepEqual(await stored.where(isRight).selectExpr('count(*) AS rows', 'sum(id) AS total').collect(), [
    { rows: 400_000, total: (400_000 * 399_999) / 2 },
  ]);
});

test('damage in a split names its file, and ignoreCorruptFiles passes it', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'damaged.parquet'), readFileSync(path).fill(255, 4, 40));
  const spark = new Session({ conf: { 'flintframe.files.pieceSize': 256 } });
  const total = (options) =>
    spark.read.parquet([join(folder, 'damaged.parquet'), path], options).selectExpr('count(id) AS rows');
  await t.throwsAsync(total({}).collect(), { message: /damaged\.parquet/ });
  t.deepEqual(await total({ ignoreCorruptFiles: true }).collect(), [{ rows: 400_000 }]);
});

test("a footer gives the optimiser each column's bounds, NULLs and distinct values", async (t) => {
  const rows = new Session().sql(
    "SELECT int(id) AS id, nullif(id % 4, 0) AS few, 'k' || id % 50 AS key FROM range(1000)",
  );
  const bytes = await rows.write.format('parquet').toBytes();
  const file = { name: '', size: 1, ranges: () => source.whenReady(() => source.rangesOfBytes('', bytes)) };
  const context = { options: new source.FormatOptions(), settings: {} };
  const { statistics } = source.runSync(source.openParquet([file], context));
  t.like(statistics(0), { min: 0, max: 999, nullFraction: 0 });
  t.deepEqual(statistics(1), { min: 1, max: 3, nullFraction: 0.25, distinct: 3 });
  t.deepEqual(statistics(2), { nullFraction: 0, distinct: 50 });
});
