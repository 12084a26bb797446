import { inspect } from 'node:util';
import test from 'ava';
import {
  Session,
  SparkError,
  Window,
  col,
  createDataFrame,
  functions as F,
  lit,
  range,
  sql,
  types,
  udaf,
  udf,
} from 'flintframe';

const ids = (df) => df.collectSync().map(({ id }) => id);
const failing = (condition) => ({ instanceOf: SparkError, message: new RegExp(`^\\[${condition}`) });
const counting = () => {
  const spy = { calls: 0, column: udf((id) => (spy.calls++, id), 'bigint')('id').alias('id') };
  return spy;
};

test('the ends of a result', async (t) => {
  t.deepEqual(await range(5).take(2), [{ id: 0 }, { id: 1 }]);
  t.deepEqual(await range(5).tail(1), [{ id: 4 }]);
  t.deepEqual([await range(1e13).head(), await range(0).first()], [{ id: 0 }, null]);
});

test('iteration computes only what is asked for', async (t) => {
  const seen = [];
  for await (const { id } of range(1e13)) if (seen.push(id) === 3) break;
  t.deepEqual(seen, [0, 1, 2]);
});

test('a signal stops an action, which reports progress until then', async (t) => {
  const endless = range(1e13).where('id < 0');
  for (const action of [(o) => endless.collect(o), (o) => endless.count(o), (o) => range(1e13).foreach(() => {}, o)]) {
    const stopper = new AbortController();
    const onProgress = ({ rows }) => rows > 0 && stopper.abort('enough');
    t.is(
      (await t.throwsAsync(action({ signal: stopper.signal, onProgress }), failing('OPERATION_CANCELED'))).cause,
      'enough',
    );
  }
  t.throws(() => endless.countSync({ signal: AbortSignal.abort() }), failing('OPERATION_CANCELED'));
});

test('a cache is filled once, by the first action, and keeps its columns reachable', (t) => {
  const spy = counting();
  const source = range(3).select(spy.column).alias('s');
  const earlier = source.col('id');
  const cached = source.where('id > 0').cache();
  t.is(cached.schemaSync().fields.length, 1);
  t.deepEqual([ids(cached.select(earlier)), ids(cached.select('s.id')), spy.calls], [[1, 2], [1, 2], 3]);
  t.deepEqual([cached.unpersist().countSync(), spy.calls], [2, 6]);
});

test("a DataFrame's column outlasts a call of cache", (t) => {
  const df = range(2);
  const before = df.col('id');
  const child = df.where('id > 0');
  df.cache();
  t.deepEqual([ids(df.select(before)), ids(child.select(df.col('id')))], [[0, 1], [1]]);
});

test('a checkpoint is computed at once', async (t) => {
  const spy = counting();
  const kept = await range(2).select(spy.column).localCheckpoint();
  t.deepEqual([spy.calls, ids(kept), spy.calls], [2, [0, 1], 2]);
});

test('a udf gets JS values and NULLs, and its exception is the cause of the error', (t) => {
  const df = createDataFrame([{ at: new Date(0), tags: ['a'] }, {}]);
  const describe = udf((at, tags) => ({ year: at?.getUTCFullYear(), size: tags?.length }), 'year INT, size INT');
  t.deepEqual(df.select(describe('at', 'tags').alias('v')).collectSync(), [
    { v: { year: 1970, size: 1 } },
    { v: { year: null, size: null } },
  ]);
  const cause = new RangeError('no');
  const broken = udf(function price() {
    throw cause;
  });
  const error = t.throws(() => df.select(broken()).collectSync(), failing('FAILED_EXECUTE_UDF.*`price`'));
  t.is(error.cause, cause);
  t.throws(() => df.select(udf(() => 'x', 'int')()).collectSync(), failing('FAILED_EXECUTE_UDF'));
});

test('functions are registered for SQL, and a udaf works in groups and windows', (t) => {
  const spark = new Session();
  spark.udf.register('Twice', (n) => n * 2, 'bigint');
  const digits = udaf({ zero: () => [], reduce: (all, n) => [...all, n], finish: (all) => all.join('') }, 'string');
  spark.udf.register('digits', digits);
  t.deepEqual(ids(spark.sql('SELECT digits(twice(id)) AS id FROM range(5) GROUP BY id % 2 ORDER BY 1')), ['048', '26']);
  t.deepEqual(ids(spark.range(3).select(digits('id').over(Window.orderBy('id').rowsBetween(-1, 0)).alias('id'))), [
    '0',
    '01',
    '12',
  ]);
  t.throws(() => sql('SELECT twice(1)').collectSync(), failing('UNRESOLVED_ROUTINE'));
});

test('sql binds values and DataFrames, and never splices them', (t) => {
  const hostile = "'; DROP VIEW x -- ?";
  t.deepEqual(sql`SELECT ${hostile} AS text, id FROM ${range(5)} WHERE id > ${3}`.collectSync(), [
    { text: hostile, id: 4 },
  ]);
  t.deepEqual(ids(sql('SELECT ? + ? AS id', [1, 2])), [3]);
  t.deepEqual(ids(sql('SELECT size(:list) AS id', { list: [1, 2] })), [2]);
  t.throws(() => sql`SELECT '${1}'`, failing('INVALID_ARGUMENT'));
});

test('the catalog follows views, and a table keeps the view that it was made of', async (t) => {
  const spark = new Session();
  spark.range(1).createTempView('Nums');
  const before = spark.table('nums');
  t.throws(() => spark.range(2).createTempView('nums'), failing('TEMP_TABLE_OR_VIEW_ALREADY_EXISTS'));
  spark.range(2).createOrReplaceTempView('Nums');
  spark.range(3).createGlobalTempView('all');
  t.deepEqual(
    [before, spark.table('nums'), spark.table('global_temp.all')].map((df) => df.countSync()),
    [1, 2, 3],
  );
  t.deepEqual(
    (await spark.catalog.listTables()).map(({ name }) => name),
    ['Nums'],
  );
  t.deepEqual(await spark.catalog.listColumns('nums'), [{ name: 'id', dataType: 'bigint', nullable: false }]);
  t.true(await spark.catalog.tableExists('global_temp.ALL'));
  t.deepEqual([await spark.catalog.dropTempView('nums'), await spark.catalog.dropTempView('nums')], [true, false]);
  t.true(await spark.catalog.functionExists('Upper'));
});

test('settings are read, set and restored', (t) => {
  const { conf } = new Session({ conf: { 'spark.sql.ansi.enabled': false } });
  t.is(conf.get('spark.sql.ansi.enabled'), 'false');
  conf.unset('spark.sql.ansi.enabled');
  t.deepEqual([conf.get('spark.sql.ansi.enabled'), conf.get('absent', null)], ['true', null]);
  t.throws(() => conf.get('absent'), failing('SQL_CONF_NOT_FOUND'));
});

test('random parts are stable, disjoint and complete', (t) => {
  const [small, large] = range(2000).randomSplit([1, 3]).map(ids);
  t.deepEqual(
    [...small, ...large].sort((a, b) => a - b),
    ids(range(2000)),
  );
  t.true(small.length > 350 && small.length < 650);
  const sample = range(2000).sample(0.5);
  t.deepEqual(ids(sample), ids(sample));
});

test('toHTML escapes markup and control characters', async (t) => {
  const html = await createDataFrame([{ '<b>': '"&\x1b' }, {}]).toHTML(1);
  t.true(
    html.includes('<th>&lt;b&gt;</th>') && html.includes('<td>&quot;&amp;\\u001b</td>') && html.includes('top 1 row<'),
  );
});

test('inspecting runs nothing', (t) => {
  const spy = counting();
  t.is(inspect(range(3).select(spy.column).limit(1)), 'DataFrame[range(0, 3, 1)] → project → limit');
  t.is(inspect(F.upper(col('a b').plus('x')).alias('c')), "Column<upper((`a b` + 'x')) AS c>");
  t.is(spy.calls, 0);
});

test('any method answers a wrong argument with a result or a SparkError', async (t) => {
  const spark = new Session({ allowFileAccess: false });
  const df = spark.range(2);
  const log = console.log;
  t.teardown(() => (console.log = log));
  console.log = () => {};
  const owners = [
    df,
    df.na,
    df.stat,
    df.groupBy(),
    col('id'),
    Window,
    spark,
    spark.conf,
    spark.catalog,
    spark.udf,
    spark.tvf,
    types,
  ];
  const odd = [undefined, null, NaN, -1, 'id', Symbol('odd'), {}, [null], () => 1, lit(1)];
  const internal = /^(constructor|derive|slice|createView|combine|relationOf|framed|finish|numeric|ofNumbers|call)$/;
  const escaped = new Set();
  for (const owner of owners) {
    for (let level = owner; level && level !== Object.prototype; level = Object.getPrototypeOf(level)) {
      for (const name of Object.getOwnPropertyNames(level).filter(
        (n) => !internal.test(n) && typeof owner[n] === 'function',
      )) {
        for (const args of odd.flatMap((value) => [[value], ['id', value], [1, value], ['id', 'id', value]])) {
          try {
            const result = await owner[name](...args);
            if (result?.collectSync) result.limit(1).collectSync();
          } catch (error) {
            if (!(error instanceof SparkError) || error.condition === 'INTERNAL_ERROR')
              escaped.add(`${name}: ${error.message}`);
          }
        }
      }
    }
  }
  t.deepEqual([...escaped], []);
});
