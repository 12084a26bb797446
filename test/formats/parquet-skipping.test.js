// What a scan of Parquet leaves unread, and that it never leaves out a row.
import test from 'ava';
import { Session } from 'flintframe';

// The clocks go back within the table's times.
const spark = new Session({ conf: { 'spark.sql.session.timeZone': 'America/New_York' } });
const ROWS = 200_000;
const table = spark
  .sql(
    `SELECT int(id) AS n, id * 40000000000000 AS big, decimal(id) / 8 AS price, if(id = 77, double('NaN'), id / 2) AS ratio,
      id >= 190000 AS late, 'k' || lpad(id, 6, '0') AS key, if(id < 140000 OR id % 999 > 0, 'ash', 'elm') || id % 2 * 7 AS tree,
      if(id BETWEEN 150000 AND 150009, NULL, id) AS gaps, timestamp_seconds(1730002400 + id * 10) AS instant,
      to_utc_timestamp(timestamp_seconds(1730002400 + id * 10), 'UTC')::TIMESTAMP_NTZ AS wall, date_from_unix_date(int(id div 100)) AS day,
      if(id % 50 = 0, NULL, named_struct('at', id, 'noise', xxhash64(id))) AS place,
      array_repeat(named_struct('at', id % 5, 'noise', xxhash64(id, 1)), int(id % 3)) AS stops, xxhash64(id, 2) AS noise
    FROM range(${ROWS})`,
  )
  .cache();
const bytes = await table.write.format('parquet').toBytes();

/** The rows of a query of the file, and the share of the file that was read for them. */
async function scanned(query) {
  let read = 0;
  class Watched extends Blob {
    slice(start, end) {
      read += end - start;
      return super.slice(start, end);
    }
  }
  const frame = spark.read.parquet(new Watched([bytes]));
  await frame.schema();
  read = 0;
  return { rows: await query(frame).collect(), share: read / bytes.length };
}

const digest = (frame) => frame.selectExpr('count(*) AS rows', 'bit_xor(noise) AS noise');

for (const condition of [
  'n = 70000',
  '100 > n',
  'n IN (5, 199999, NULL)',
  'n < 5 OR big > 7999000000000000000',
  'NOT (n >= 9 AND n <= 199990)',
  'n > 199990.5',
  'n < 7.5D',
  'big <=> 40000000000000',
  'price BETWEEN 100 AND 100.5',
  'price IN (0.125D, 3D)',
  'ratio = 90000',
  'late',
  "key = 'k123456'",
  "key LIKE 'k0999%9'",
  "startswith(key, 'k15000')",
  'gaps IS NULL',
  "wall >= TIMESTAMP '2024-11-03 01:30:00' AND wall < TIMESTAMP '2024-11-03 02:30:00'",
  "instant::TIMESTAMP_NTZ = TIMESTAMP_NTZ '2024-11-03 01:30:00'",
  "wall < DATE '2024-10-28'",
  "CAST(wall AS DATE) = DATE '2024-11-10'",
  "day > TIMESTAMP '1975-06-01 12:00:00'",
  'place.at = 131073',
]) {
  test.serial(`few pages are read for ${condition}`, async (t) => {
    const { rows, share } = await scanned((frame) => digest(frame.where(condition)));
    t.deepEqual(rows, await digest(table.where(condition)).collect());
    t.true(rows[0].rows > 0);
    t.true(share < 0.07, `${share}`);
  });
}

test.serial('all of a column is far more than that', async (t) => {
  t.true((await scanned(digest)).share > 0.1);
});

for (const condition of [
  'ratio > 1e9',
  'NOT (gaps <=> 5)',
  'gaps NOT IN (3, 4)',
  "key COLLATE UTF8_LCASE = 'K000005'",
  "key LIKE 'k00000\\\\_' OR key LIKE '_000007'",
  "CAST(instant AS DATE) = DATE '2024-11-03'",
  'try_cast(n AS TINYINT) IS NULL',
  'CAST(n AS FLOAT) <= 199999',
  'place.at IS NULL',
]) {
  test.serial(`no row is lost for ${condition}`, async (t) => {
    const { rows } = await scanned((frame) => digest(frame.where(condition)));
    t.deepEqual(rows, await digest(table.where(condition)).collect());
    t.true(rows[0].rows > 0);
  });
}

test.serial('the pages of a row group whose dictionary lacks a value are not read', async (t) => {
  const trees = await table.select('tree').limit(100).write.format('parquet').toBytes();
  const footerLength = new DataView(trees.buffer, trees.byteOffset).getUint32(trees.length - 8, true);
  trees[trees.length - 9 - footerLength] ^= 1;
  const damaged = spark.read.parquet(trees);
  t.is(await damaged.where("tree IN ('ash3', 'ash4')").count(), 0);
  await t.throwsAsync(damaged.where("tree = 'ash7'").count(), { message: /checksum/ });
});

test.serial('other columns are decoded only where a filter lets rows through', async (t) => {
  const query = (frame) => frame.where('n % 150000 = 149999 AND gaps > 0');
  const { rows, share } = await scanned(query);
  t.deepEqual(rows, await query(table).collect());
  t.true(share < 0.4, `${share}`);
});

test.serial(
  'a filter that fails on a row still raises its error, and one that guards another still does',
  async (t) => {
    await t.throwsAsync(
      scanned((frame) => frame.where('1 / (n - 5000) > 1')),
      { message: /DIVIDE_BY_ZERO/ },
    );
    const { rows } = await scanned((frame) => frame.where('n <> 5000 AND 1 / (gaps - 5000) >= 1').select('key'));
    t.deepEqual(rows, [{ key: 'k005001' }]);
  },
);

for (const query of [
  'SELECT sum(place.at) FROM t',
  'SELECT sum(p.at) FROM (SELECT place AS p FROM t) WHERE p.at % 2 = 0',
  'SELECT sum(hash(stops.at)) FROM t',
]) {
  test.serial(`only the field in use is read for ${query}`, async (t) => {
    const run = (frame) => (frame.createOrReplaceTempView('t'), spark.sql(query));
    const { rows, share } = await scanned(run);
    await spark.conf.set('flintframe.optimizer.enabled', false);
    t.deepEqual(rows, await run(table).collect());
    await spark.conf.set('flintframe.optimizer.enabled', true);
    t.true(share < 0.1, `${share}`);
  });
}

test.serial('a struct is whole wherever it is used whole', async (t) => {
  for (const query of [
    'SELECT place.at, place FROM t',
    'SELECT place.at FROM (SELECT DISTINCT place FROM t)',
    'SELECT p.noise FROM (SELECT place p FROM t UNION ALL SELECT place FROM t) WHERE p.at > 1',
    'SELECT place.at, max(stops.noise) FROM t GROUP BY place',
    'SELECT a.place.at, b.place.noise FROM t a LEFT JOIN t b ON a.n = b.place.at + 2',
    'SELECT stop.at, place.noise FROM t LATERAL VIEW explode(stops) AS stop',
  ]) {
    const run = (frame) => (frame.where('n < 4').createOrReplaceTempView('t'), spark.sql(`${query} ORDER BY ALL`));
    const { rows } = await scanned(run);
    await spark.conf.set('flintframe.optimizer.enabled', false);
    t.deepEqual(rows, await run(table).collect(), query);
    await spark.conf.set('flintframe.optimizer.enabled', true);
  }
});
