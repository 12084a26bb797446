// The compression of the blocks of an Avro file.
import { unsupported } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import { fflate } from '../../storage/compression/libraries.js';
import { type Task, whenReady } from '../../task.js';
import { joinBytes, viewOf } from '../../bytes.js';
import { snappyCompressor, snappyDecoder, snappySize } from '../binary/snappy.js';
import { unpackZstandard, zstandardDecoder } from '../binary/zstandard.js';
import type { Compress } from '../codecs.js';
import { unpackDeflate } from '../../storage/compression/deflate.js';
import { deflate } from '../../storage/compression/gzip.js';
import { piecesOf, readBytes } from '../../storage/source.js';
import { decoderFor, unpacked } from '../../storage/unpack.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import { crc32 } from '../../storage/crc32.js';

export function* decompress(codec: string, bytes: Uint8Array, check: ExpansionCheck): Task<Uint8Array> {
  switch (codec) {
    case 'deflate':
    case 'bzip2':
    case 'xz': {
      const decoder = codec === 'deflate' ? unpackDeflate : yield* decoderFor(codec);
      const damaged = (problem = 'a block is cut short or damaged'): Error => new RangeError(problem);
      return yield* readBytes(unpacked(decoder, piecesOf(bytes), check, damaged));
    }
    case 'zstandard':
      return unpackZstandard(yield* whenReady(() => zstandardDecoder(check)), bytes);
    case 'snappy': {
      check(bytes.length, snappySize(bytes));
      const plain = (yield* whenReady(snappyDecoder)).decode(bytes.subarray(0, -4), snappySize(bytes));
      if (crc32(plain) !== viewOf(bytes).getUint32(bytes.length - 4))
        throw new RangeError("a block's checksum is wrong");
      return plain;
    }
    default:
      throw unsupported(`The Avro codec ${quoteValue(codec)}`);
  }
}

export function compressorFor(codec: 'deflate' | 'snappy'): Compress {
  if (codec === 'deflate') {
    fflate();
    return deflate;
  }
  const compress = snappyCompressor();
  return (bytes) => {
    const checksum = new Uint8Array(4);
    viewOf(checksum).setUint32(0, crc32(bytes));
    return joinBytes([compress(bytes), checksum]);
  };
}
