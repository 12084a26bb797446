// Files and sketches that release 0.1.0 wrote must open whole in every later one.
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { Session } from 'flintframe';
import { asText } from '../support/cases.js';
import { FILES, PARTITIONED, SIMPLE, SKETCHES } from './released/queries.js';

const spark = new Session({ conf: { 'spark.sql.session.timeZone': 'UTC' } });
const pathOf = (name) => fileURLToPath(new URL(`released/${name}`, import.meta.url));

for (const [name, query, { rowTag } = {}] of FILES) {
  test(`the release's ${name} opens whole`, async (t) => {
    const written = spark.sql(query);
    const isText = /csv|json|xml/.test(name);
    const reader = isText ? spark.read.schema(await written.schema()) : spark.read;
    t.deepEqual(await asText(reader.options(rowTag ? { rowTag } : {}).load(pathOf(name))), await asText(written));
  });
}

test("the statistics of the release's Parquet let in each of its values", async (t) => {
  spark.read.parquet(pathOf('snappy.parquet')).createOrReplaceTempView('stored');
  const tests = Object.entries(SIMPLE).flatMap(([name, values]) => values.map((value) => `${name} = ${value}`));
  const counts = await spark
    .sql(tests.map((own) => `SELECT count(*) AS n FROM stored WHERE ${own}`).join(' UNION ALL '))
    .collect();
  t.deepEqual(
    counts,
    tests.map(() => ({ n: 1 })),
  );
});

test("the release's partitioned folder opens whole", async (t) => {
  const stored = spark.read.parquet(pathOf('partitioned'));
  t.deepEqual(await asText(stored.orderBy('n')), await asText(spark.sql(PARTITIONED)));
});

test("the release's sketches give the answers of new ones, and unite with them", async (t) => {
  const answers = (sketches) =>
    sketches
      .selectExpr(
        'int(size)',
        'hll_sketch_estimate(unhex(numbers))',
        'hll_sketch_estimate(unhex(texts))',
        'bitmap_count(unhex(bitmap))',
        'counts',
      )
      .orderBy('size');
  const [stored, fresh] = [spark.read.json(pathOf('sketches.json')), spark.sql(SKETCHES)];
  t.deepEqual(await asText(answers(stored)), await asText(answers(fresh)));
  const united = (sketches) => sketches.selectExpr('hll_sketch_estimate(hll_union_agg(unhex(texts)))');
  t.deepEqual(await asText(united(stored.unionByName(fresh))), await asText(united(fresh.union(fresh))));
});
