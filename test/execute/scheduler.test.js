import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import test from 'ava';
import { Session, udf } from 'flintframe';
import { asText, printed } from '../support/cases.js';
import { leaveMorselsToWorkers, seen } from '../support/workers.js';

const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));

const ROWS = `SELECT id, id * 7919 % 501 AS k, if(id % 3 > 0, 0, id % 97) AS hot, nullif(id % 11, 5) / 7D AS x,
  xxhash64(id % 900) AS wide, concat('é', id * 31 % 1300) AS s, CAST(id % 700 * 1e20 AS DECIMAL(38, 2)) AS huge,
  array(id % 3, NULL) AS list, named_struct('a', id % 5, 'b', map('k', string(id % 2))) AS nested,
  parse_json(string(id % 4)) AS variant, concat(if(id % 2 = 0, 'A', 'a'), id % 40) COLLATE UNICODE_CI AS folded FROM range(3000)`;

const UNORDERED = [
  'SELECT k, sum(x), avg(huge), stddev(x), max(s), first(wide), max_by(s, id), corr(x, id), approx_count_distinct(s) FROM t GROUP BY k',
  'SELECT s, wide, count(*), sum(huge) FROM t GROUP BY s, wide',
  'SELECT hot, collect_list(id), median(x), percentile_approx(id, 0.5) FROM t GROUP BY hot',
  'SELECT hot, count(DISTINCT s), sum(x) FROM t GROUP BY hot',
  'SELECT count(DISTINCT s), count(DISTINCT wide), sum(DISTINCT k) FROM t',
  'SELECT lower(folded), n FROM (SELECT folded, count(*) n FROM t GROUP BY folded)',
  'SELECT DISTINCT list, nested.a, huge FROM t',
  'SELECT id, transform(list, e -> e + k), nested, string(variant), explode(list) FROM t WHERE k < 100',
  'SELECT id, rank() OVER (PARTITION BY hot ORDER BY k), lag(s) OVER (PARTITION BY hot ORDER BY id) FROM t',
  'SELECT id, count(*) OVER (ORDER BY k RANGE BETWEEN 2 PRECEDING AND 1 FOLLOWING), cume_dist() OVER (ORDER BY s) FROM t',
  'SELECT id FROM (SELECT id, row_number() OVER (PARTITION BY s ORDER BY id DESC) r FROM t) WHERE r = 1',
  ...['INNER', 'LEFT', 'RIGHT', 'FULL'].flatMap((type) => [
    `SELECT a.id, b.id, b.s FROM t a ${type} JOIN (SELECT * FROM t WHERE id % 2 = 0) b ON a.wide = b.wide AND a.id + 800 < b.id`,
    `SELECT a.id, b.id FROM (SELECT * FROM t WHERE id < 12) a ${type} JOIN t b ON a.hot = b.hot AND b.id % 100 = a.id`,
  ]),
  'SELECT id FROM t a WHERE EXISTS (SELECT * FROM t b WHERE b.s = a.s AND b.id > a.id + 1300)',
  'SELECT id FROM t a WHERE NOT EXISTS (SELECT * FROM t b WHERE b.hot = a.hot AND b.id = a.id + 1)',
  'SELECT id, x * 7 IN (SELECT nullif(id, 3) * 2D FROM t), (SELECT s FROM t b WHERE b.id = a.k) FROM t a',
  'WITH c AS (SELECT k, count(*) n FROM t GROUP BY k) SELECT k, n FROM c UNION ALL SELECT n, k FROM c UNION ALL SELECT 1, 2',
];
const ORDERED = [
  'SELECT id, s FROM t ORDER BY s DESC',
  'SELECT id, nested FROM t ORDER BY x NULLS LAST, wide',
  'SELECT id FROM t ORDER BY hot',
  'SELECT id FROM t ORDER BY huge DESC, list, folded',
  'SELECT id FROM t ORDER BY k DESC LIMIT 20',
  'SELECT id FROM t ORDER BY s LIMIT 1500 OFFSET 9',
  'SELECT id, round(rand(3), 6) FROM t WHERE k < 50',
];

const MORSELS = { 'flintframe.morselRows': 200, 'flintframe.batchSize': 64 };
const SPILLING = { 'flintframe.memory.limit': '12k', 'flintframe.spill.directory': folder };

async function sessionWith(conf) {
  const session = new Session({ conf });
  (await session.sql(ROWS).localCheckpoint()).createOrReplaceTempView('t');
  return session;
}

/** Sums of doubles round differently in parts. */
const rounded = (rows) =>
  rows.map((row) => row.join().replace(/\d+\.\d+(E-?\d+)?/g, (digits) => Number(digits).toFixed(7)));
const plain = await sessionWith({});
test.after.always(() => rmSync(folder, { recursive: true }));

async function checkAgainstPlain(t, rows, query) {
  const [ours, expected] = [rows, (await asText(plain.sql(query))).rows].map(rounded);
  if (ORDERED.includes(query)) t.deepEqual(ours, expected, query);
  else t.deepEqual(ours.sort(), expected.sort(), query);
}

test.serial(
  'every operator gives the same rows in the same order on 1, 2 and 3 threads, and workers take part',
  async (t) => {
    const [alone, ...shared] = await Promise.all(
      [1, 2, 3].map((threads) => sessionWith({ ...MORSELS, 'flintframe.threads': threads })),
    );
    t.teardown(leaveMorselsToWorkers(20));
    for (const query of [...UNORDERED, ...ORDERED]) {
      const { rows } = await asText(alone.sql(query));
      await checkAgainstPlain(t, rows, query);
      for (const session of shared) {
        seen.results = 0;
        // A worker may not have started yet.
        for (let tries = 0; seen.results === 0 && tries < 200; tries++)
          t.deepEqual((await asText(session.sql(query))).rows, rows, query);
        t.true(seen.results > 0, query);
      }
    }
  },
);

for (const [name, conf] of Object.entries({
  'one task': { 'flintframe.batchSize': 128 },
  threads: { ...MORSELS, 'flintframe.threads': 2 },
})) {
  test.serial(`every operator spills, in ${name}`, async (t) => {
    const session = await sessionWith(conf);
    for (const [key, value] of Object.entries(SPILLING)) session.conf.set(key, value);
    let spilled = 0;
    for (const query of [...UNORDERED, ...ORDERED]) {
      seen.spillFolders = 0;
      const frame = session.sql(query);
      const names = (await frame.columns()).map((_, index) => `c${index}`);
      const rows = [];
      for await (const row of frame.toDF(...names).selectExpr(...names.map((own) => `string(${own})`)))
        rows.push(Object.values(row));
      await checkAgainstPlain(t, rows, query);
      spilled += seen.spillFolders;
      t.deepEqual(readdirSync(folder), []);
    }
    t.true(spilled >= UNORDERED.length + ORDERED.length - 4, `${spilled} queries spilled.`);
  });
}

const LARGE_SORT = 'SELECT id FROM range(200000) ORDER BY hash(id)';
const spillingSession = (conf) => new Session({ conf: { ...SPILLING, 'flintframe.memory.limit': '1m', ...conf } });

test.serial('spill files are private, and gone after a break, an error or an abort', async (t) => {
  const session = spillingSession();
  for await (const row of session.sql(LARGE_SORT)) {
    const [own] = readdirSync(folder);
    t.truthy(row && readdirSync(join(folder, own)).length);
    t.is(statSync(join(folder, own)).mode & 0o077, 0);
    break;
  }
  t.deepEqual(readdirSync(folder), []);
  const failing = session.sql(`SELECT sum(1 div (id - 777)) FROM (${LARGE_SORT} LIMIT 199999)`);
  t.is((await t.throwsAsync(failing.collect())).condition, 'DIVIDE_BY_ZERO');
  t.deepEqual(readdirSync(folder), []);
  const stop = new AbortController();
  const stopped = session.sql(LARGE_SORT).foreach(() => stop.abort(), { signal: stop.signal });
  t.is((await t.throwsAsync(stopped)).condition, 'OPERATION_CANCELED');
  t.deepEqual(readdirSync(folder), []);
});

test.serial('past the limit of spilling, or without it, a query fails and the session goes on', async (t) => {
  for (const [limit, condition] of [
    ['100k', 'LIMIT_EXCEEDED'],
    [0, 'MEMORY_LIMIT_EXCEEDED'],
  ]) {
    const session = spillingSession({ 'flintframe.spill.limit': limit });
    t.regex(
      (await t.throwsAsync(session.sql(LARGE_SORT).foreach(() => undefined))).condition,
      new RegExp(`^${condition}`),
    );
    t.is(await session.range(5).count(), 5);
    t.deepEqual(readdirSync(folder), []);
  }
});

test.serial('a cache past the limit keeps the rest of its rows on the disk', async (t) => {
  const directory = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  const cached = spillingSession({ 'flintframe.spill.directory': directory })
    .sql('SELECT id, string(id) s FROM range(100000)')
    .cache();
  for (let round = 0; round < 2; round++)
    t.deepEqual(await cached.selectExpr('sum(id) total', 'last(s) s').collect(), [
      { total: 4_999_950_000, s: '99999' },
    ]);
  t.is(readdirSync(directory).length, 1);
});

test.serial("a user's function stays on the calling thread, and the plan says so", async (t) => {
  const session = await sessionWith({ ...MORSELS, 'flintframe.threads': 2 });
  const ids = [];
  const frame = session
    .table('t')
    .where('k >= 0')
    .select(udf((id) => ids.push(id), 'int')('id'));
  await frame.collect();
  t.deepEqual(ids, [...Array(3000).keys()]);
  t.regex(
    await printed(() => frame.explain()),
    /on the calling thread, because of .*\(id\)[^]*Exchange gather.*on all threads/,
  );
});

const run = async (program) =>
  (await promisify(execFile)(process.execPath, ['--input-type=module', '--eval', program])).stdout.trim();

test.serial('a worker that dies loses no row, and small queries start none', async (t) => {
  const program = `
    import { Session } from 'flintframe';
    const workers = [];
    process.on('worker', (worker) => workers.push(worker));
    await new Session().sql('SELECT id % 7, count(*) FROM range(300000) GROUP BY 1').count();
    await new Promise(setImmediate);
    const startedEarly = workers.length;
    const session = new Session({ conf: { 'flintframe.threads': 2, 'flintframe.morselRows': 20000 } });
    const frame = session.sql('SELECT id FROM range(400000) WHERE crc32(string(id)) >= 0');
    const byWorkers = async () => !/ 0 by workers/.test((await session.sql('EXPLAIN ANALYZE FROM range(2000000)').first()).plan);
    while (!(await byWorkers()));
    let sum = 0;
    for await (const { id } of frame) {
      if (id === 50000) await workers[0].terminate();
      sum += id;
    }
    console.log(startedEarly, sum);`;
  t.is(await run(program), '0 79999800000');
});
