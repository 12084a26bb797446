import test from 'ava';
import { underSmallHeap } from './capped.js';

const gives = test.macro(async (t, scenario, value) => {
  t.deepEqual(await underSmallHeap(scenario), { value, stillWorks: true });
});

test.serial(
  '1,000 withColumn calls that each use the previous value twice',
  gives,
  ({ session, col }) => {
    let df = session.range(3).withColumn('x', col('id'));
    for (let step = 0; step < 1000; step++) df = df.withColumn('x', col('x').plus(col('x')).mod(1001));
    return df.select('x').toColumns();
  },
  { x: [0n, 1n, 2n].map((id) => Number((id * 2n ** 1000n) % 1001n)) },
);

test.serial(
  '1,000 withColumn calls that each add a column, under a filter',
  gives,
  ({ session, col }) => {
    let df = session.range(3).toDF('c0');
    for (let step = 0; step < 1000; step++)
      df = df.withColumn(
        `c${step + 1}`,
        col(`c${step}`)
          .plus(col(`c${step}`))
          .mod(1001),
      );
    return df.filter('c1000 > 0').count();
  },
  2,
);

test.serial(
  '1,000 filters',
  gives,
  ({ session, col }) => {
    let df = session.range(1500);
    for (let step = 0; step < 1000; step++) df = df.filter(col('id').notEqual(step));
    return df.count();
  },
  500,
);

test.serial(
  '2,000 columns, through a distinct, a sort and a join',
  gives,
  async ({ session, col }) => {
    const wide = session.range(5).select(...Array.from({ length: 2000 }, (_, n) => col('id').plus(n).alias(`c${n}`)));
    const rows = await wide.distinct().join(session.range(5).toDF('c0'), 'c0').orderBy('c1').collect();
    return [rows.length, Object.keys(rows[4]).length, rows[4].c1999];
  },
  [5, 2000, 2003],
);

test.serial(
  '2,000 aggregates',
  gives,
  async ({ session, F, col }) => {
    const sums = Array.from({ length: 2000 }, (_, n) => F.sum(col('id').plus(n)).alias(`c${n}`));
    return (
      await session
        .range(5)
        .agg(...sums)
        .first()
    ).c1999;
  },
  10 + 5 * 1999,
);

test.serial(
  '5,000 ORs, as columns and as SQL',
  gives,
  ({ session, col }) => {
    const evens = Array.from({ length: 5000 }, (_, n) => 2 * n);
    const conditions = [
      evens.map((n) => col('id').equalTo(n)).reduce((left, right) => left.or(right)),
      evens.map((n) => col('id').equalTo(n)).reduce((right, left) => left.or(right)),
      evens.map((n) => `id = ${n}`).join(' OR '),
    ];
    return conditions.map((condition) => session.range(100).filter(condition).countSync());
  },
  [50, 50, 50],
);

test.serial(
  'a sum of 1,000 terms, as columns and as SQL',
  gives,
  ({ session, col, expr }) => {
    const terms = Array(1000).fill('id');
    const sums = [terms.map((name) => col(name)).reduce((sum, term) => sum.plus(term)), expr(terms.join(' + '))];
    return sums.map((sum) => session.range(1, 2).select(sum.alias('x')).collectSync()[0].x);
  },
  [1000, 1000],
);

test.serial(
  '1,000 unions, by position, by name and as SQL',
  gives,
  ({ session }) => {
    const parts = Array.from({ length: 1000 }, (_, n) => session.range(n, n + 2));
    const selects = parts.map((_, n) => `SELECT ${n % 600} AS id`);
    return [
      parts.reduce((all, part) => all.union(part)),
      parts.reduce((all, part) => all.unionByName(part)),
      session.sql(selects.join(' UNION ALL ')),
      session.sql(selects.join(' UNION ')),
    ].map((df) => df.countSync());
  },
  [2000, 2000, 1000, 600],
);

test.serial(
  'a when chain of 1,000 branches',
  gives,
  ({ session, col, when }) => {
    let chain = when(col('id').equalTo(0), 'v0');
    for (let n = 1; n < 1000; n++) chain = chain.when(col('id').equalTo(n), `v${n}`);
    return session.range(999, 1001).select(chain.otherwise('none').alias('x')).toColumns();
  },
  { x: ['v999', 'none'] },
);

test.serial(
  'isin with 100,000 values, as a column and as SQL',
  gives,
  ({ session, col }) => {
    const evens = Array.from({ length: 100_000 }, (_, n) => 2 * n);
    const conditions = [col('id').isin(evens), col('id').cast('string').isin(evens.map(String)), `id IN (${evens})`];
    return conditions.map((condition) => session.range(100_000).filter(condition).countSync());
  },
  [50_000, 50_000, 50_000],
);
