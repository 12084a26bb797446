// Zstandard. Its WebAssembly is many times faster than its JS, but has to be awaited, and a page's policy may forbid it.
import type { Zstd } from '@hpcc-js/wasm-zstd';
import type { ZSTDDecoder } from 'zstddec/stream';
import { NO_BYTES, viewOf } from '../../bytes.js';
import { noZstandardWriter } from '../../errors/columnar.js';
import { causedBy } from '../../errors/spark-error.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import { piecesOf } from '../../storage/source.js';
import { type Task, Unready, wait, waitIfAllowed, whenReady } from '../../task.js';
import type { Compress, Decoder } from '../codecs.js';

const portable = lazyLibrary('fzstd', () => import('fzstd'));

/** Starting the WebAssembly takes longer than a smaller file does without it. */
const LEAST_COMPILED_FILE = 2 ** 17;
const INPUT_STEP = 2 ** 15;
/** On damage the library's stream gives empty blocks without end, and cannot be freed. So only a few may fail. */
const [MOST_EMPTY_BLOCKS, MOST_FAILED_STREAMS] = [256, 4];
const LEVEL = 3;

const MAGIC = 0xfd2fb528;
const LARGEST_BLOCK = 2 ** 17;
const [RUN_BLOCK, COMPRESSED_BLOCK] = [1, 2];

let starting: Promise<void> | undefined;
let compiled: ZSTDDecoder | undefined;
let failedStreams = 0;
let writer: Zstd | undefined;

/** The most that frames can unpack to, from the headers of their blocks: a frame's own figure may lie. */
function sizeBound(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let size = 0;
  for (let at = 0; at < bytes.length;) {
    if (view.getUint32(at, true) !== MAGIC) {
      // A frame to be skipped.
      at += 8 + view.getUint32(at + 4, true);
      continue;
    }
    const flags = bytes[at + 4];
    const oneSegment = (flags >> 5) & 1;
    at += 6 - oneSegment + [0, 1, 2, 4][flags & 3] + [oneSegment, 2, 4, 8][flags >> 6];
    for (let last = 0; !last;) {
      const header = view.getUint16(at, true) | (view.getUint8(at + 2) << 16);
      const [kind, length] = [(header >> 1) & 3, header >> 3];
      size += kind === COMPRESSED_BLOCK ? LARGEST_BLOCK : length;
      at += 3 + (kind === RUN_BLOCK ? 1 : length);
      last = header & 1;
    }
    at += flags & 4;
  }
  return size;
}

async function start(): Promise<void> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  compiled = decoder;
}

function* blocksOf(decoder: ZSTDDecoder, bytes: Uint8Array): Generator<Uint8Array, void, void> {
  let isWanted = true;
  let empty = 0;
  function* input(): Generator<Uint8Array> {
    for (const piece of piecesOf(bytes, INPUT_STEP)) {
      if (!isWanted) return;
      empty = 0;
      yield piece;
    }
  }
  const stream = decoder.decodeStreaming(input());
  const next = (): Uint8Array | undefined => {
    while (empty++ < MOST_EMPTY_BLOCKS) {
      const { done, value } = stream.next();
      if (done) return undefined;
      if (value.length > 0) return ((empty = 0), value);
    }
    throw new RangeError('a Zstandard frame is malformed');
  };
  try {
    for (let block = next(); block; block = next()) yield block;
  } finally {
    isWanted = false;
    try {
      // The stream frees its memory only once its input has ended, and then complains if that was early.
      while (next());
    } catch {
      if (empty > MOST_EMPTY_BLOCKS) failedStreams++;
    }
  }
}

export function* zstandardDecoder(fileSize: number, check: ExpansionCheck): Task<Decoder> {
  if (!compiled && fileSize >= LEAST_COMPILED_FILE) yield* waitIfAllowed((starting ??= start().catch(() => undefined)));
  const decoder = compiled;
  if (decoder) {
    return {
      decode: (bytes, size) => (size === 0 ? NO_BYTES : decoder.decode(bytes, size)),
      blocks: (bytes) => (failedStreams < MOST_FAILED_STREAMS ? blocksOf(decoder, bytes) : undefined),
    };
  }
  const { decompress } = yield* whenReady(portable);
  return {
    decode(bytes) {
      check(bytes.length, sizeBound(bytes));
      return decompress(bytes);
    },
  };
}

/** For frames whose size nothing tells. */
export function unpackZstandard(decoder: Decoder, bytes: Uint8Array, check: ExpansionCheck): Uint8Array {
  const bound = sizeBound(bytes);
  check(bytes.length, bound);
  return decoder.decode(bytes, bound);
}

function* loadWriter(): Task<void> {
  const loading = import('@hpcc-js/wasm-zstd').then(({ Zstd }) => Zstd.load());
  writer = yield* wait(loading.catch((error: unknown) => Promise.reject(causedBy(noZstandardWriter(), error))));
}

/** Call it under `whenReady`. */
export function zstandardCompressor(): Compress {
  const library = writer;
  if (!library) throw new Unready(loadWriter());
  return (bytes) => library.compress(bytes, LEVEL);
}
