// A filter of one column is tried on a Parquet dictionary's entries, in place of its rows.
import test from 'ava';
import { Session } from 'flintframe';
import { importSource } from '../support/source.js';

const ROWS = 150_000;
const spark = new Session();
const table = spark
  .sql(
    `SELECT id, int(pmod(hash(id), 200)) AS code, nullif(pmod(hash(id, 1), 40), 7) AS sparse,
      if(id % 3 > 0 OR id BETWEEN 60000 AND 100000, NULL, 'tag' || pmod(hash(id, 2), 90)) AS tag,
      CAST(pmod(hash(id, 3), 50) / 4 AS DECIMAL(20, 2)) AS price, date_from_unix_date(int(pmod(hash(id, 4), 900))) AS day
    FROM range(${ROWS})`,
  )
  .cache();
const bytes = await table.write.format('parquet').toBytes();
const file = spark.read.parquet(bytes);

for (const condition of [
  'code = 3',
  'code = 200',
  'sparse < 4',
  'sparse IS NULL',
  'coalesce(sparse, 1) = 1',
  "tag LIKE '%4_' AND sparse > 30",
  "code < 50 AND sparse IN (1, 2, 39) AND tag >= 'tag5'",
  'code % 5 = 0 AND code > sparse AND price BETWEEN 1 AND 2.5',
  'id % 9 = 0 AND month(day) = 2',
  'code < 9 AND code > 0 AND sparse > 0 AND 40 div sparse > 9',
]) {
  test(`the rows of ${condition} are those of the table`, async (t) => {
    const query = (frame) => frame.where(condition).selectExpr('count(*)', 'sum(hash(*))').collect();
    t.deepEqual(await query(file), await query(table));
  });
}

test('an entry that fails raises its error only if a row with it gets that far', async (t) => {
  await t.throwsAsync(file.where('code < 50 AND 40 div sparse > 9').collect(), { message: /DIVIDE_BY_ZERO/ });
  const query = (frame) => frame.where('code < 50 AND code < sparse AND 40 div sparse > 9').count();
  t.is(await query(file), await query(table));
});

test('the filter sees each entry once, and none of the rows', async (t) => {
  const source = await importSource(
    ...['scan', 'footer'].map((name) => `lib/formats/parquet/${name}.ts`),
    ...['storage/source', 'settings', 'task', 'vector/stream', 'vector/vector'].map((name) => `lib/${name}.ts`),
  );
  const ranges = source.rangesOfBytes('file', bytes);
  const footer = source.runSync(source.readFooter(ranges));
  let seen = 0;
  function select({ length, columns: [codes] }) {
    seen += length;
    return Int32Array.from(source.valuesOf(codes).flatMap((code, row) => (code === 3 ? [row] : [])));
  }
  const request = { columns: [0, 1], predicates: [], filters: [{ columns: [1], select }], batchSize: 4096 };
  const scan = { schema: await file.schema(), request, settings: source.Settings.initial, check: () => undefined };
  const batches = await source.runAsync(source.collectBatches(source.scanParquet(ranges, footer, scan)));
  const expected = await table.where('code = 3').select('id').collect();
  t.deepEqual(
    batches.flatMap(({ columns }) => source.valuesOf(columns[0])),
    expected.map(({ id }) => id),
  );
  t.true(seen <= 201 * footer.groups.length, `${seen}`);
});
