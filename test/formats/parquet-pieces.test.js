// `large-group.parquet` is pyarrow's: one row group of 400,000 rows, in pages of 50,000.
import { statSync } from 'node:fs';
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
