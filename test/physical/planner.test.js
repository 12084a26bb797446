import test from 'ava';
import { Session } from 'flintframe';
import { printed } from '../support/cases.js';
import { importSource } from '../support/source.js';

const conf = { 'flintframe.morselRows': 100, 'flintframe.threads': 1 };
const session = new Session({ conf });
(
  await session.sql('SELECT id, id % 50 AS k, string(id % 50) AS s FROM range(1000)').localCheckpoint()
).createOrReplaceTempView('t');
session.sql('SELECT id AS k, string(id) AS s FROM range(50)').createOrReplaceTempView('few');

const planOf = async (query, mode = '') => (await session.sql(`EXPLAIN ${mode} ${query}`).first()).plan;
const OPERATOR = /- (Exchange \w+|(?:Aggregate|Distinct) partial|\w+)/g;
const operatorsOf = (plan) =>
  [...plan.matchAll(OPERATOR)]
    .map(([, name]) => name)
    .filter((name) => name !== 'Compute')
    .join(', ');

for (const [query, operators] of Object.entries({
  'SELECT k FROM few ORDER BY s': 'Sort, Scan',
  'SELECT k, sum(id) FROM t GROUP BY k': 'Aggregate, Exchange hash, Aggregate partial, Scan',
  'SELECT sum(id) FROM t': 'Aggregate, Exchange gather, Aggregate partial, Scan',
  'SELECT k, median(id) FROM t GROUP BY k': 'Aggregate, Exchange hash, Scan',
  'SELECT count(DISTINCT s) FROM t':
    'Aggregate, Exchange gather, Aggregate partial, Aggregate, Exchange hash, Aggregate partial, Scan',
  'SELECT DISTINCT k FROM t': 'Distinct, Exchange hash, Distinct partial, Scan',
  'SELECT DISTINCT k FROM t LIMIT 3': 'Limit, Distinct, Exchange gather, Distinct partial, Scan',
  'SELECT DISTINCT k FROM (SELECT * FROM t ORDER BY s)':
    'Distinct, Exchange gather, Distinct partial, Sort, Exchange range, Scan',
  'SELECT id FROM t ORDER BY s': 'Sort, Exchange range, Scan',
  'SELECT id FROM t ORDER BY s LIMIT 3': 'Limit, Top, Exchange gather, Top, Scan',
  'SELECT rank() OVER (PARTITION BY k ORDER BY id) FROM t': 'Window, Exchange hash, Scan',
  'SELECT id FROM t LEFT JOIN few USING (k)': 'HashJoin, Scan, Exchange broadcast, Scan',
  'SELECT id FROM t FULL JOIN few USING (k)': 'HashJoin, Exchange hash, Scan, Exchange hash, Scan',
}))
  test(query, async (t) => t.is(operatorsOf(await planOf(query)), operators));

test('where nothing may spill, no exchange holds all the rows', async (t) => {
  const closed = new Session({ conf, allowFileAccess: false });
  const plan = await printed(() =>
    closed.sql('SELECT id % 9, median(id) FROM range(1000) GROUP BY 1 ORDER BY 2').explain(),
  );
  t.is(operatorsOf(plan), 'Sort, Aggregate, Exchange gather, Scan');
});

for (const key of ['k', 's']) {
  test(`a runtime filter on ${key} drops rows at the scan, below an aggregate`, async (t) => {
    const query = `SELECT n FROM (SELECT id, ${key}, count(*) n FROM t GROUP BY ALL) JOIN few USING (${key}) WHERE few.k * few.k = 49`;
    const [, rows] = new RegExp(`Scan .*runtime filter on ${key} +\\(rows (\\d+),`).exec(
      await planOf(query, 'ANALYZE'),
    );
    t.true(rows >= 20 && rows < 100, rows);
    t.is(await session.sql(query).count(), 20);
  });
}

test("a build side's error waits for a row that reaches the join", async (t) => {
  const query = (least) => `SELECT (SELECT 1 div (max(k) - 49) FROM few) FROM t WHERE id * id > ${least}`;
  t.deepEqual(await session.sql(query(1e9)).collect(), []);
  t.is((await t.throwsAsync(session.sql(query(9)).collect())).condition, 'DIVIDE_BY_ZERO');
});

test("explain('analyze') gives each operator's rows, time, memory and spilled bytes", async (t) => {
  const tight = new Session({ conf: { 'flintframe.memory.limit': '1m', 'flintframe.morselRows': 1e6 } });
  const plan = await printed(() => tight.range(200_000).where('id % 2 = 0').orderBy('id').explain('analyze'));
  t.regex(plan, /Sort .*\(rows 100,000, estimated [\d,]+, time [\d.]+ ms, memory [1-9].*B, spilled 1\.\d MB\)/);
  t.regex(plan, /Scan .*\(rows 200,000, estimated 200,000, time [\d.]+ ms, memory 0 kB, spilled 0 kB\)/);
});

test('cheap work on rows in memory is shared only when there is much of it', async (t) => {
  const usual = new Session({ conf: { 'flintframe.threads': 1 } });
  for (const [name, rows] of Object.entries({ few: 300_000, many: 4_200_000 }))
    (await usual.range(rows).localCheckpoint()).createOrReplaceTempView(name);
  const isShared = async (query) => (await usual.sql(`EXPLAIN ${query}`).first()).plan.includes('Exchange');
  t.false(await isShared('SELECT id % 7, sum(id) FROM few GROUP BY 1'));
  t.false(await isShared('SELECT id FROM few ORDER BY -id'));
  t.true(await isShared('SELECT rank() OVER (PARTITION BY id % 7 ORDER BY id) FROM few'));
  t.true(await isShared('SELECT id % 7, sum(id) FROM many GROUP BY 1'));
  t.false(await isShared('SELECT md5(string(id + rand())) FROM few'));
  t.true(await isShared('SELECT max(md5(string(id))) FROM few'));
  t.true(await isShared('SELECT count(*) FROM few a JOIN range(9) b ON a.id * b.id < 5'));
  t.deepEqual(await usual.sql('SELECT sum(id) AS n FROM many').first(), { n: (4_200_000 * 4_199_999) / 2 });
});

test('cheap work on many rows in memory runs in larger batches, unless their size was set', async (t) => {
  const { Settings, suitedSettings } = await importSource('lib/physical/row-cost.ts', 'lib/settings.ts');
  const scan = (estimatedRows, content) => ({ kind: 'scan', table: { estimatedRows, content }, hints: [] });
  const sizeFor = (plan, settings = Settings.initial) => suitedSettings(plan, settings).count('flintframe.batchSize');
  const many = scan(300_000, { batches: [] });
  t.is(sizeFor(many), 65_536);
  t.is(sizeFor(many, Settings.initial.with('flintframe.batchSize', '16384')), 16_384);
  const others = ['generate', 'limit'].map((kind) => ({ kind, input: many }));
  for (const plan of [scan(200_000, { batches: [] }), scan(300_000), ...others]) t.is(sizeFor(plan), 16_384);
});
