// The xz container: streams of LZMA2 blocks, each with a check of its content, and an index of them.
import { platform } from '#platform';
import { hasBytesAt, viewOf } from '../../bytes.js';
import type { Task } from '../../task.js';
import { crc32 } from '../crc32.js';
import { type Chunks, isChunk } from '../source.js';
import { type Input, Unsupported, ensure } from './input.js';
import { unpackLzma2 } from './lzma.js';

const MAGIC = [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0];
const FOOTER_MAGIC = [0x59, 0x5a];
const [LZMA2_FILTER, INDEX_MARK] = [0x21, 0];
const LARGEST_DICTIONARY = 2 ** 28;

interface Check {
  add(bytes: Uint8Array): void;
  /** As the file holds it. */
  result(): Uint8Array;
}

const littleEndian = (...words: number[]): Uint8Array =>
  Uint8Array.from(words.flatMap((word) => [word, word >> 8, word >> 16, word >> 24]));

/** The low and the high word of each byte's remainder. */
const CRC64_TABLE = Int32Array.from({ length: 512 }, (_, index) => {
  let remainder = BigInt(index >> 1);
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >> 1n) ^ (remainder & 1n ? 0xc96c5795d7870f42n : 0n);
  return Number(BigInt.asIntN(32, index & 1 ? remainder >> 32n : remainder));
});

function crc64Check(): Check {
  const state = Int32Array.of(-1, -1);
  return {
    add(bytes) {
      let [low, high] = state;
      for (let at = 0; at < bytes.length; at++) {
        const entry = 2 * ((low ^ bytes[at]) & 0xff);
        low = ((low >>> 8) | (high << 24)) ^ CRC64_TABLE[entry];
        high = (high >>> 8) ^ CRC64_TABLE[entry + 1];
      }
      state.set([low, high]);
    },
    result: () => littleEndian(~state[0], ~state[1]),
  };
}

function checkOf(kind: number): Check {
  if (kind === 0) return { add: () => undefined, result: littleEndian };
  let crc = 0;
  if (kind === 1) return { add: (bytes) => void (crc = crc32(bytes, crc)), result: () => littleEndian(crc) };
  if (kind === 4) return crc64Check();
  const crypto =
    kind === 10 ? (platform.loadSync('node:crypto') as typeof import('node:crypto') | undefined) : undefined;
  const hash = crypto?.createHash('sha256');
  if (!hash) throw new Unsupported('Its kind of check cannot be computed here. Compress it with xz --check=crc64.');
  return { add: (bytes) => void hash.update(bytes), result: () => hash.digest() };
}

const endsInItsCrc = (bytes: Uint8Array): boolean =>
  crc32(bytes.subarray(0, -4)) === viewOf(bytes).getUint32(bytes.length - 4, true);

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value % 0x80), ...varint(Math.floor(value / 0x80))];
}

function* expect(input: Input, bytes: ArrayLike<number>): Task<void> {
  ensure(hasBytesAt(yield* input.take(bytes.length), 0, bytes));
}

const paddingAfter = (size: number): Uint8Array => new Uint8Array(-size & 3);

function dictionarySizeIn(header: Uint8Array): number {
  ensure(endsInItsCrc(header));
  const flags = header[1];
  let at = 2;
  // The sizes that a header may hold are in the index too.
  for (const isPresent of [flags & 0x40, flags & 0x80]) if (isPresent) while (header[at++] & 0x80);
  if ((flags & 0x3f) !== 0 || header[at] !== LZMA2_FILTER)
    throw new Unsupported('It was compressed with a filter for programs or samples. Compress it with plain xz.');
  const size = (2 | (header[at + 2] & 1)) * 2 ** ((header[at + 2] >> 1) + 11);
  if (size > LARGEST_DICTIONARY) throw new Unsupported('It needs a dictionary of over 256 MB.');
  return size;
}

function* unpackStream(input: Input): Chunks {
  yield* expect(input, MAGIC);
  const header = (yield* input.take(6)).slice();
  ensure(endsInItsCrc(header) && header[0] === 0);
  const records: number[][] = [];
  for (let mark; (mark = (yield* input.peek(1))[0] ?? INDEX_MARK) !== INDEX_MARK;) {
    const start = input.position;
    const check = checkOf(header[1]);
    let size = 0;
    for (const item of unpackLzma2(input, dictionarySizeIn(yield* input.take(4 * (mark + 1))))) {
      if (isChunk(item)) {
        check.add(item);
        size += item.length;
      }
      yield item;
    }
    const [packedSize, checksum] = [input.position - start, check.result()];
    yield* expect(input, [...paddingAfter(packedSize), ...checksum]);
    records.push([...varint(packedSize + checksum.length), ...varint(size)]);
  }
  // The index and the footer follow from what was read.
  const entries = [INDEX_MARK, ...varint(records.length), ...records.flat()];
  const index = Uint8Array.from([...entries, ...paddingAfter(entries.length)]);
  const footer = Uint8Array.of(...littleEndian(index.length / 4), header[0], header[1]);
  yield* expect(input, [...index, ...littleEndian(crc32(index), crc32(footer)), ...footer, ...FOOTER_MAGIC]);
}

export function* unpackXz(input: Input): Chunks {
  do {
    yield* unpackStream(input);
    while ((yield* input.peek(1))[0] === 0) yield* expect(input, [0, 0, 0, 0]);
  } while (yield* input.hasMore());
}
