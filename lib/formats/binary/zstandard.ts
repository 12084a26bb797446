// Zstandard: in WebAssembly where the page's policy allows it. Elsewhere it is read in JS, and cannot be written.
import type { Zstd } from '@hpcc-js/wasm-zstd';
import { viewOf } from '../../bytes.js';
import { noZstandardWriter } from '../../errors/columnar.js';
import { causedBy } from '../../errors/spark-error.js';
import { type CompiledZstandard, compiledZstandard } from '../../storage/compression/compiled-zstandard.js';
import { zstd } from '../../storage/compression/libraries.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import { type Task, Unready, wait } from '../../task.js';
import { type Compress, type Decoder, LARGEST_UNPACKED_AT_ONCE, joinBlocks, keepBlock } from '../codecs.js';

const LEVEL = 3;
const MAGIC = 0xfd2fb528;
const LARGEST_BLOCK = 2 ** 17;
const [RUN_BLOCK, COMPRESSED_BLOCK] = [1, 2];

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

function* blocksOf(library: CompiledZstandard, bytes: Uint8Array): Generator<Uint8Array, void, void> {
  const stream = library.stream();
  try {
    yield* stream.unpack(bytes);
    if (!stream.isWhole) throw new RangeError('a Zstandard frame is cut short');
  } finally {
    stream.close();
  }
}

/** Call it under `whenReady`. */
export function zstandardDecoder(check: ExpansionCheck): Decoder {
  const library = compiledZstandard();
  if (!library) zstd();
  return {
    decode(bytes, size, spare) {
      check(bytes.length, sizeBound(bytes));
      if (!library) return zstd().decompress(bytes);
      if (size > LARGEST_UNPACKED_AT_ONCE) return joinBlocks(blocksOf(library, bytes), size, spare);
      return keepBlock(library.unpack(bytes, size), spare);
    },
    blocks: library && ((bytes) => blocksOf(library, bytes)),
  };
}

/** For frames whose size nothing tells. */
export function unpackZstandard(decoder: Decoder, bytes: Uint8Array): Uint8Array {
  return decoder.decode(bytes, sizeBound(bytes));
}

interface Heap {
  heapView?(span: unknown): Uint8Array;
  heapToUint8Array(span: unknown): Uint8Array;
}

/** The library copies its output through a list of numbers, which takes four times as long as compressing. */
function withPlainCopies(library: Zstd): Zstd {
  const heap = (library as unknown as { _mainModule?: Heap })._mainModule;
  const viewIn = heap?.heapView?.bind(heap);
  if (heap && viewIn) heap.heapToUint8Array = (span) => viewIn(span).slice();
  return library;
}

function* loadWriter(): Task<void> {
  if (typeof WebAssembly === 'undefined') throw noZstandardWriter();
  const loading = import('@hpcc-js/wasm-zstd').then(({ Zstd }) => Zstd.load().then(withPlainCopies));
  writer = yield* wait(loading.catch((error: unknown) => Promise.reject(causedBy(noZstandardWriter(), error))));
}

/** Call it under `whenReady`. */
export function zstandardCompressor(): Compress {
  const library = writer;
  if (!library) throw new Unready(loadWriter());
  return (bytes) => library.compress(bytes, LEVEL);
}
