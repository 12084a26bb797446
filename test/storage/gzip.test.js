import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { crc32, gunzipSync, inflateRawSync } from 'node:zlib';
import test from 'ava';
import { importSource } from '../support/source.js';

const source = await importSource(
  'lib/platform/node.ts',
  'lib/storage/compression/gzip.ts',
  'lib/storage/compression/libraries.ts',
  'lib/storage/crc32.ts',
  'lib/storage/sink.ts',
  'lib/task.ts',
);
const { compressed, deflate, gzip, joinedCrc32, platform, segmentOf } = source;
await source.runAsync(source.whenReady(source.fflate));

const text = Buffer.from(Array.from({ length: 90_000 }, (_, row) => `row ${(row * row) % 9973}`).join());
const noise = createHash('shake128', { outputLength: 300_000 }).digest();
const SAMPLES = [text, noise, Buffer.alloc(200_000)].flatMap((bytes) =>
  [0, 1, 2, 77, 8191, 8193, 65_535, 65_536, 98_304, bytes.length].map((size) => bytes.subarray(0, size)),
);

test('the checksums of two stretches give that of both', (t) => {
  for (const cut of [0, 1, 255, 65_536, noise.length])
    t.is(joinedCrc32(crc32(noise.subarray(0, cut)), crc32(noise.subarray(cut)), noise.length - cut), crc32(noise));
});

for (const [deflater, native] of [
  ['zlib', platform.deflate],
  ['fflate', undefined],
]) {
  test.serial(`zlib reads the segments that ${deflater} deflates, alone and in a row`, (t) => {
    const calls = [];
    platform.deflate = native && ((bytes) => calls[calls.push(native(bytes)) - 1]);
    const pieces = [];
    const sink = compressed({ write: (bytes) => pieces.push(bytes), end: () => {} }, 'gzip', '');
    for (const [index, bytes] of SAMPLES.entries()) {
      t.true(gunzipSync(gzip(bytes)).equals(bytes));
      t.true(inflateRawSync(deflate(bytes)).equals(bytes));
      if (index % 3 === 0) sink.writeSegment(segmentOf(bytes));
      else sink.write(bytes);
    }
    sink.end();
    t.true(gunzipSync(Buffer.concat(pieces)).equals(Buffer.concat(SAMPLES)));
    t.is(calls.length > 0 && calls.every(Boolean), native !== undefined);
  });
}
