import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { Session } from 'flintframe';

const folder = mkdtempSync(join(tmpdir(), 'statistics-'));
test.after.always(() => rmSync(folder, { recursive: true }));

for (const format of ['csv', 'json', 'parquet']) {
  test(`the statistics of a ${format} file tell which filter keeps fewer rows`, async (t) => {
    const session = new Session();
    const path = join(folder, `rows.${format}`);
    await session.range(24_000).selectExpr('id % 2 AS side', 'id % 1000 AS rare', 'id').write[format](path);
    session.read[format](path).createOrReplaceTempView('t');
    for (const filters of ['a.rare = 1 AND b.side = 1', 'a.side = 1 AND b.rare = 1']) {
      const [{ plan }] = await session
        .sql(`EXPLAIN SELECT count(*) FROM t a JOIN t b ON a.id = b.id WHERE ${filters}`)
        .collect();
      // The build side is printed last.
      t.regex(plan, /Filter \(side = 1\)[^]*Filter \(rare = 1\)/);
    }
  });
}

test('the size of a Parquet dictionary tells the distinct texts that pyarrow did not count', async (t) => {
  const session = new Session();
  const path = fileURLToPath(new URL('../formats/files/large-group.parquet', import.meta.url));
  session.read.parquet(path).createOrReplaceTempView('t');
  const [{ plan }] = await session.sql('EXPLAIN ANALYZE SELECT word, count(*) FROM t GROUP BY word').collect();
  t.regex(plan, /Aggregate .*\(rows 6, estimated [5-7],/);
});
