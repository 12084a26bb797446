import { readFileSync, readdirSync } from 'node:fs';
import test from 'ava';
import { createDataFrame, range, read, sql } from 'flintframe';
import { cells, folderWith } from './folder.js';

test('CSV has a header, doubled quotes and microseconds, and can guard formulas', async (t) => {
  const path = folderWith(t);
  const df = sql(`SELECT 'a "b"' AS s, '=1+1' AS f, -1 AS n, TIMESTAMP '2024-01-02 03:04:05.678901' AS t`);
  await df.write.csv(path('a.csv'), { escapeFormulas: true });
  t.is(readFileSync(path('a.csv'), 'utf8'), `s,f,n,t\n"a ""b""",'=1+1,-1,2024-01-02T03:04:05.678901Z\n`);
});

for (const name of ['a.csv', 'a.tsv', 'a.csv.gz', 'folder']) {
  test(`the modes, on ${name}`, async (t) => {
    const path = folderWith(t)(name);
    const ids = () => cells(read.csv(path).orderBy('id')).flat();
    await range(2).write.csv(path);
    t.is((await t.throwsAsync(range(5).write.csv(path))).condition, 'PATH_ALREADY_EXISTS');
    await range(5).write.mode('ignore').csv(path);
    await range(2, 3).write.mode('append').csv(path);
    t.deepEqual(ids(), [0, 1, 2]);
    await read.csv(path).where('id > 0').write.csv(path, { mode: 'overwrite' });
    t.deepEqual(ids(), [1, 2]);
  });
}

test('a write that fails or is stopped leaves the old data and nothing else', async (t) => {
  const path = folderWith(t, { 'a.csv': 'id\n7\n', 'b/part.csv': 'id\n7\n' });
  for (const target of [path('a.csv'), path('b')]) {
    await t.throwsAsync(range(1e5).selectExpr('1 div (id - 90000)').write.mode('overwrite').csv(target));
    await t.throwsAsync(range(1e12).write.csv(target, { mode: 'overwrite', signal: AbortSignal.timeout(20) }));
    t.deepEqual(cells(read.csv(target)), [[7]]);
  }
  await t.throwsAsync(range(1).toDF('other').write.mode('append').csv(path('a.csv')), { message: /columns/ });
  t.deepEqual(readdirSync(path()), ['a.csv', 'b']);
});

test('partition values stay in their folder and come back', async (t) => {
  const path = folderWith(t);
  const rows = ['../../x', '..', 'a/b=c%41', '007', null].map((key, id) => ({ id, key }));
  await createDataFrame(rows).write.partitionBy('key').csv(path('out'), { compression: 'gzip' });
  t.deepEqual(readdirSync(path()), ['out']);
  t.deepEqual(await read.csv(path('out')).orderBy('id').collect(), rows);
  const options = { mode: 'overwrite', partitionBy: 'key', partitionOverwriteMode: 'dynamic' };
  await createDataFrame([{ id: 9, key: '..' }]).write.csv(path('out'), options);
  t.deepEqual(cells(read.csv(path('out')).select('id').orderBy('id')).flat(), [0, 2, 3, 4, 9]);
});

test('text is written in a zip archive and in an encoding', async (t) => {
  const path = folderWith(t);
  await sql(`SELECT 'é €'`).write.text(path('a.txt.zip'), { encoding: 'windows-1252' });
  t.deepEqual(cells(read.text(path('a.txt.zip'))), [['é €']]);
  await t.throwsAsync(sql(`SELECT '雪'`).write.text(path('b.txt'), { encoding: 'ISO-8859-1' }), { message: /雪/ });
});
