// The compression libraries that the formats share, and the sizes that compressed bytes will unpack to.
import { lazyLibrary } from '../platform/lazy-library.js';
import { viewOf } from '../bytes.js';

export const fflate = lazyLibrary('fflate', () => import('fflate'));
export const zstd = lazyLibrary('fzstd', () => import('fzstd'));
const compiledSnappy = lazyLibrary('hysnappy', () => import('hysnappy'));
const snappyReader = lazyLibrary('hyparquet/src/snappy.js', () => import('hyparquet/src/snappy.js'));
const snappyWriter = lazyLibrary('hyparquet-writer/src/snappy.js', () => import('hyparquet-writer/src/snappy.js'));

export type Compress = (bytes: Uint8Array) => Uint8Array;
/** The result may share the memory of the bytes. */
export type Decompress = (bytes: Uint8Array, size: number) => Uint8Array;

let snappyDecoder: Decompress | undefined;
let snappyEncoder: Compress | undefined;

/** WebAssembly is several times faster, where the page's policy allows it. */
function compiledOr<Codec>(compile: () => Codec, portable: Codec): Codec {
  try {
    return compile();
  } catch {
    return portable;
  }
}

export function snappyDecompressor(): Decompress {
  const { snappyUncompress } = snappyReader();
  const decode = (snappyDecoder ??= compiledOr<Decompress>(compiledSnappy().snappyUncompressor, (bytes, size) => {
    const plain = new Uint8Array(size);
    snappyUncompress(bytes, plain);
    return plain;
  }));
  return (bytes, size) => loneLiteral(bytes, size) ?? decode(bytes, size);
}

export function snappyCompressor(): Compress {
  return (snappyEncoder ??= compiledOr(compiledSnappy().snappyCompressor, snappyWriter().snappyCompress));
}

const snappyHeaderLength = (bytes: Uint8Array): number => bytes.findIndex((byte) => byte < 128) + 1;

/** The size that a Snappy block says it unpacks to. */
export function snappySize(bytes: Uint8Array): number {
  return bytes.subarray(0, snappyHeaderLength(bytes)).reduceRight((size, byte) => size * 128 + (byte & 127), 0);
}

/** The tag of a literal whose length follows in two bytes. */
const LONG_LITERAL = 61 << 2;

/** The content of a block that is one long literal, as packed dictionary indexes mostly are. It needs no decoding. */
function loneLiteral(bytes: Uint8Array, size: number): Uint8Array | undefined {
  const at = snappyHeaderLength(bytes);
  const isLone = bytes[at] === LONG_LITERAL && bytes.length === at + 3 + size;
  return isLone && viewOf(bytes).getUint16(at + 1, true) === size - 1 ? bytes.subarray(at + 3) : undefined;
}

const ZSTD_MAGIC = 0xfd2fb528;
const LARGEST_ZSTD_BLOCK = 2 ** 17;
const [RUN_BLOCK, COMPRESSED_BLOCK] = [1, 2];

/** The most that Zstandard frames can unpack to, from the headers of their blocks: a frame's own figure may lie. */
export function zstdSizeBound(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let size = 0;
  for (let at = 0; at < bytes.length;) {
    if (view.getUint32(at, true) !== ZSTD_MAGIC) {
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
      size += kind === COMPRESSED_BLOCK ? LARGEST_ZSTD_BLOCK : length;
      at += 3 + (kind === RUN_BLOCK ? 1 : length);
      last = header & 1;
    }
    at += flags & 4;
  }
  return size;
}
