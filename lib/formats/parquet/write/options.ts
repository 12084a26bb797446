import { gzip } from '../../../storage/compression/gzip.js';
import { fflate } from '../../../storage/compression/libraries.js';
import type { StructType } from '../../../types/data-type.js';
import { batchCopy } from '../../../vector/region.js';
import { snappyCompressor } from '../../binary/snappy.js';
import { zstandardCompressor } from '../../binary/zstandard.js';
import type { Encoder, FormatContext } from '../../format.js';
import type { Codec } from './chunk.js';
import { ParquetEncoder } from './encoder.js';
import { WrittenSchema } from './schema.js';

const UNCOMPRESSED = (): Codec => ({ name: 'UNCOMPRESSED', compress: batchCopy });

/** By the option `compression`. */
const CODECS = {
  snappy: (): Codec => ({ name: 'SNAPPY', compress: snappyCompressor() }),
  zstd: (): Codec => ({ name: 'ZSTD', compress: zstandardCompressor() }),
  gzip(): Codec {
    fflate();
    return { name: 'GZIP', compress: gzip };
  },
  none: UNCOMPRESSED,
  uncompressed: UNCOMPRESSED,
};

export function parquetEncoder(schema: StructType, { options }: FormatContext): () => Encoder {
  const written = new WrittenSchema(schema);
  const codec = CODECS[options.choice('compression', Object.keys(CODECS) as (keyof typeof CODECS)[]) ?? 'snappy']();
  return () => new ParquetEncoder(schema, written, codec);
}
