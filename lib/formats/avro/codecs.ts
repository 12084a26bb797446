// The compression of the blocks of an Avro file.
import { unsupported } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { type Task, wait, whenReady } from '../../task.js';
import { joinBytes, viewOf } from '../bytes.js';
import { decompressorFor, zstd } from '../parquet/library.js';
import { snappyEncoder } from '../parquet/write.js';
import { crc32 } from '../sources/crc32.js';
import { fflate } from '../sources/unpack.js';

interface Bzip2 {
  decompress(bytes: Uint8Array): Uint8Array;
}

// @ts-expect-error The package has no declarations.
const bzip2 = lazyLibrary<Partial<Bzip2> & { default?: Partial<Bzip2> }>('bz2', () => import('bz2'));
const xz = lazyLibrary('xz-decompress', () => import('xz-decompress'));

/** The size that a Snappy block says it unpacks to. */
function snappySize(bytes: Uint8Array): number {
  const length = bytes.findIndex((byte) => byte < 128) + 1;
  return bytes.subarray(0, length).reduceRight((size, byte) => size * 128 + (byte & 127), 0);
}

export function* decompress(codec: string, bytes: Uint8Array): Task<Uint8Array> {
  switch (codec) {
    case 'null':
      return bytes;
    case 'deflate':
      return (yield* whenReady(fflate)).inflateSync(bytes);
    case 'zstandard':
      return (yield* whenReady(zstd)).decompress(bytes);
    case 'snappy': {
      const plain = (yield* whenReady(() => decompressorFor('SNAPPY')))(bytes.subarray(0, -4), snappySize(bytes));
      if (crc32(plain) >>> 0 !== viewOf(bytes).getUint32(bytes.length - 4))
        throw new RangeError("a block's checksum is wrong");
      return plain;
    }
    case 'bzip2': {
      const library = yield* whenReady(bzip2);
      // In a page the package makes itself a global instead of exporting.
      const decoder =
        library.decompress ?? library.default?.decompress ?? (globalThis as unknown as { bz2: Bzip2 }).bz2.decompress;
      return decoder(bytes);
    }
    case 'xz': {
      const { XzReadableStream } = yield* whenReady(xz);
      return new Uint8Array(
        yield* wait(
          new Response(new XzReadableStream(new Blob([bytes as Uint8Array<ArrayBuffer>]).stream())).arrayBuffer(),
        ),
      );
    }
    default:
      throw unsupported(`The Avro codec ${quoteValue(codec)}`);
  }
}

export function compressorFor(codec: 'null' | 'deflate' | 'snappy'): (bytes: Uint8Array) => Uint8Array {
  if (codec === 'null') return (bytes) => bytes;
  if (codec === 'deflate') return fflate().deflateSync;
  const { snappyCompress } = snappyEncoder();
  return (bytes) => {
    const checksum = new Uint8Array(4);
    viewOf(checksum).setUint32(0, crc32(bytes));
    return joinBytes([snappyCompress(bytes), checksum]);
  };
}
