// `large-group.parquet` is pyarrow's: one row group of 400,000 rows, in pages of 50,000.
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { Session } from 'flintframe';
import { importSource } from '../support/source.js';

const path = fileURLToPath(new URL('files/large-group.parquet', import.meta.url));

test('a large row group of small pages is cut into splits', async (t) => {
  const { extentsOf, runSync } = await importSource('lib/formats/parquet/pieces.ts', 'lib/task.ts');
  const { size, mtimeMs: modified } = statSync(path);
  const extents = runSync(extentsOf({ disk: { path, size, modified } }, { count: () => 2 ** 22 }, false));
  t.deepEqual(
    extents.map(({ rows }) => rows),
    [131_072, 131_072, 137_856],
  );
});

test('the splits have the rows that were written', async (t) => {
  const stored = new Session({ conf: { 'flintframe.files.pieceSize': 256 } }).read.parquet(path);
  const isRight = "word = 'w' || id div 70000 AND list = array_repeat(int(id div 50000), int(id div 30000 % 3))";
  t.deepEqual(await stored.where(isRight).selectExpr('count(*) AS rows', 'sum(id) AS total').collect(), [
    { rows: 400_000, total: (400_000 * 399_999) / 2 },
  ]);
});

test('damage in a split names its file, and ignoreCorruptFiles passes it', async (t) => {
  const folder = mkdtempSync(join(tmpdir(), 'flintframe-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'damaged.parquet'), readFileSync(path).fill(255, 4, 40));
  const spark = new Session({ conf: { 'flintframe.files.pieceSize': 256 } });
  const total = (options) =>
    spark.read.parquet([join(folder, 'damaged.parquet'), path], options).selectExpr('count(id) AS rows');
  await t.throwsAsync(total({}).collect(), { message: /damaged\.parquet/ });
  t.deepEqual(await total({ ignoreCorruptFiles: true }).collect(), [{ rows: 400_000 }]);
});
