import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import fc from 'fast-check';
import { range, read } from 'flintframe';
import { folderWith } from '../files/folder.js';
import { faultsOf, fuzzSession, sample } from '../safety/fuzz.js';
import { sampleText } from './sample.js';

const TEXT = sampleText(4000);
const fixture = (ending) => readFileSync(new URL(`files/trees.csv.${ending}`, import.meta.url));
const textOf = (bytes, reader = read) =>
  reader.text(bytes, { wholetext: true, encoding: 'UTF-8' }).collectSync()[0].value;

// Written by `zstd`, `bzip2 -1` and `xz --block-size=64KiB`. The gzip file has two members.
const PACKED = {
  zst: fixture('zst'),
  bz2: fixture('bz2'),
  xz: fixture('xz'),
  gz: Buffer.concat([TEXT.slice(0, 70_000), TEXT.slice(70_000)].map((part) => gzipSync(part))),
};

async function* inPieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

for (const [ending, whole] of Object.entries(PACKED)) {
  test(`reads .${ending}: by its name, joined to another, and in small pieces`, async (t) => {
    t.is(read.load(folderWith(t, { [`a.csv.${ending}`]: whole })(`a.csv.${ending}`)).countSync(), 4000);
    t.is(textOf(Buffer.concat([whole, whole])), TEXT + TEXT);
    t.is(
      (await read.text(inPieces(Buffer.concat([whole, whole]), 997), { wholetext: true }).first()).value,
      TEXT + TEXT,
    );
  });

  test(`a flipped bit in .${ending} gives the right text or a SparkError`, async (t) => {
    const place = fc.oneof(
      fc.nat(whole.length - 1),
      fc.integer({ min: 10, max: 60 }),
      fc.integer({ min: -40, max: -1 }),
    );
    function check([at, bit]) {
      const text = textOf(new Uint8Array(whole).with(at, whole.at(at) ^ (1 << bit)), fuzzSession().read);
      t.true(text === TEXT, `bit ${bit} of byte ${at}`);
    }
    t.deepEqual(await faultsOf(sample(fc.tuple(place, fc.nat(7)), 12), check), []);
  });

  test(`.${ending} that is cut short or goes on with something else is refused`, (t) => {
    const cuts = [0, 1, 3, 12, 500, -13, -9, -5, -1].map((size) => whole.subarray(0, size));
    for (const bytes of [
      ...cuts,
      Buffer.concat([whole, whole.subarray(0, 12)]),
      Buffer.concat([whole, Buffer.from('\0\0\0\0more')]),
    ]) {
      const path = folderWith(t, { [`a.${ending}`]: bytes })(`a.${ending}`);
      t.throws(() => read.text(path).countSync(), { message: /cut short or damaged/ }, `${bytes.length} bytes`);
    }
  });
}

test("each gzip member's checksum is checked", async (t) => {
  const first = gzipSync('id\n1\n', { level: 0 });
  first[first.indexOf('1\n')] ^= 2;
  const bytes = Buffer.concat([first, gzipSync('2\n')]);
  for (const source of [bytes, inPieces(bytes, 5)])
    await t.throwsAsync(read.csv(source).collect(), { message: /damaged/ });
});

test('a Zstandard bomb is refused', (t) => {
  // Each block repeats one byte 128 Ki times.
  const blocks = Array.from({ length: 2000 }, (_, index) => [index === 1999 ? 3 : 2, 0, 16, 32]);
  const bomb = Uint8Array.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38, ...blocks.flat()]);
  t.throws(() => read.parquet(bomb).countSync(), { message: /flintframe.limit.compressionRatio/ });
});

test('a name that promises a codec which is not written is refused', async (t) => {
  await t.throwsAsync(range(1).write.csv(folderWith(t)('a.csv.zst')), { message: /only as .gz or .zip/ });
});
