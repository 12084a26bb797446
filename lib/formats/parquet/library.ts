// The parts of hyparquet that we use. Values are decoded here instead, exactly and straight into vectors.
import type { CompressionCodec } from 'hyparquet';
import { unsupported } from '../../errors/general.js';
import { lazyLibrary } from '../../platform/lazy-library.js';

const metadata = lazyLibrary('hyparquet/src/metadata.js', () => import('hyparquet/src/metadata.js'));
const column = lazyLibrary('hyparquet/src/column.js', () => import('hyparquet/src/column.js'));
const delta = lazyLibrary('hyparquet/src/delta.js', () => import('hyparquet/src/delta.js'));
const snappy = lazyLibrary('hyparquet/src/snappy.js', () => import('hyparquet/src/snappy.js'));
const compiledSnappy = lazyLibrary('hysnappy', () => import('hysnappy'));
export const codecs = lazyLibrary('hyparquet-compressors', () => import('hyparquet-compressors'));

export type Hyparquet = ReturnType<typeof metadata> & ReturnType<typeof column> & ReturnType<typeof delta>;

export function hyparquet(): Hyparquet {
  return { ...metadata(), ...column(), ...delta() };
}

export type Decompress = (bytes: Uint8Array, size: number) => Uint8Array;

let snappyDecoder: Decompress | undefined;

/** WebAssembly is several times faster, where the page's policy allows it. */
function fastestSnappy(): Decompress {
  const [{ snappyUncompressor }, { snappyUncompress }] = [compiledSnappy(), snappy()];
  try {
    return snappyUncompressor();
  } catch {
    return (bytes, size) => {
      const plain = new Uint8Array(size);
      snappyUncompress(bytes, plain);
      return plain;
    };
  }
}

export function decompressorFor(codec: CompressionCodec): Decompress {
  if (codec === 'UNCOMPRESSED') return (bytes) => bytes;
  if (codec === 'SNAPPY') return (snappyDecoder ??= fastestSnappy());
  const decompress = codecs().compressors[codec];
  if (!decompress) throw unsupported(`The Parquet codec ${codec}`);
  return decompress;
}
