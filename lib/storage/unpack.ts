// Makes sources of stored files: plain or gzip.
import { platform } from '#platform';
import { unreadableFile } from '../errors/files.js';
import type { Settings } from '../settings.js';
import { type Pause, type Task, whenReady } from '../task.js';
import type { Progress } from '../vector/table.js';
import { NO_BYTES, hasBytesAt, viewOf } from '../bytes.js';
import { fflate } from '../formats/codecs.js';
import { SMALL_CONTENT, checkExpansion } from './expansion.js';
import { crc32 } from './crc32.js';
import { CHUNK_SIZE, type Chunks, type Source, isChunk, piecesOf, rangesOfBytes, readBytes } from './source.js';
import type { Stored } from './stored.js';

const GZIP = [0x1f, 0x8b, 8];
const GZIP_TRAILER = 8;
const OTHER_CODECS = Object.entries({
  bzip2: /^BZh[1-9]1AY&SY/,
  Zstandard: /^\(\xb5\/\xfd/,
  xz: /^\xfd7zXZ/,
  '7-Zip': /^7z\xbc\xaf/,
});
/** Deflate expands a thousandfold at most, so that a step of this size gives a bounded piece. */
const INFLATE_STEP = 2 ** 14;

export const isGzipHead = (head: Uint8Array): boolean => hasBytesAt(head, 0, GZIP);

export function* storedChunks(stored: Stored, start: number, end: number, progress?: Progress): Chunks {
  const ranges = stored.open();
  try {
    const spare = new Uint8Array(Math.max(0, Math.min(CHUNK_SIZE, end - start)));
    for (let at = start; at < end; at += CHUNK_SIZE) {
      const chunk = yield* ranges.read(at, Math.min(end, at + CHUNK_SIZE), spare);
      if (progress) progress.bytes += chunk.length;
      yield chunk;
    }
  } finally {
    ranges.close();
  }
}

export function* storedRange(stored: Stored, start: number, end: number): Task<Uint8Array> {
  const ranges = stored.open();
  try {
    return yield* ranges.read(start, end);
  } finally {
    ranges.close();
  }
}

/** Unpacks gzip members or a bare deflate stream. Gives the size and the CRC of the last member, to be checked. */
export function* inflate(
  kind: 'Gunzip' | 'Inflate',
  chunks: Chunks,
  name: string,
  settings: Settings,
): Generator<Uint8Array | Pause, { size: number; crc: number }, void> {
  const made: Uint8Array[] = [];
  let member = { size: 0, crc: 0 };
  let [packed, unpacked] = [0, 0];
  const inflater = new (yield* whenReady(fflate))[kind]((piece: Uint8Array) => {
    member = { size: member.size + piece.length, crc: crc32(piece, member.crc) };
    unpacked += piece.length;
    made.push(piece);
  });
  Object.assign(inflater, { onmember: () => (member = { size: 0, crc: 0 }) });
  function* push(step: Uint8Array, last: boolean): Chunks {
    try {
      inflater.push(step.slice(), last);
    } catch {
      throw damagedArchive(name);
    }
    checkExpansion(name, (packed += step.length), unpacked, settings);
    for (const piece of made.splice(0)) yield* piecesOf(piece);
  }
  for (const item of chunks) {
    if (isChunk(item)) for (const step of piecesOf(item, INFLATE_STEP)) yield* push(step, false);
    else yield item;
  }
  yield* push(NO_BYTES, true);
  return member;
}

export function damagedArchive(name: string): Error {
  return unreadableFile(name, 'Its compressed data is cut short or damaged.');
}

function* gunzip(stored: Stored, settings: Settings, progress?: Progress): Chunks {
  const { name, size } = stored;
  const trailer = viewOf(yield* storedRange(stored, size - GZIP_TRAILER, size));
  const [crc, length] = [trailer.getUint32(0, true), trailer.getUint32(4, true)];
  if (platform.gunzip && Math.max(size, length) <= SMALL_CONTENT) {
    const content = platform.gunzip(yield* storedRange(stored, 0, size), SMALL_CONTENT);
    if (content) {
      if (progress) progress.bytes += size;
      return yield* piecesOf(content);
    }
  }
  const last = yield* inflate('Gunzip', storedChunks(stored, 0, size, progress), name, settings);
  if (last.crc !== crc || last.size % 2 ** 32 !== length) throw damagedArchive(name);
}

export function* headOf(stored: Stored): Task<Uint8Array> {
  return yield* storedRange(stored, 0, Math.min(stored.size, 10));
}

/** What a file begins with tells whether it is compressed, whatever its name. */
export function sourceOf(stored: Stored, settings: Settings): Source {
  const { name, uri, size, modified, disk } = stored;
  function* isGzip(): Task<boolean> {
    const head = yield* headOf(stored);
    const codec = OTHER_CODECS.find(([, magic]) => magic.test(String.fromCharCode(...head)))?.[0];
    const unknown = codec ?? /\.(snappy|lz4|deflate)$/.exec(name)?.[1];
    if (unknown) throw unreadableFile(name, `It is compressed with ${unknown}. Only gzip and zip are unpacked.`);
    if (size < GZIP.length && name.endsWith('.gz')) throw damagedArchive(name);
    return isGzipHead(head);
  }
  return {
    name,
    uri,
    size,
    modified,
    disk,
    *chunks(progress) {
      yield* (yield* isGzip()) ? gunzip(stored, settings, progress) : storedChunks(stored, 0, size, progress);
    },
    *ranges() {
      if (yield* isGzip()) return rangesOfBytes(name, yield* readBytes(gunzip(stored, settings)));
      const { read, close } = stored.open();
      return { size, read, close };
    },
  };
}
