// Where few rows of a column are wanted, their numbers are picked from the dictionary's page, which is not decoded.
import test from 'ava';
import { Session } from 'flintframe';
import { importChangedSource } from '../support/source.js';

const TYPES = ['INT', 'BIGINT', 'FLOAT', 'DOUBLE', 'DECIMAL(18, 2)', 'DECIMAL(30, 2)', 'TIMESTAMP'];
const spark = new Session();
const table = spark
  .sql('SELECT id, nullif(pmod(hash(id), 9000) - 4000, 7) AS n FROM range(60000)')
  .selectExpr('id', 'n * 1500000000000001 AS wide', ...TYPES.map((type, at) => `CAST(n AS ${type}) AS c${at}`))
  .cache();
const digest = (frame, step) => frame.where(`id % ${step} = 1`).selectExpr('count(*)', 'sum(hash(*))').collect();
const bytesIn = (compression) => table.write.format('parquet').option('compression', compression).toBytes();

for (const compression of ['none', 'snappy', 'zstd']) {
  test(`few rows and many have the table's numbers, with the compression ${compression}`, async (t) => {
    const file = spark.read.parquet(await bytesIn(compression));
    for (const step of [2, 13, 700]) t.deepEqual(await digest(file, step), await digest(table, step));
  });
}

test('only few rows are picked', async (t) => {
  const changed = await importChangedSource('dataframe/index.ts', 'lib/formats/parquet/read/dictionary.ts', (text) =>
    text.replace('filled(count, fill), count, space);', 'filled(count, fill).fill(0), count, space);'),
  );
  const file = new changed.Session().read.parquet(await bytesIn('none'));
  t.notDeepEqual(await digest(file, 700), await digest(table, 700));
  t.deepEqual(await file.selectExpr('sum(hash(*))').collect(), await table.selectExpr('sum(hash(*))').collect());
});
