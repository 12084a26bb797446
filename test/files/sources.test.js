import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { isOpen } from '../support/open-files.js';
import { zipSync } from 'fflate';
import { Session, functions as F, range, read } from 'flintframe';
import { cells, folderWith } from './folder.js';

const TEXT = 'id,name\n1,Ada\n2,Bo\n';
const ROWS = [
  [1, 'Ada'],
  [2, 'Bo'],
];
const conditionOf = async (t, promise) => (await t.throwsAsync(promise)).condition;

test('reads gzip, zip and a Blob', async (t) => {
  t.deepEqual(cells(read.csv(gzipSync(TEXT))), ROWS);
  const [data, other] = [TEXT, 'about'].map((text) => new TextEncoder().encode(text));
  t.deepEqual(cells(read.csv(zipSync({ 'a.csv': data, 'README.md': other, '__MACOSX/._a.csv': other }))), ROWS);
  t.is(await read.csv(new Blob([TEXT])).count(), 2);
});

test('an archive that is cut anywhere is refused', (t) => {
  for (const whole of [gzipSync(TEXT), zipSync({ 'a.csv': new TextEncoder().encode(TEXT) })])
    for (let size = 4; size < whole.length; size++)
      t.throws(() => read.csv(whole.subarray(0, size)).countSync(), { message: /cut short/ });
});

test('a compression bomb is refused', (t) => {
  const bomb = gzipSync(Buffer.alloc(2 ** 27, `${'x'.repeat(4095)}\n`));
  t.throws(() => read.text(bomb).countSync(), { message: /flintframe.limit.compressionRatio/ });
});

test('reads a URL, and refuses a download that breaks off', async (t) => {
  const server = createServer(({ url }, response) => {
    if (url === '/cut') response.writeHead(200, { 'content-length': 999 }).write(TEXT, () => response.destroy());
    else response.writeHead(url === '/a.csv' ? 200 : 404, { connection: 'close' }).end(TEXT);
  }).listen(0, '127.0.0.1');
  t.teardown(() => server.close());
  await once(server, 'listening');
  const at = (path) => `http://127.0.0.1:${server.address().port}${path}`;
  t.is(await read.csv(at('/a.csv')).count(), 2);
  t.is(await conditionOf(t, read.csv(at('/none')).count()), 'PATH_NOT_FOUND');
  t.is(await conditionOf(t, read.csv(at('/cut')).count()), 'FAILED_READ_FILE.NO_HINT');
  const closed = new Session({ allowFileAccess: false });
  t.is(await conditionOf(t, closed.read.csv(at('/a.csv')).count()), 'FILE_ACCESS_DENIED');
});

test('allowFileAccess: false refuses paths and takes bytes', async (t) => {
  const path = folderWith(t, { 'a.csv': TEXT });
  const session = new Session({ allowFileAccess: false });
  t.is(await conditionOf(t, session.sql(`SELECT * FROM csv.\`${path('a.csv')}\``).count()), 'FILE_ACCESS_DENIED');
  t.is(await conditionOf(t, session.range(1).write.csv(path('b.csv'))), 'FILE_ACCESS_DENIED');
  t.deepEqual(cells(session.read.csv(Buffer.from(TEXT))), ROWS);
});

test('files of one table are matched by their headers', (t) => {
  const path = folderWith(t, { 'a.csv': TEXT, 'b.csv': 'name,id\nCy,3\n', 'c.csv': 'id,town\n4,Elm\n' });
  t.deepEqual(cells(read.csv(path('[ab].csv'))), [...ROWS, [3, 'Cy']]);
  t.throws(() => cells(read.csv(path())), { message: /c\.csv.*header/ });
});

test('a filter skips partitions, and rows know their file', (t) => {
  const path = folderWith(t, { 'k=1/a b.csv': TEXT, 'k=2/a.csv.gz': gzipSync(TEXT).subarray(0, 20) });
  const df = read.csv(path(), { schema: 'id INT, name STRING' }).where('k = 1');
  t.regex(cells(df.select(F.input_file_name()))[0][0], /^file:\/\/\/.*\/k=1\/a%20b\.csv$/);
});

(existsSync('/proc/self/fd') ? test.serial : test.skip)('a scan that stops early closes its file', async (t) => {
  const path = folderWith(t);
  await range(200_000).write.csv(path('a.csv'));
  for await (const row of read.csv(path('a.csv'))) {
    if (row.id < 3) continue;
    t.true(isOpen(path('a.csv')));
    break;
  }
  t.false(isOpen(path('a.csv')));
});
