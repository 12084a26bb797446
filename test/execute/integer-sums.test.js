// Sums of 32-bit integers by group skip their checks for as long as no total can overflow.
import test from 'ava';
import { Session } from 'flintframe';
import { importChangedSource } from '../support/source.js';

const CONF = { 'flintframe.batchSize': '700', 'flintframe.threads': 1 };
const ROWS = `SELECT id % 5 AS k, CASE id % 5 WHEN 0 THEN NULL WHEN 1 THEN nullif(int(id % 2), 1) WHEN 2 THEN 2147483647
  WHEN 3 THEN -2147483648 ELSE hash(id) END AS n, hash(id, 1) AS m FROM range(5000)`;
const totals = (session, of) =>
  session
    .sql(`SELECT k, sum(${of('n')}) a, avg(${of('n')}) b, sum(${of('m')}) c FROM (${ROWS}) GROUP BY k ORDER BY k`)
    .collectSync();
const plain = (name) => name;
const computed = (name) => `if(k >= 0, ${name}, NULL)`;

test('unchecked sums equal checked ones, also for groups of only NULLs or only zeros', (t) => {
  const spark = new Session({ conf: CONF });
  t.deepEqual(totals(spark, plain), totals(spark, computed));
  t.like(totals(spark, plain), [
    { a: null, b: null },
    { a: 0, b: 0 },
  ]);
});

test('a sum of a column is unchecked', async (t) => {
  const changed = await importChangedSource('dataframe/index.ts', 'functions/aggregate/state/sums.ts', (text) =>
    text.replace('if (nulls) return addNullableInts', 'return; $&'),
  );
  const spark = new changed.Session({ conf: CONF });
  t.is(totals(spark, plain)[2].c, null);
  t.not(totals(spark, computed)[2].c, null);
});

test('a sum stays exact past 2^53', (t) => {
  const rows = 4_300_001;
  const [{ total }] = new Session({ conf: { 'flintframe.threads': 1, 'flintframe.morselRows': rows } })
    .sql(
      `SELECT string(sum(n)) total FROM (SELECT id DIV ${rows} k, int(2147483647 - id % 2) n FROM range(${rows})) GROUP BY k`,
    )
    .collectSync();
  t.is(total, String(2147483647n * BigInt(rows) - BigInt(rows >> 1)));
});
