// Tasks reuse one region of memory, and nothing that outlives a task may lie in it.
import test from 'ava';
import { Session } from 'flintframe';
import { importSource } from '../support/source.js';

const { batchInts, inRegion, isInRegion, lasting } = await importSource('lib/vector/region.ts');

const bytes = await new Session()
  .sql(
    `SELECT id, xxhash64(id % 900) AS wide, nullif(id % 41, 5) AS part, 'w' || hash(id % 5000) || ' ' || id % 7 AS text
    FROM range(30000)`,
  )
  .write.format('parquet')
  .toBytes();

function* allocating() {
  yield batchInts(10);
  yield lasting(() => batchInts(10));
  yield batchInts(2 ** 24);
}

test.serial('the next task gets the same memory, and one that runs meanwhile gets other', (t) => {
  const [first, kept, huge] = inRegion(allocating());
  t.deepEqual([first, kept, huge].map(isInRegion), [true, false, false]);
  const running = inRegion(allocating());
  const again = running.next().value;
  t.true(again.buffer === first.buffer && again.byteOffset === first.byteOffset);
  t.false(isInRegion(batchInts(10)));
  const [other] = inRegion(allocating());
  t.not(other.buffer, again.buffer);
});

for (const query of [
  'SELECT id, wide, upper(text), split(text, " ") FROM t WHERE id % 3 = 0',
  'SELECT count(*) FROM t WHERE wide = xxhash64(7L) OR wide IN (xxhash64(8L), xxhash64(9L)) OR text > "w9"',
  'SELECT id FROM t WHERE (part, id % 50) NOT IN (SELECT nullif(id, 3), nullif(id + 1, 9) FROM range(45))',
  'SELECT a.id, b.text FROM t a JOIN (SELECT id * 7 AS id, text FROM t WHERE id < 3000) b USING (id)',
  'SELECT id FROM t JOIN (SELECT nullif(id, 0) AS low FROM range(3)) ON part <=> low',
  'SELECT word, count(*), max(text) FROM t LATERAL VIEW explode(split(text, " ")) AS word GROUP BY word',
  'SELECT id, text FROM t ORDER BY text, id LIMIT 40',
]) {
  test(`many tasks, of two queries at once, give the rows of one for ${query}`, async (t) => {
    const [whole, ...cut] = await Promise.all(
      [2 ** 20, 500, 700].map(async (morselRows) => {
        const session = new Session({ conf: { 'flintframe.morselRows': morselRows, 'flintframe.threads': 1 } });
        (await session.read.parquet(bytes).localCheckpoint()).createOrReplaceTempView('t');
        return (await session.sql(query).collect({ json: true })).map((row) => JSON.stringify(row)).sort();
      }),
    );
    t.true(whole.length > 0);
    for (const rows of cut) t.deepEqual(rows, whole);
  });
}
