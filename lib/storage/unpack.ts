// Makes sources of stored files, unpacked if they are compressed.
import { platform } from '#platform';
import { viewOf } from '../bytes.js';
import { unreadableFile } from '../errors/files.js';
import type { Settings } from '../settings.js';
import { type Task, whenReady } from '../task.js';
import type { Progress } from '../vector/table.js';
import { unpackGzip } from './compression/deflate.js';
import { Damage, Input, Unsupported } from './compression/input.js';
import { decoders } from './compression/libraries.js';
import { type ExpansionCheck, SMALL_CONTENT, expansionCheck } from './expansion.js';
import { type Chunks, type Ranges, type Source, isChunk, piecesOf, rangesOfBytes, readBytes } from './source.js';
import { HEAD_SIZE, type Stored, headOf, sizeOf, storedContent, storedRange } from './stored.js';

export type Codec = 'gzip' | keyof ReturnType<typeof decoders>;
export type Decoder = (input: Input) => Chunks;

/** The endings of the names of compressed files. */
export const PACKED_NAME = /\.(gz|zip|zst|zstd|bz2|xz)$/i;

const SIGNATURES: readonly (readonly [Codec, RegExp])[] = [
  // eslint-disable-next-line no-control-regex -- These are bytes.
  ['gzip', /^\x1f\x8b\x08/],
  // eslint-disable-next-line no-control-regex -- The second is a frame to be skipped, as parallel compressors begin.
  ['zstandard', /^(\(\xb5\/\xfd|[P-_]\*M\x18)/],
  // eslint-disable-next-line no-control-regex -- The second is an empty stream.
  ['bzip2', /^BZh[1-9](1AY&SY|\x17rE8P\x90)/],
  ['xz', /^\xfd7zXZ/],
];
/** How many files ahead of the one being read are asked for from a server. */
const FILES_AHEAD = 6;

export function codecOf(head: Uint8Array): Codec | undefined {
  const text = String.fromCharCode(...head.subarray(0, 10));
  return SIGNATURES.find(([, signature]) => signature.test(text))?.[0];
}

export function* decoderFor(codec: Codec): Task<Decoder> {
  return codec === 'gzip' ? unpackGzip : (yield* whenReady(decoders))[codec];
}

export function damagedArchive(name: string, problem = 'Its compressed data is cut short or damaged.'): Error {
  return unreadableFile(name, problem);
}

/**
 * @param check Is told the packed and the unpacked size so far.
 * @param failure Makes the error for damage, or with a sentence for what the decoder lacks.
 */
export function* unpacked(
  decoder: Decoder,
  packed: Chunks,
  check: ExpansionCheck,
  failure: (problem?: string) => Error,
): Chunks {
  const input = new Input(packed);
  let size = 0;
  try {
    for (const item of decoder(input)) {
      if (isChunk(item)) check(input.position, (size += item.length));
      yield item;
      if (isChunk(item)) yield;
    }
  } catch (error) {
    if (error instanceof Unsupported) throw failure(error.message);
    throw error instanceof Damage ? failure() : error;
  } finally {
    packed.return();
  }
}

/** The platform unpacks a small gzip file far faster, in one go. */
function* nativelyUnpacked(stored: Stored): Task<Uint8Array | undefined> {
  const { size } = stored;
  if (!platform.gunzip || stored.measure || stored.prefetch || size > SMALL_CONTENT) return undefined;
  const lastSize = viewOf(yield* storedRange(stored, size - 4, size)).getUint32(0, true);
  return lastSize > SMALL_CONTENT ? undefined : platform.gunzip(yield* storedRange(stored, 0, size), SMALL_CONTENT);
}

function* contentOf(stored: Stored, codec: Codec, settings: Settings, progress?: Progress): Chunks {
  const { name } = stored;
  const whole = codec === 'gzip' ? yield* nativelyUnpacked(stored) : undefined;
  if (whole && progress) progress.bytes += stored.size;
  yield* whole
    ? piecesOf(whole)
    : unpacked(yield* decoderFor(codec), storedContent(stored, progress), expansionCheck(name, settings), (problem) =>
        damagedArchive(name, problem),
      );
}

/** What a file begins with tells whether it is compressed, whatever its name. */
function* codecOfFile(stored: Stored): Task<Codec | undefined> {
  if (stored.isPlain) return undefined;
  const { name } = stored;
  const head = yield* headOf(stored);
  const isSevenZip = String.fromCharCode(...head).startsWith('7z\xbc\xaf');
  const other = isSevenZip ? '7-Zip' : /\.(snappy|lz4|deflate)$/.exec(name)?.[1];
  if (other) throw unreadableFile(name, `It is compressed with ${other}. Use gzip, zip, Zstandard, bzip2 or xz.`);
  const codec = codecOf(head);
  const isCutInSignature = head.length === 0 || /^(\p{Cc}|\(\xb5|BZ|\xfd|[(B]$)/u.test(String.fromCharCode(...head));
  if (!codec && head.length < HEAD_SIZE && isCutInSignature && PACKED_NAME.test(name)) throw damagedArchive(name);
  return codec;
}

export function sourceOf(stored: Stored, settings: Settings): Source {
  const { name, uri, modified, disk, encoding, prefetch } = stored;
  const source: Source = {
    name,
    uri,
    get size() {
      return stored.size;
    },
    modified,
    disk,
    encoding,
    prefetch,
    get measure() {
      return stored.isSizeGuessed?.() ? () => sizeOf(stored) : undefined;
    },
    *chunks(progress) {
      prefetchAfter(source);
      const codec = yield* codecOfFile(stored);
      yield* codec ? contentOf(stored, codec, settings, progress) : storedContent(stored, progress);
    },
    *ranges(): Task<Ranges> {
      prefetchAfter(source);
      const codec = yield* codecOfFile(stored);
      if (codec) return rangesOfBytes(name, yield* readBytes(contentOf(stored, codec, settings)));
      const size = yield* sizeOf(stored);
      const { read, expect, close } = stored.open();
      return { size, read, expect, close };
    },
  };
  return source;
}

const successors = new WeakMap<Source, readonly Source[]>();

/** Tells that these files will be read in turn, so that the wait for each remote one overlaps the reading of others. */
export function expectFiles(files: readonly Source[]): void {
  for (const [index, file] of files.entries())
    if (file.prefetch) successors.set(file, files.slice(index + 1, index + 1 + FILES_AHEAD));
}

function prefetchAfter(file: Source): void {
  for (const next of successors.get(file) ?? []) next.prefetch?.();
}
