// The parts of hyparquet that we use. Values are decoded here instead, exactly and straight into vectors.
import type { CompressionCodec } from 'hyparquet';
import { unsupported } from '../../errors/general.js';
import { lazyLibrary } from '../../platform/lazy-library.js';
import { type Decompress, fflate, snappyDecompressor, snappySize, zstd, zstdSizeBound } from '../codecs.js';
import type { ExpansionCheck } from '../../storage/expansion.js';

const metadata = lazyLibrary('hyparquet/src/metadata.js', () => import('hyparquet/src/metadata.js'));
const column = lazyLibrary('hyparquet/src/column.js', () => import('hyparquet/src/column.js'));
const delta = lazyLibrary('hyparquet/src/delta.js', () => import('hyparquet/src/delta.js'));
/** It compiles WebAssembly as it loads, which a page's policy may forbid, so the common codecs do without it. */
const rareCodecs = lazyLibrary('hyparquet-compressors', () => import('hyparquet-compressors'));

export type Hyparquet = ReturnType<typeof metadata> & ReturnType<typeof column> & ReturnType<typeof delta>;

export function hyparquet(): Hyparquet {
  return { ...metadata(), ...column(), ...delta() };
}

export function decompressorFor(codec: CompressionCodec): Decompress {
  if (codec === 'UNCOMPRESSED') return (bytes) => bytes;
  if (codec === 'SNAPPY') return snappyDecompressor();
  if (codec === 'ZSTD') {
    const { decompress } = zstd();
    return (bytes) => decompress(bytes);
  }
  if (codec === 'GZIP') {
    const { Gunzip } = fflate();
    return (bytes, size) => {
      // A page may be several gzip members, which only the streaming decoder reads.
      const plain = new Uint8Array(size);
      let filled = 0;
      new Gunzip((piece) => {
        plain.set(piece, filled);
        filled += piece.length;
      }).push(bytes, true);
      return plain.subarray(0, filled);
    };
  }
  const decompress = rareCodecs().compressors[codec];
  if (!decompress) throw unsupported(`The Parquet codec ${codec}`);
  return decompress;
}

/** A page's header states its size, which the compressed bytes need not keep to. */
export function pageDecompressor(codec: CompressionCodec, check: ExpansionCheck): Decompress {
  const decompress = decompressorFor(codec);
  return (bytes, size) => {
    check(bytes.length, codec === 'ZSTD' ? Math.max(size, zstdSizeBound(bytes)) : size);
    if (codec === 'SNAPPY' && snappySize(bytes) !== size) throw new RangeError("a page's size is wrong");
    return decompress(bytes, size);
  };
}
