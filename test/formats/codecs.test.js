import { Buffer } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { execPath } from 'node:process';
import test from 'ava';
import snappy from 'snappyjs';
import { importSource } from '../support/source.js';

const source = await importSource(
  'lib/formats/binary/snappy.ts',
  'lib/formats/binary/zstandard.ts',
  'lib/formats/codecs.ts',
  'lib/formats/parquet/read/page-body.ts',
  'lib/task.ts',
);
const { PageBody, joinBlocks, runAsync, whenReady } = source;
const isSame = (left, right) => Buffer.compare(left, right) === 0;
const acceptAnySize = () => {};
const text = new Uint8Array(
  Buffer.from(Array.from({ length: 50_000 }, (_, row) => `row ${(row * row) % 9973}`).join()),
);

for (const [codec, compressor, decoder] of [
  ['Snappy', () => snappy.compress, source.snappyDecoder],
  ['Zstandard', source.zstandardCompressor, () => source.zstandardDecoder(acceptAnySize)],
]) {
  test(`${codec} in WebAssembly gives the same in blocks as at once, and fails where it is cut`, async (t) => {
    const packed = (await runAsync(whenReady(compressor)))(text);
    const { decode, blocks } = await runAsync(whenReady(decoder));
    t.true(isSame(decode(packed, text.length), text));
    t.true(Array.from(blocks(packed, text.length)).length > 2);

    // Two pages are read side by side, and one of them is partly skipped.
    const [whole, partial] = [0, 1].map(() => new PageBody(new Uint8Array(), blocks(packed, text.length), text.length));
    const head = whole.take(1000);
    partial.skip(300_000);
    t.true(isSame(Buffer.concat([head, whole.rest()]), text));
    t.true(isSame(partial.rest(), text.subarray(300_000)));

    const cut = packed.subarray(0, -9);
    t.throws(() => decode(cut, text.length), { instanceOf: RangeError });
    t.throws(() => joinBlocks(blocks(cut, text.length), text.length), { instanceOf: RangeError });
  });
}

test("Snappy's blocks are right where a copy reaches back into the one before", async (t) => {
  const size = 2 ** 17;
  const literal = [62 << 2, 0xff, 0xff, 0x01, ...text.subarray(0, size)];
  const copyOfFour = [(3 << 2) | 2, 100, 0];
  const packed = Uint8Array.from([0x84, 0x80, 0x08, ...literal, ...copyOfFour]);
  const { blocks } = await runAsync(whenReady(source.snappyDecoder));
  const plain = joinBlocks(blocks(packed, size + 4), size + 4);
  t.true(isSame(plain, Buffer.concat([text.subarray(0, size), text.subarray(size - 100, size - 96)])));
});

const run = (flag, program) =>
  execFileSync(execPath, [flag, '--input-type=module', '-e', program], { encoding: 'utf8' });
const ZSTANDARD = "read.parquet('test/formats/files/large-group.parquet').selectExpr('sum(id) AS total')";

test('writing and reading large pages detaches no buffer, which would slow every loop after it', (t) => {
  const printed = run(
    '--trace-protector-invalidation',
    `import { read, sql } from 'flintframe';
    for (const compression of ['snappy', 'zstd']) {
      const bytes = await sql("SELECT repeat(id, 50) FROM range(9000)").write.format('parquet').toBytes({ compression });
      console.log(read.parquet(bytes).collectSync().length);
    }`,
  );
  t.is(printed.match(/^9000$/gm).length, 2);
  t.notRegex(printed, /ArrayBufferDetaching/);
});

test('without WebAssembly both are read, Snappy is written, and Zstandard says what it needs', (t) => {
  const printed = run(
    '--no-expose-wasm',
    `import { range, read } from 'flintframe';
    const written = (compression) => range(9000).write.format('parquet').toBytes({ compression });
    console.log(${ZSTANDARD}.collectSync()[0].total, read.parquet(await written('snappy')).collectSync()[8999].id);
    await written('zstd').catch((error) => console.log(error.message));`,
  );
  t.regex(printed, /^79999800000 8999\n.*needs WebAssembly/);
});

test("Snappy's output does not depend on what it compressed before", async (t) => {
  const compress = await runAsync(whenReady(source.snappyCompressor));
  const first = compress(text);
  // With a few bytes changed, other places of the same text are left in the hash table.
  for (let length = 100; length < 70_000; length *= 2) {
    compress(text.subarray(0, length).map((byte, at) => (at % 13 === 0 ? 0 : byte)));
    t.true(isSame(compress(text), first));
  }
});
