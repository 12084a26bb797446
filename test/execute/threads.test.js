import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { Session, udf } from 'flintframe';
import { asText } from '../support/cases.js';
import { seen as sent } from '../support/workers.js';

const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
test.after.always(() => rmSync(folder, { recursive: true }));

const IN_SPLITS = { 'flintframe.files.pieceSize': 20_000 };
const whole = () => new Session({ conf: { 'flintframe.files.pieceSize': 2 ** 40 } });
const inSplits = (threads) => new Session({ conf: { ...IN_SPLITS, 'flintframe.threads': threads } });

const ROWS = `SELECT id, concat('k', id * 7 % 13) AS key, nullif(id % 10, 3) / 4 AS part, id % 3 AS third,
  CAST(id / 8 AS DECIMAL(12, 3)) AS money, date_add(DATE '2020-01-01', CAST(id % 900 AS INT)) AS day FROM range(20000)`;
const QUERIES = [
  "SELECT id, upper(key), year(day) FROM t WHERE id % 997 = 1 AND key LIKE 'k1%'",
  'SELECT key, count(*), count(part), sum(part), avg(part), sum(money), avg(money), min(day), max(key) FROM t GROUP BY key',
  'SELECT round(stddev(part), 9), sum(id) FILTER (WHERE third = 1), max(part) FROM t',
  'SELECT count(*), sum(id), min(key) FROM t WHERE id < 0',
  'SELECT part, count(DISTINCT key), first(id) FROM t GROUP BY part',
  'SELECT count(*) FROM (SELECT id, sum(part) FROM t GROUP BY id)',
  'SELECT a.id, b.key FROM t a JOIN t b ON a.id = b.id * 1000 ORDER BY 1',
  'SELECT id, transform(array(third), x -> x + 1), round(rand(7), 6) FROM t WHERE id % 5000 = 0',
  'SELECT id FROM t LIMIT 3',
];

for (const format of ['csv', 'json', 'parquet']) {
  test(`${format} gives the same rows in the same order on any number of threads`, async (t) => {
    const path = join(folder, format);
    await whole().sql(ROWS).write.format(format).partitionBy('third').option('maxRecordsPerFile', 3000).save(path);
    const sessions = [whole(), inSplits(1), inSplits(3)];
    for (const session of sessions) session.read.format(format).load(path).createOrReplaceTempView('t');
    for (const query of QUERIES) {
      const [expected, alone, shared] = await Promise.all(sessions.map((session) => asText(session.sql(query))));
      t.deepEqual(shared, alone, query);
      t.deepEqual(alone.rows.toSorted(), expected.rows.toSorted(), query);
    }
  });
}

function csvFile(name, line) {
  const path = join(folder, name);
  writeFileSync(
    path,
    Buffer.concat([Buffer.from('id,text\n'), ...Array.from({ length: 20_000 }, (_, id) => line(id))]),
  );
  return path;
}

for (const [step, query] of Object.entries({
  'a filter with a pattern': "SELECT id FROM t WHERE text LIKE '%00' AND regexp_replace(text, '[a-z]', '') > 100",
  'a partial aggregate': 'SELECT id % 3, sum(CAST(id AS DECIMAL(9, 2)) * 1.5), max(upper(text)) FROM t GROUP BY 1',
})) {
  test.serial(`a worker takes ${step}`, async (t) => {
    const path = csvFile('taken.csv', (id) => Buffer.from(`${id},row${id}\n`));
    const sessions = [whole(), inSplits(2)];
    for (const session of sessions) session.read.csv(path).createOrReplaceTempView('t');
    const expected = await asText(sessions[0].sql(query));
    // The calling thread does all the work until the worker has started.
    for (sent.results = 0; sent.results === 0;) t.deepEqual(await asText(sessions[1].sql(query)), expected);
  });
}

test('a cut inside a quoted cell, or another encoding, changes no row', async (t) => {
  const paths = [
    csvFile('quoted.csv', (id) => Buffer.from(id > 9000 ? `${id},"a\n1,b\n2,c"\n` : `${id},plain\n`)),
    csvFile('western.csv', (id) => Buffer.from(`${id},${id === 15_000 ? 'café' : 'plain'}\n`, 'latin1')),
  ];
  for (const path of paths) t.deepEqual(inSplits(2).read.csv(path).collectSync(), whole().read.csv(path).collectSync());
});

test('a fault in a late split is reported with its place', async (t) => {
  const damaged = csvFile('damaged.csv', (id) => Buffer.from(id === 15_000 ? '1,2,3\n' : `${id},plain\n`));
  for (const schema of [undefined, 'id INT, text STRING'])
    await t.throwsAsync(inSplits(2).read.csv(damaged, { schema }).collect(), { message: /line 15002/i });
  const sound = inSplits(2).read.csv(csvFile('sound.csv', (id) => Buffer.from(`${id},plain\n`)));
  const error = await t.throwsAsync(sound.selectExpr('sum(1 div (id - 15000))').collect());
  t.is(error.condition, 'DIVIDE_BY_ZERO');
});

test('a closure sees every row in order', async (t) => {
  const seen = [];
  const note = udf((id) => seen.push(id), 'int');
  await inSplits(2)
    .read.csv(csvFile('closure.csv', (id) => Buffer.from(`${id},plain\n`)))
    .select(note('id'))
    .collect();
  t.deepEqual(seen, [...Array(20_000).keys()]);
});

test('workers start, stop after an early exit, and keep no process alive', async (t) => {
  const path = csvFile('exit.csv', (id) => Buffer.from(`${id},plain\n`));
  const program = `
    import { once } from 'node:events';
    import { Session } from 'flintframe';
    const session = new Session({ conf: ${JSON.stringify({ ...IN_SPLITS, 'flintframe.threads': 2 })} });
    const frame = session.read.csv(${JSON.stringify(path)}, { schema: 'id INT, text STRING' });
    const started = once(process, 'worker');
    for await (const { id } of frame) if (id === 10_000) break;
    const [worker] = await started;
    if (worker.threadId >= 0) await once(worker, 'exit');
    console.log(await frame.count());`;
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', program]);
  t.is(stdout.trim(), '20000');
});
