// What a host program relies on: its event loop, its files, its memory and its users' text.
import { mkdtempSync, rmSync, existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { Session, col, functions as F, lit, udf } from 'flintframe';
import { isOpen } from '../support/open-files.js';
import { underSmallHeap } from './capped.js';

const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
test.after.always(() => rmSync(folder, { recursive: true }));

const FORMATS = ['csv', 'json', 'xml', 'text', 'parquet', 'avro', 'arrow'];
const optionsOf = (format) => (format === 'xml' ? { rowTag: 'row' } : {});

for (const statement of [
  'SELECT sum(id) FROM range(1000000000000)',
  'SELECT * FROM range(1000000000000) WHERE id % 2 = 3',
  'SELECT id % 7, count(*) FROM range(1000000000000) GROUP BY 1',
  'SELECT * FROM range(1000000000000) ORDER BY -id LIMIT 3',
  'SELECT count(*) FROM range(1000000) a JOIN range(1000000) b ON a.id + b.id < 0',
  'SELECT sum(n) FROM range(1000000000) LATERAL VIEW explode(sequence(id, id + 100)) AS n',
])
  test.serial(`a timer runs during, and can stop, ${statement}`, async (t) => {
    const controller = new AbortController();
    setTimeout(() => controller.abort('enough'), 20);
    const error = await t.throwsAsync(new Session().sql(statement).collect({ signal: controller.signal }));
    t.like(error, { condition: 'OPERATION_CANCELED', cause: 'enough' });
  });

const whereFilesAreListed = existsSync('/proc/self/fd') ? test.serial : test.serial.skip;

whereFilesAreListed('no file stays open after an error, an abort or a break', async (t) => {
  const session = new Session({ conf: { 'flintframe.batchSize': 100 } });

  const failing = udf(() => JSON.parse('{'), 'int');
  for (const format of FORMATS) {
    const path = join(folder, `open.${format}`);
    await session.range(3000).selectExpr("concat('v', id) AS value").write[format](path, optionsOf(format));
    const df = session.read[format](path, optionsOf(format));

    for await (const row of df) if (row) break;
    await t.throwsAsync(df.select(failing(col('value'))).collect());
    const controller = new AbortController();
    await t.throwsAsync(df.foreach(() => controller.abort(), { signal: controller.signal }));
    t.false(isOpen(path), format);
  }
});

test('actions that run at once do not disturb each other', async (t) => {
  const session = new Session({ conf: { 'flintframe.batchSize': 7 } });
  const df = session.range(200).selectExpr('id', 'rand(1) AS r', 'sum(id) OVER (ORDER BY id) AS total');
  const alone = await df.collect();
  const readers = [df.toLocalIterator(), df.toLocalIterator()];
  for (const row of alone) for (const reader of readers) t.deepEqual((await reader.next()).value, row);
  const outcomes = await Promise.allSettled([df.collect(), df.selectExpr('1 / (id - 99)').collect(), df.collect()]);
  t.deepEqual(
    outcomes.map(({ value, reason }) => value ?? reason.condition),
    [alone, 'DIVIDE_BY_ZERO', alone],
  );
});

test('a long-lived process does not grow', async (t) => {
  const { value } = await underSmallHeap(({ session }) => {
    const heapAfter = (from, to) => {
      for (let n = from; n < to; n++) {
        const sum = [...n.toString(3)].map((digit) => `id ${'+-*'[digit]} `).join('');
        const offset = `+${new Date(n * 1000).toISOString().slice(11, 19)}`;
        const columns = `${sum}1 a, string(id) RLIKE 'a${n}' b, date_format(timestamp(id), "y'${n}'") c`;
        session.sql(`SELECT ${columns}, from_utc_timestamp(timestamp(id), '${offset}') d FROM range(2)`).collectSync();
      }
      // V8 keeps compiled source for a few collections.
      for (let round = 0; round < 8; round++) globalThis.gc();
      return process.memoryUsage().heapUsed;
    };
    return -heapAfter(0, 1200) + heapAfter(1200, 2400);
  });
  t.true(value < 2 ** 21, `It grew by ${value} bytes.`);
});

test('results, caches and collected values count against a given memory limit', async (t) => {
  const session = new Session({ conf: { 'flintframe.memory.limit': '1m', 'flintframe.spill.limit': 0 } });
  const df = session.range(500_000);
  const actions = {
    'collect()': () => df.collect(),
    'toColumns()': () => df.toColumns(),
    'toArrow()': () => df.toArrow(),
    cache: () => df.select('id').cache().count(),
    aggregate: () => df.select(F.size(F.collect_list('id'))).collect(),
  };
  for (const [what, action] of Object.entries(actions)) {
    const { condition, message } = await t.throwsAsync(action);
    t.is(condition, 'MEMORY_LIMIT_EXCEEDED');
    t.true(message.includes(what), message);
  }
  let rows = 0;
  await session.range(50_000).foreach(() => rows++);
  t.is(rows, 50_000);
});

test('a limit that is exceeded is never a NULL', (t) => {
  const session = new Session({ conf: { 'flintframe.limit.nesting': 8 } });
  const deep = `${'['.repeat(9)}${']'.repeat(9)}`;
  for (const call of ['try_parse_json(?)', "get_json_object(?, '$')", "from_json(?, 'array<string>')"])
    t.like(
      t.throws(() => session.sql(`SELECT ${call}`, [deep]).collectSync()),
      { condition: 'LIMIT_EXCEEDED' },
    );
});

test('without file access, no path is read or written, by any way', async (t) => {
  const session = new Session({ allowFileAccess: false });
  const [path, target] = [join(folder, 'secret.csv'), join(folder, 'target')];
  await new Session().range(1).write.csv(path);
  session.sql('SET allowFileAccess = true');
  const attempts = [
    ...FORMATS.flatMap((format) => [
      () => session.read[format](path, optionsOf(format)).count(),
      () => session.sql(`SELECT * FROM ${format}.\`${path}\``).count(),
      () => session.sql("SELECT 'a'").write[format](target, optionsOf(format)),
    ]),
    () => session.sql(`SELECT from_protobuf(X'', 'M', '${path}')`).collect(),
    () => session.sql(`SELECT to_protobuf(struct(1), 'M', '${path}')`).collect(),
    () => session.sql(`EXECUTE IMMEDIATE 'SELECT * FROM csv.\`${path}\`'`).collect(),
  ];
  for (const attempt of attempts)
    await t.throwsAsync(async () => attempt(), { message: /allowFileAccess/ }, `${attempt}`);
  t.false(existsSync(target));
});

test('SQL changes no limit', (t) => {
  const keys = ['compressionRatio', 'downloadSize', 'nesting', 'recordSize', 'subqueryUses', 'valueSize']
    .map((name) => `flintframe.limit.${name}`)
    .concat(
      'flintframe.memory.limit',
      'flintframe.batchSize',
      'spark.sql.pivotMaxValues',
      'spark.sql.transposeMaxValues',
    );
  const session = new Session({ conf: Object.fromEntries(keys.map((key) => [key, 400])) });
  for (const key of keys) {
    for (const text of [
      `SET ${key} = 999`,
      `SET \`${key}\` = 999`,
      `RESET ${key}`,
      `EXECUTE IMMEDIATE 'SET ${key}=999'`,
    ])
      t.throws(() => session.sql(text), { name: 'SparkError' }, text);
    session.sql('RESET');
    t.is(session.conf.get(key), '400');
  }
});

const AWKWARD = [
  '__proto__',
  'constructor',
  'a"b\'c',
  '${x}',
  'a\nb',
  'a\\',
  '*/ throw 1; /*',
  'a`b.c',
  'a\u2028b',
  '$&',
];

test('any name or value passes through queries and files unchanged', async (t) => {
  const session = new Session();
  for (const text of AWKWARD) {
    const column = col(`\`${text.replaceAll('`', '``')}\``);
    const df = session
      .createDataFrame([[text], ['other']], [text])
      .filter(column.equalTo(lit(text)))
      .groupBy(column)
      .count()
      .select(column);
    const expected = [[[text, text]]];
    t.deepEqual((await df.collect()).map(Object.entries), expected);
    t.deepEqual(Object.entries((await df.select(F.struct(column).alias('s')).first()).s), expected[0]);
    for (const format of ['csv', 'json', 'parquet', 'arrow']) {
      const bytes = await df.write.format(format).toBytes();
      t.deepEqual((await session.read[format](bytes, { sep: ',' }).collect()).map(Object.entries), expected, format);
    }
  }
  t.deepEqual(Object.keys(Object.prototype), []);
});

test('show() prints no control character of a name or a value', async (t) => {
  const { value } = await underSmallHeap(async ({ session }) => {
    const [printed, { log }] = [[], console];
    console.log = (text) => printed.push(text);
    const text = '\x1b[2J\x07\x9b\r';
    const df = session.createDataFrame([[text]], [text]);
    await Promise.all([df.show(), df.show(1, false, true), df.printSchema(), df.explain()]);
    console.log = log;
    return printed;
  });
  t.is(value.length, 4);
  for (const text of value) t.notRegex(text.replaceAll('\n', ''), /\p{Cc}/u);
});
