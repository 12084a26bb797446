// What a session does on the server, mostly held against the same program in-process.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import test from 'ava';
import { Session, col, functions as F, lit } from 'flintframe';
import { printed } from '../support/cases.js';
import { remoteSession } from './support.js';

async function bothWays(t, spark, program) {
  const [there, here] = [await program(spark), await program(new Session())];
  t.deepEqual(await there.dtypes(), await here.dtypes());
  t.deepEqual(await there.collect({ dates: 'string' }), await here.collect({ dates: 'string' }));
}

function folderWith(t, files) {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

const conditionOf = async (t, action) => (await t.throwsAsync(action)).condition;

const EVERY_TYPE = [
  ...['NULL', 'true', '-128Y', '-32768S', '0', '9223372036854775807L', '1.5F', "double('NaN')", '-0.0D', '12.30'],
  ...['-1234567890123456789012345678.0123456789', "'ä😀'", "'A' COLLATE UTF8_LCASE", "X'00FF'", "DATE'0001-01-01'"],
  ...["TIMESTAMP'9999-12-31 23:59:59.999999'", "TIMESTAMP_NTZ'1500-02-03 04:05:06.000007'"],
  ...["INTERVAL '-1-2' YEAR TO MONTH", "INTERVAL '3' YEAR", "INTERVAL '1 02:03:04.000005' DAY TO SECOND"],
  ...["INTERVAL '5' HOUR", 'make_interval(1, 2, 3, 4, 5, 6, 7.5)', `parse_json('{"a":[1,null,"x"]}')`],
  ...['array(1, 2)', 'array(array(1), NULL)', "map('k', array(1.5), 'l', NULL)"],
  "named_struct('a', 1, 'b c', map(1, named_struct('d', 'x')))",
].map((value, index) => `if(id = 0, ${value}, NULL) AS c${index}`);

test('every type comes down', async (t) => {
  await bothWays(t, await remoteSession(t), (spark) => spark.range(2).selectExpr(EVERY_TYPE));
});

test('every type goes up, as rows and as constants', async (t) => {
  const remote = await remoteSession(t);
  const source = new Session().range(2).selectExpr(EVERY_TYPE);
  const [rows, schema] = [await source.collect({ dates: 'string' }), await source.schema()];
  await bothWays(t, remote, (spark) => spark.createDataFrame(rows, schema));
  t.deepEqual(await remote.createDataFrame(rows, schema).schema(), schema);
  await bothWays(t, remote, (spark) => spark.createDataFrame([], schema));
  const constants = Object.entries(await source.first()).map(([name, value]) => lit(value).alias(name));
  await bothWays(t, remote, (spark) => spark.range(1).select(constants));
});

test('Arrow bytes, NOT NULL columns and rows of no columns go up', async (t) => {
  const remote = await remoteSession(t);
  const bytes = await new Session().range(3).toArrow({ ipc: 'stream' });
  await bothWays(t, remote, (spark) => spark.fromArrow(bytes));
  await bothWays(t, remote, (spark) => spark.createDataFrame([[1]], 'a INT NOT NULL'));
  await bothWays(t, remote, (spark) => spark.createDataFrame([[], []], 'struct<>'));
});

test('sql() binds values and DataFrames', async (t) => {
  const remote = await remoteSession(t);
  const text = "'; DROP VIEW v; --";
  await bothWays(t, remote, (spark) => spark.sql`SELECT ${text} a, '?' b, id FROM ${spark.range(5)} WHERE id > ${2}`);
  await bothWays(t, remote, (spark) =>
    spark.sql('SELECT :list a, t.id FROM :t t', { list: [1, 2], t: spark.range(2) }),
  );
  remote.sql`CREATE TEMP VIEW three AS SELECT * FROM ${remote.range(3)}`;
  t.is(await remote.table('three').count(), 3);
  t.deepEqual(
    (await remote.catalog.listTables()).map(({ name }) => name),
    ['three'],
  );
});

test("an outer join by names keeps each side's own key", async (t) => {
  const remote = await remoteSession(t);
  for (const how of ['left', 'right', 'full']) {
    await bothWays(t, remote, (spark) => {
      const [a, b, c] = [spark.range(0, 3), spark.range(1, 4).alias('b'), spark.range(2, 5)];
      const keys = [a, b, c].map((side, index) => side.col('id').alias(`key${index}`));
      return a.join(b, 'id', how).join(c, 'id', how).select('id', keys).orderBy('id');
    });
  }
  await bothWays(t, remote, (spark) => {
    const all = spark.range(4);
    const odd = all.filter('id % 2 = 1');
    return all.join(odd.toDF('id'), 'id', 'left').orderBy(all.col('id'));
  });
  await bothWays(t, remote, (spark) => {
    const few = spark.range(2);
    return spark.range(4).join(few, 'id', 'left').filter(few.col('id').isNull()).orderBy('id');
  });
});

test('commands take effect in order, once, and a failed one fails the next action', async (t) => {
  const spark = await remoteSession(t);
  spark.range(1).createOrReplaceTempView('v');
  const before = spark.table('v').count();
  spark.range(2).createOrReplaceTempView('v');
  t.deepEqual(await Promise.all([before, spark.table('v').count()]), [1, 2]);
  const declared = spark.sql('DECLARE once = 1');
  t.deepEqual([await declared.collect(), await declared.collect()], [[], []]);
  spark.range(3).createTempView('v');
  t.is(await conditionOf(t, spark.range(1).count()), 'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS');
  t.deepEqual([await spark.catalog.dropTempView('v'), await spark.catalog.tableExists('v')], [true, false]);
});

test("a session has our defaults, and its settings follow the server's", async (t) => {
  const spark = await remoteSession(t);
  const zones = async () => [
    spark.conf.get('spark.sql.session.timeZone'),
    (await spark.sql('SELECT current_timezone() z').first()).z,
  ];
  t.deepEqual(await zones(), ['UTC', 'UTC']);
  spark.sql("SET TIME ZONE 'Europe/Oslo'");
  t.deepEqual(await zones(), ['Europe/Oslo', 'Europe/Oslo']);
  spark.conf.unset('spark.sql.session.timeZone');
  t.deepEqual(await zones(), ['UTC', 'UTC']);
  t.is(await conditionOf(t, spark.sql('SELECT 1 / 0').collect()), 'DIVIDE_BY_ZERO');
  spark.conf.set('spark.sql.shuffle.partitions', 'many');
  await t.throwsAsync(spark.range(1).count(), { name: 'SparkError', message: /shuffle\.partitions/ });
  t.is(spark.conf.get('spark.sql.shuffle.partitions', null), null);
});

test('an error in SQL text has the position that it has in-process', async (t) => {
  const spark = await remoteSession(t);
  for (const text of ['SELECT 1,\n  nope', 'SELECT 1 +\n 2 3 4']) {
    const here = await t.throwsAsync(async () => new Session().sql(text).collect());
    t.like(await t.throwsAsync(spark.sql(text).collect()), { condition: here.condition, position: here.position });
  }
});

test('caching, checkpoints, repartitioning and random columns', async (t) => {
  const spark = await remoteSession(t);
  const plan = (frame) => printed(() => frame.explain());
  const frame = spark.range(20).withColumn('r', F.rand());
  t.deepEqual(await frame.collect(), await frame.collect());
  const even = spark.range(10).filter('id % 2 = 0');
  t.regex(await plan(even.cache()), /InMemory/);
  t.notRegex(await plan(even.unpersist()), /InMemory/);
  t.is(await (await even.localCheckpoint()).count(), 5);
  t.regex(await plan(even.repartition(3, col('id').plus(1))), /hashpartitioning\(.*, 3\)/);
  t.regex(await plan(even.repartitionByRange(2, 'id')), /rangepartitioning\(.*, 2\)/);
  t.regex(await plan(even.coalesce(1)), /Coalesce 1/);
});

test('files and tables are written and read on the server', async (t) => {
  const spark = await remoteSession(t);
  const folder = folderWith(t, {});
  const schema = 'at TIMESTAMP, id BIGINT, text STRING';
  const frame = spark.createDataFrame([{ at: '2024-05-06 07:08:09.123456', id: 1, text: ' a,"b"\nc ' }], schema);
  const expected = await frame.collect({ dates: 'string' });
  for (const format of ['csv', 'json', 'parquet', 'orc']) {
    await frame.write.format(format).save(join(folder, format));
    const back = spark.read.format(format).schema(schema).option('header', true).load(join(folder, format));
    t.deepEqual(await back.collect({ dates: 'string' }), expected, format);
  }
  t.is(await conditionOf(t, frame.write.parquet(join(folder, 'parquet'))), 'PATH_ALREADY_EXISTS');
  await frame.write.saveAsTable('notes');
  await frame.write.insertInto('notes');
  t.is(await spark.table('notes').count(), 2);
  t.like(await spark.catalog.listTables(), [{ name: 'notes', isTemporary: false }]);
  await spark.sql('DROP TABLE notes').collect();
});

test('a read is refused where the server would see another table', async (t) => {
  const remote = await remoteSession(t);
  const folder = folderWith(t, {
    'plain.csv': 'name,score\nx,1.5\n"y ""z""",2.5\n',
    'semicolons.csv': 'name;score\nx;1.5\ny;2.5\n',
    'lines.json': '{"a":1,"b":"x"}\n',
    'parts/code=007/a.json': '{"a":1}\n',
  });
  const csv = (spark, name, options) => spark.read.csv(join(folder, name), options);
  const given = { header: true, inferSchema: true };
  const refused = [
    csv(remote, 'plain.csv'),
    csv(remote, 'plain.csv', { header: true }),
    csv(remote, 'semicolons.csv', given),
    remote.read.json(join(folder, 'parts')),
  ];
  for (const frame of refused) t.is(await conditionOf(t, frame.collect()), 'READER_OPTIONS_REQUIRED');
  await bothWays(t, remote, (spark) => csv(spark, 'plain.csv', given));
  await bothWays(t, remote, (spark) => csv(spark, 'semicolons.csv', { ...given, sep: ';' }));
  await bothWays(t, remote, (spark) => spark.read.load(join(folder, 'lines.json')));
  remote.conf.set('flintframe.files.sparkDefaults', true);
  t.deepEqual(await csv(remote, 'plain.csv').columns(), ['_c0', '_c1']);
});
