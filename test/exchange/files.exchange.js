// Parquet and Arrow files of every type, both ways with pyarrow, Polars and DuckDB. `run.sh` installs those.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { env } from 'node:process';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { Session } from 'flintframe';
import { asText } from '../support/cases.js';

const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
test.after.always(() => rmSync(folder, { recursive: true }));

const peers = (command) =>
  execFileSync(env.PEERS_PYTHON, [fileURLToPath(new URL('peers.py', import.meta.url)), command, folder], {
    encoding: 'utf8',
  });
peers('write');

const { types, columns } = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
const sessionWith = (conf) => new Session({ conf: { 'spark.sql.session.timeZone': 'UTC', ...conf } });
const spark = sessionWith({ 'flintframe.batchSize': 1000 });
const whole = spark.read.arrow(join(folder, 'pyarrow-plain.arrow')).cache();

const FILTERS = [
  'id BETWEEN 1650 AND 1850 OR id IN (3, 2999)',
  'id % 41 = 0',
  "few = 'oak' AND i8 > 90",
  "many LIKE 'key-021%'",
  'point.x < 3 AND deep.inner.name IS NULL',
  'double > 500',
  "nanos < DATE '1970-02-01' AND day > TIMESTAMP '1935-01-01 12:00:00'",
  'u64 > 18000000000000000000 AND d21 < 0',
  'u32 > 4000000000 AND d12 < 0.5D',
  'wall IS NULL AND id > 1700',
];

for (const name of readdirSync(folder).filter((own) => /\.(parquet|arrows?)$/.test(own))) {
  test.serial(`${name} is read whole, and in part`, async (t) => {
    const stored = spark.read.load(join(folder, name));
    const text = await asText(stored);
    t.deepEqual(text.types, types);
    text.names.forEach((column, index) =>
      t.deepEqual(
        text.rows.map((row) => row[index]),
        columns[column],
        column,
      ),
    );
    for (const filter of name.endsWith('.parquet') ? FILTERS : []) {
      const ids = new Set((await whole.where(filter).select('id').collect()).map(({ id }) => String(id)));
      t.true(ids.size > 0, filter);
      t.deepEqual(
        (await asText(stored.where(filter))).rows,
        text.rows.filter(([id]) => ids.has(id)),
        filter,
      );
    }
    const fields = (frame) => asText(frame.selectExpr('points.name', 'deep.inner.x', 'deep.days', 'point.name AS own'));
    t.deepEqual(await fields(stored), await fields(whole));
  });
}

for (const codec of ['snappy', 'zstd']) {
  test.serial(`a ${codec} page of many megabytes is read in windows`, async (t) => {
    const large = new Session().read.parquet(join(folder, `large-${codec}`));
    const isRight = "url <=> if(id % 7 = 0, NULL, 'https://example.org/' || md5(string(id)))";
    t.is(await large.where(isRight).count(), 400_000);
    t.is(await large.where('id % 100000 = 99999').where(isRight).count(), 4);
    t.is((await large.take(2)).length, 2);
  });
}

test.serial("DuckDB's shredded VARIANT is read whole", async (t) => {
  const variants = spark.read.parquet(join(folder, 'shredded.variant'));
  t.is(await variants.where('to_json(v) = text').count(), 200);
});

test.serial('they read our files', async (t) => {
  const empty = spark.createDataFrame([], await whole.schema());
  const many = Array.from({ length: 50 }, () => whole).reduce((all, more) => all.union(more));
  const written = {
    'snappy.parquet': [whole, 3000],
    'zstd.parquet': [whole, 3000, { compression: 'zstd' }],
    'gzip.parquet': [spark.read.parquet(join(folder, 'pyarrow-indexed.parquet')), 3000, { compression: 'gzip' }],
    'groups.parquet': [many, 150_000, { compression: 'none' }],
    'empty.parquet': [empty, 0],
    'file.arrow': [whole, 3000],
    'empty.arrow': [empty, 0],
    'stream.arrows': [spark.read.parquet(join(folder, 'pyarrow-indexed.parquet')), 3000],
  };
  for (const [name, [frame, , options = {}]] of Object.entries(written))
    await frame.write.options(options).save(join(folder, 'ours', name));
  const results = Object.entries(JSON.parse(peers('check')));
  t.is(results.length, 22);
  for (const [reading, result] of results)
    t.deepEqual(result, { rows: written[reading.split(' ')[0]][1], differing: [] }, reading);
});
