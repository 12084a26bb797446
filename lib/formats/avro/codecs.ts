// The compression of the blocks of an Avro file.
import { unsupported } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { type Task, wait, whenReady } from '../../task.js';
import { joinBytes, viewOf } from '../../bytes.js';
import { snappyCompressor, snappyDecoder, snappySize } from '../binary/snappy.js';
import { unpackZstandard, zstandardDecoder } from '../binary/zstandard.js';
import { type Compress, fflate } from '../codecs.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import { crc32 } from '../../storage/crc32.js';

interface Bzip2 {
  decompress(bytes: Uint8Array): Uint8Array;
}

// @ts-expect-error The package has no declarations.
const bzip2 = lazyLibrary<Partial<Bzip2> & { default?: Partial<Bzip2> }>('bz2', () => import('bz2'));
const xz = lazyLibrary('xz-decompress', () => import('xz-decompress'));

const DEFLATE_STEP = 2 ** 14;

/** Gathers the pieces that `packed` unpacks to, for as long as they are no bomb. */
function gatherer(packed: Uint8Array, check: ExpansionCheck): [Uint8Array[], (piece: Uint8Array) => void] {
  const pieces: Uint8Array[] = [];
  let size = 0;
  return [pieces, (piece) => (check(packed.length, (size += piece.length)), void pieces.push(piece))];
}

export function* decompress(
  codec: string,
  bytes: Uint8Array,
  check: ExpansionCheck,
  fileSize: number,
): Task<Uint8Array> {
  switch (codec) {
    case 'null':
      return bytes;
    case 'deflate': {
      const [pieces, add] = gatherer(bytes, check);
      const inflater = new (yield* whenReady(fflate)).Inflate(add);
      for (let at = 0; at < bytes.length;) inflater.push(bytes.subarray(at, (at += DEFLATE_STEP)), at >= bytes.length);
      return joinBytes(pieces);
    }
    case 'zstandard':
      return unpackZstandard(yield* zstandardDecoder(fileSize, check), bytes, check);
    case 'snappy': {
      check(bytes.length, snappySize(bytes));
      const plain = (yield* whenReady(snappyDecoder)).decode(bytes.subarray(0, -4), snappySize(bytes));
      if (crc32(plain) !== viewOf(bytes).getUint32(bytes.length - 4))
        throw new RangeError("a block's checksum is wrong");
      return plain;
    }
    case 'bzip2': {
      const library = yield* whenReady(bzip2);
      // In a page the package makes itself a global instead of exporting.
      const decoder =
        library.decompress ?? library.default?.decompress ?? (globalThis as unknown as { bz2: Bzip2 }).bz2.decompress;
      const plain = decoder(bytes);
      check(bytes.length, plain.length);
      return plain;
    }
    case 'xz': {
      const { XzReadableStream } = yield* whenReady(xz);
      const [pieces, add] = gatherer(bytes, check);
      const reader = new XzReadableStream(new Blob([bytes as Uint8Array<ArrayBuffer>]).stream()).getReader();
      try {
        for (let piece; (piece = (yield* wait(reader.read())).value);) add(piece.slice());
      } finally {
        reader.cancel().catch(() => undefined);
      }
      return joinBytes(pieces);
    }
    default:
      throw unsupported(`The Avro codec ${quoteValue(codec)}`);
  }
}

export function compressorFor(codec: 'null' | 'deflate' | 'snappy'): Compress {
  if (codec === 'null') return (bytes) => bytes;
  if (codec === 'deflate') return fflate().deflateSync;
  const compress = snappyCompressor();
  return (bytes) => {
    const checksum = new Uint8Array(4);
    viewOf(checksum).setUint32(0, crc32(bytes));
    return joinBytes([compress(bytes), checksum]);
  };
}
