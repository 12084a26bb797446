import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import Decimal from 'decimal.js';
import { Session, createDataFrame, fromAsync, range, read, sql } from 'flintframe';
import { folderWith } from '../files/folder.js';
import { isOpen } from '../support/open-files.js';
import { sampleText } from './sample.js';

const CSV = sampleText(600);
const bytesOf = async (stream) => new Uint8Array(await new Response(stream).arrayBuffer());

async function* each(items, failure) {
  yield* items;
  if (failure) throw failure;
}

function smallSession(t, conf = {}) {
  const path = folderWith(t);
  const session = new Session({
    conf: { 'flintframe.spill.directory': path(), 'flintframe.memory.limit': '4m', ...conf },
  });
  return { session, spilled: () => readdirSync(path(), { recursive: true }) };
}

test('each kind of stream can be queried more than once', async (t) => {
  const wanted = await read.csv(Buffer.from(CSV)).collect();
  const path = folderWith(t, { 'a.csv': CSV })('a.csv');
  for (const stream of [
    createReadStream(path),
    Readable.from(CSV.match(/.{1,999}/gs)),
    new Blob([CSV]).stream(),
    new Response(CSV),
  ]) {
    const df = read.csv(stream);
    t.deepEqual(await Promise.all([df.first(), df.collect()]), [wanted[0], wanted]);
    t.is(await df.join(read.csv(stream), 'id').count(), 600);
  }
});

test('text may be split inside a character, and a buffer may be filled again', async (t) => {
  t.deepEqual(await read.text(each('a😀'.split(''))).collect(), [{ value: 'a😀' }]);
  async function* refilled(buffer = new Uint8Array(1)) {
    for (const byte of Buffer.from('é\nb')) yield buffer.fill(byte);
  }
  t.deepEqual(await read.text(refilled()).collect(), [{ value: 'é' }, { value: 'b' }]);
});

for (const [format, options] of [
  ['csv'],
  ['json', { compression: 'gzip' }],
  ['csv', { compression: 'zip' }],
  ['parquet'],
  ['avro'],
  ['arrow'],
])
  test(`toStream gives ${format} ${options?.compression ?? ''} that reads back as a stream`, async (t) => {
    const df = range(17_000).selectExpr('id', "'n' || id % 7 AS name");
    const summary = (rows) => rows.selectExpr('sum(id) AS ids', 'count(DISTINCT name) AS names').first();
    t.deepEqual(await summary(read[format](df.write.toStream({ format, ...options }))), await summary(df));
  });

test('a source that fails, is used or holds rows fails every action', async (t) => {
  const broken = read.csv(Readable.from(each([CSV], new Error('unplugged'))), {
    schema: 'id INT, tree STRING, note STRING',
  });
  for (let round = 0; round < 2; round++)
    await t.throwsAsync(broken.count(), { message: /FAILED_READ_FILE.*unplugged/ });
  const missing = read.csv(createReadStream(folderWith(t)('none.csv')));
  await sleep(20);
  await t.throwsAsync(missing.count(), { message: /none.csv.*ENOENT/ });
  const used = new Response(CSV);
  await used.text();
  await t.throwsAsync(read.csv(used).count(), { message: /begun to read/ });
  await t.throwsAsync(read.csv(new Response('id\n1', { status: 500 })).count(), { message: /answered 500/ });
  await t.throwsAsync(read.csv(each([{ id: 1 }])).count(), { message: /fromAsync/ });
});

test('a stream that is larger than the memory limit is spilled, or refused', async (t) => {
  const lines = () => each(Array.from({ length: 6000 }, (_, id) => `${String(id).padStart(999, '0')}\n`));
  const { session, spilled } = smallSession(t);
  const df = session.read.text(lines()).selectExpr('sum(int(value)) AS n');
  for (let round = 0; round < 2; round++) t.deepEqual(await df.first(), { n: (5999 * 6000) / 2 });
  t.is(spilled().length, 2);
  for (const [limit, message] of [
    ['0', /MEMORY_LIMIT_EXCEEDED/],
    ['1m', /flintframe.spill.limit/],
  ])
    await t.throwsAsync(smallSession(t, { 'flintframe.spill.limit': limit }).session.read.text(lines()).count(), {
      message,
    });
});

test('fromAsync infers from all the rows what createDataFrame does', async (t) => {
  const early = { n: 1, price: 2, late: null, tags: [], place: { x: 1 }, counts: new Map([['a', 1]]) };
  const last = {
    extra: true,
    n: 1.5,
    price: new Decimal('0.25'),
    late: new Date(0),
    tags: ['a'],
    place: { y: 'b', x: 0.5 },
  };
  const rows = [...Array(500).fill(early), last, early];
  const [ours, whole] = [await fromAsync(each(rows)), createDataFrame(rows)];
  t.is((await ours.schema()).simpleString(), (await whole.schema()).simpleString());
  t.deepEqual(await ours.collect(), await whole.collect());
  await t.throwsAsync(fromAsync(each([...rows, ...rows, ...rows, { n: 'text' }])), {
    message: /CANNOT_MERGE_TYPE.*`n`/s,
  });
  t.deepEqual(await (await fromAsync(each([[1, 'a']]), 'id INT, name STRING')).collect(), [{ id: 1, name: 'a' }]);
  t.is(await (await fromAsync(each([]), 'id INT')).count(), 0);
});

test('fromAsync spills many rows, and leaves nothing if its source fails', async (t) => {
  async function* cursor(failure, row = {}) {
    for (let id = 0; id < 12_000; id++)
      yield Object.assign(row, { id, text: String(id).padStart(500), list: [BigInt(id) << 45n] });
    if (failure) throw failure;
  }
  const { session, spilled } = smallSession(t);
  const failure = new Error('unplugged');
  t.is((await t.throwsAsync(session.fromAsync(cursor(failure)), { message: /after 12000.*unplugged/ })).cause, failure);
  t.deepEqual(spilled(), []);
  const df = await session.fromAsync(cursor());
  t.is(spilled().length, 2);
  t.is(await df.where('int(text) = id AND shiftright(list[0], 45) = id').select('id').distinct().count(), 12_000);
});

(existsSync('/proc/self/fd') ? test : test.skip)(
  'toStream runs only as far as it is read, and closes its sources when cancelled',
  async (t) => {
    const path = folderWith(t)('a.csv');
    await range(150_000).write.csv(path);
    let rows = 0;
    const reader = read
      .csv(path)
      .write.toStream({ format: 'json', onProgress: (now) => (rows = now.rows) })
      .getReader();
    await reader.read();
    await sleep(120);
    await reader.read();
    t.true(rows < 100_000);
    await reader.cancel();
    t.false(isOpen(path));
  },
);

test('toStream fails with its query or its signal', async (t) => {
  const failing = sql('SELECT 1 div (id - 90000) FROM range(100000)').write.toStream({ format: 'csv' });
  await t.throwsAsync(bytesOf(failing), { message: /DIVIDE_BY_ZERO/ });
  const endless = range(1e12).write.toStream({ format: 'csv', signal: AbortSignal.timeout(50) });
  await t.throwsAsync(endless.pipeTo(new WritableStream()), { message: /OPERATION_CANCELED/ });
});
