// Unpacks pages. A page's header states its size, which the compressed bytes need not keep to.
import { platform } from '#platform';
import { NO_BYTES } from '../../../bytes.js';
import { unsupported } from '../../../errors/general.js';
import { claimMemory } from '../../../heap.js';
import { lazyLibrary } from '../../../platform/lazy-library.js';
import { fflate } from '../../../storage/compression/libraries.js';
import type { ExpansionCheck } from '../../../storage/expansion.js';
import { batchBytes } from '../../../vector/region.js';
import { snappyDecoder } from '../../binary/snappy.js';
import { zstandardDecoder } from '../../binary/zstandard.js';
import { type Decoder, LARGEST_UNPACKED_AT_ONCE } from '../../codecs.js';
import type { CodecName } from '../metadata.js';
import { PageBody } from './page-body.js';
import type { RecycledBuffer } from '../recycled-buffer.js';

/** It compiles WebAssembly as it loads, which a page's policy may forbid, so the common codecs do without it. */
const rareCodecs = lazyLibrary('hyparquet-compressors', () => import('hyparquet-compressors'));

/** @param spare For a page that nothing will point into. Any other lasts as its batches do. */
export type Unpacker = (packed: Uint8Array, size: number, spare?: RecycledBuffer) => PageBody;

export const storedPlain: Unpacker = (bytes, _, spare) => new PageBody(spare ? bytes : bytes.slice());

function gzipDecoder(): Decoder {
  const { gunzip } = platform;
  if (gunzip) return { decode: (bytes, size) => gunzip(bytes, size) ?? NO_BYTES };
  const { Gunzip } = fflate();
  return {
    decode(bytes, size) {
      // A page may be several gzip members, which only the streaming decoder reads.
      const plain = new Uint8Array(size);
      let filled = 0;
      new Gunzip((piece) => {
        plain.set(piece, filled);
        filled += piece.length;
      }).push(bytes, true);
      return plain.subarray(0, filled);
    },
  };
}

function decoderOf(codec: CodecName, check: ExpansionCheck): Decoder {
  if (codec === 'ZSTD') return zstandardDecoder(check);
  if (codec === 'SNAPPY') return snappyDecoder();
  if (codec === 'GZIP') return gzipDecoder();
  const decode = (codec === 'BROTLI' && platform.unbrotli) || rareCodecs().compressors[codec];
  if (!decode) throw unsupported(`The Parquet codec ${codec}`);
  return { decode: (bytes, size) => decode(bytes, size) };
}

/** Call it under `whenReady`. */
export function unpackerFor(codec: CodecName, check: ExpansionCheck): Unpacker {
  if (codec === 'UNCOMPRESSED') return storedPlain;
  const decoder = decoderOf(codec, check);
  return (packed, size, spare) => {
    check(packed.length, size);
    const blocks = size > LARGEST_UNPACKED_AT_ONCE ? decoder.blocks?.(packed, size) : undefined;
    if (blocks) return new PageBody(NO_BYTES, blocks, size);
    claimMemory(size, 'a page of a Parquet file');
    const plain = decoder.decode(packed, size, spare ? spare.take(size) : batchBytes(size));
    if (plain.length !== size) throw new RangeError('a page does not unpack to its size');
    return plain.buffer === packed.buffer ? storedPlain(plain, size, spare) : new PageBody(plain);
  };
}
