// Gathers batches into row groups, and ends the file with its footer.
import type { RowGroup } from 'hyparquet';
import type { StructType } from '../../../types/data-type.js';
import { jsonOfType } from '../../../types/json.js';
import type { Batch } from '../../../vector/vector.js';
import { NO_BYTES } from '../../../bytes.js';
import { snappyCompressor } from '../../binary/snappy.js';
import { zstandardCompressor } from '../../binary/zstandard.js';
import { type Compress, fflate } from '../../codecs.js';
import type { Encoder } from '../../format.js';
import { SPARK_SCHEMA_KEY } from '../types.js';
import { ChunkWriter } from './chunk.js';
import { Layout } from './layout.js';
import { writerLibrary } from './library.js';

const MAGIC = 0x31524150;
/** A row group ends with the batch that takes it to either. */
const [GROUP_ROWS, GROUP_BYTES] = [122_880, 2 ** 27];

const COMPRESSORS = {
  SNAPPY: snappyCompressor,
  ZSTD: zstandardCompressor,
  GZIP: (): Compress => fflate().gzipSync,
  UNCOMPRESSED: (): Compress => (bytes) => bytes,
};

export class ParquetEncoder implements Encoder {
  private readonly library = writerLibrary();
  private readonly output = new this.library.ByteWriter();
  private readonly chunks: ChunkWriter;
  private readonly layout: Layout;
  private readonly groups: RowGroup[] = [];
  private pendingRows = 0;

  constructor(
    private readonly schema: StructType,
    codec: keyof typeof COMPRESSORS,
  ) {
    this.chunks = new ChunkWriter(this.library, this.output, codec, COMPRESSORS[codec]());
    this.layout = new Layout(schema);
    this.output.appendUint32(MAGIC);
  }

  write(batch: Batch): Uint8Array {
    this.layout.add(batch);
    this.pendingRows += batch.length;
    const pendingBytes = this.layout.leaves.reduce((sum, leaf) => sum + leaf.byteLength, 0);
    if (this.pendingRows < GROUP_ROWS && pendingBytes < GROUP_BYTES) return NO_BYTES;
    this.writeGroup();
    return this.drain();
  }

  end(): Uint8Array {
    if (this.pendingRows > 0) this.writeGroup();
    const metadata = {
      version: 2,
      created_by: 'flintframe',
      schema: this.layout.elements,
      num_rows: this.groups.reduce((sum, group) => sum + group.num_rows, 0n),
      row_groups: this.groups,
      key_value_metadata: [{ key: SPARK_SCHEMA_KEY, value: JSON.stringify(jsonOfType(this.schema)) }],
    };
    this.library.writeMetadata(this.output, metadata as never);
    this.output.appendUint32(MAGIC);
    return this.drain();
  }

  private writeGroup(): void {
    const { leaves } = this.layout;
    const columns = leaves.map((leaf) => this.chunks.write(leaf));
    const size = columns.reduce((sum, chunk) => sum + (chunk.meta_data?.total_uncompressed_size ?? 0n), 0n);
    this.groups.push({ columns, total_byte_size: size, num_rows: BigInt(this.pendingRows) });
    for (const leaf of leaves) leaf.clear();
    this.pendingRows = 0;
  }

  private drain(): Uint8Array {
    const written = this.output.getBytes().slice();
    this.output.index = 0;
    return written;
  }
}
