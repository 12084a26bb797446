import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import * as installed from 'flintframe';
import { contentOf, firstLoad, gzippedKilobytes, outputs } from '../../scripts/package/browser-bundle.js';

const MOST_KILOBYTES = 360;

const ROWS = [{ city: 'Bergen' }, { city: 'Oslo' }];
const OPTIONS = { xml: { rowTag: 'town' } };
const bytesOf = ({ createDataFrame }, format) => createDataFrame(ROWS).write.format(format).toBytes(OPTIONS[format]);

const folder = mkdtempSync(join(tmpdir(), 'flintframe-bundle-'));
let page;

test.before(async () => {
  mkdirSync(join(folder, 'bundle'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  for (const path of Object.keys(outputs)) writeFileSync(join(folder, path), contentOf(path));
  page = await import(pathToFileURL(join(folder, 'bundle/index.js')));
});

test.after.always(() => rmSync(folder, { recursive: true }));

test(`a page's first load is at most ${MOST_KILOBYTES} kB gzipped`, (t) => {
  const size = gzippedKilobytes(firstLoad);
  t.true(size <= MOST_KILOBYTES, `It is ${size} kB. Load what is big and rare on first use.`);
});

test.serial('with only the first load, CSV, JSON, Avro, Arrow tables and to_xml need no waiting', async (t) => {
  const avro = await installed.createDataFrame(ROWS).write.format('avro').toBytes({ compression: 'none' });
  t.deepEqual(page.read.format('avro').load(avro).collectSync(), ROWS);
  t.deepEqual(page.read.csv(await bytesOf(installed, 'csv')).collectSync(), ROWS);
  t.deepEqual(page.read.json(await bytesOf(installed, 'json')).collectSync(), ROWS);
  t.deepEqual(page.fromArrow(await installed.createDataFrame(ROWS).toArrow()).collectSync(), ROWS);
  const [{ text }] = page.createDataFrame(ROWS).selectExpr('to_xml(struct(city)) AS text').collectSync();
  t.regex(text, /<city>Bergen<\/city>/);
});

const LARGE_QUERIES = [
  'SELECT a.k, sum(a.id), count(DISTINCT b.s) FROM t a JOIN t b ON a.id = b.id AND b.k < 3 GROUP BY a.k',
  'WITH g AS (SELECT k, avg(id) m FROM t GROUP BY k) SELECT a.k, b.m FROM g a FULL JOIN g b ON a.m = b.m + 1',
  'SELECT k, s, count(*) FROM t GROUP BY ROLLUP (k, s)',
  'SELECT count(*) FROM t a JOIN t b ON a.id BETWEEN b.id - 1 AND b.id + 1 AND b.k = 0',
  'SELECT id FROM (SELECT id, rank() OVER (PARTITION BY k ORDER BY id DESC) r FROM t) WHERE r <= 2',
  "SELECT DISTINCT upper(s), year(day) FROM t WHERE s LIKE '%1' UNION ALL SELECT s, k FROM t ORDER BY 1, 2",
  `SELECT max(get_json_object(concat('{"a":"', text, '"}'), '$.a')) FROM t`,
];

/** With morsels this small, Node takes all its paths for threads and for many rows. */
function largeQueries({ Session }) {
  const session = new Session({ conf: { 'flintframe.morselRows': 64, 'flintframe.threads': 1 } });
  const lines = Array.from(
    { length: 1500 },
    (_, id) => `${id},${id % 7},s${id % 31},text ${id},1/13/${2000 + (id % 9)}`,
  );
  const bytes = new TextEncoder().encode(['id,k,s,text,day', ...lines].join('\n'));
  session.read.csv(bytes).createOrReplaceTempView('t');
  return LARGE_QUERIES.map((text) => session.sql(text));
}

test.serial("a page gives Node's rows before its fast paths have loaded, and after", async (t) => {
  const sorted = (rows) => rows.map((row) => JSON.stringify(row)).sort();
  const expected = largeQueries(installed).map((frame) => sorted(frame.collectSync()));
  t.deepEqual(
    largeQueries(page).map((frame) => sorted(frame.collectSync())),
    expected,
  );
  for (const [index, frame] of largeQueries(page).entries())
    t.deepEqual(sorted(await frame.collect()), expected[index]);
});

test.serial('with no disk to spill to, a page fails at its memory limit', async (t) => {
  const session = new page.Session({ conf: { 'flintframe.memory.limit': '64k' } });
  const rows = session.range(100_000);
  for (const frame of [rows.orderBy(page.col('id').desc()), rows.distinct(), rows.join(rows, 'id'), rows.cache()])
    t.regex((await t.throwsAsync(frame.selectExpr('count(id)', 'last(id)').collect())).condition, /LIMIT/);
});

test.serial('a Sync action says so if it needs a part that has not loaded, and works once it has', async (t) => {
  const frame = () => page.sql('SELECT approx_top_k(id % 1, 1) AS top FROM range(3)');
  t.is(t.throws(() => frame().collectSync()).condition, 'ASYNC_ACTION_REQUIRED');
  t.deepEqual(await frame().collect(), [{ top: [{ item: 0, count: 3 }] }]);
  t.deepEqual(frame().collectSync(), await frame().collect());
});

for (const format of ['csv', 'json', 'arrow', 'avro', 'parquet', 'xml']) {
  test.serial(`a page loads what it needs to write and read ${format}`, async (t) => {
    const bytes = await bytesOf(page, format);
    const reading = () =>
      page.read
        .format(format)
        .options({ ...OPTIONS[format] })
        .load(bytes);
    t.deepEqual(await reading().collect(), ROWS);
    t.deepEqual(reading().collectSync(), ROWS);
  });
}
