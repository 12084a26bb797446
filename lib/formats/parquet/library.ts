// The parts of hyparquet that we use. Values are decoded here instead, exactly and straight into vectors.
import type { CompressionCodec } from 'hyparquet';
import { unsupported } from '../../errors/general.js';
import { lazyLibrary } from '../../platform/lazy-library.js';

const metadata = lazyLibrary('hyparquet/src/metadata.js', () => import('hyparquet/src/metadata.js'));
const column = lazyLibrary('hyparquet/src/column.js', () => import('hyparquet/src/column.js'));
const delta = lazyLibrary('hyparquet/src/delta.js', () => import('hyparquet/src/delta.js'));
const snappy = lazyLibrary('hyparquet/src/snappy.js', () => import('hyparquet/src/snappy.js'));
export const codecs = lazyLibrary('hyparquet-compressors', () => import('hyparquet-compressors'));

export type Hyparquet = ReturnType<typeof metadata> & ReturnType<typeof column> & ReturnType<typeof delta>;

export function hyparquet(): Hyparquet {
  return { ...metadata(), ...column(), ...delta() };
}

export type Decompress = (bytes: Uint8Array, size: number) => Uint8Array;

export function decompressorFor(codec: CompressionCodec): Decompress {
  if (codec === 'UNCOMPRESSED') return (bytes) => bytes;
  if (codec === 'SNAPPY') {
    const { snappyUncompress } = snappy();
    return (bytes, size) => {
      const plain = new Uint8Array(size);
      snappyUncompress(bytes, plain);
      return plain;
    };
  }
  const decompress = codecs().compressors[codec];
  if (!decompress) throw unsupported(`The Parquet codec ${codec}`);
  return decompress;
}
