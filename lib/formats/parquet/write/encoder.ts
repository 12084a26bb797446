// Gathers batches into pages and row groups, and ends the file with its page index and its footer.
import { NO_BYTES, joinBytes } from '../../../bytes.js';
import type { StructType } from '../../../types/data-type.js';
import { jsonOfType } from '../../../types/to-json.js';
import { encodeUtf8 } from '../../../values/text/utf8.js';
import { heapBytesOf } from '../../../vector/footprint.js';
import { totalSpan } from '../../../vector/text.js';
import { type Batch, type Vector, sliceBatch } from '../../../vector/vector.js';
import type { Encoder } from '../../format.js';
import { SPARK_SCHEMA_KEY } from '../types.js';
import { ChunkWriter, type Codec, type WrittenChunk } from './chunk.js';
import type { WrittenSchema } from './schema.js';
import { shred } from './shred.js';
import { GROUP_BYTES, GROUP_ROWS, PAGE_BYTES, PAGE_ROWS } from './sizes.js';
import { type Fields, thriftOf } from './thrift.js';

const MAGIC = encodeUtf8('PAR1');
const ORDER_OF_TYPE = { 1: {} };

type PlacedChunk = Omit<WrittenChunk, 'bytes'> & { readonly start: number };

interface WrittenGroup {
  readonly rows: number;
  readonly chunks: readonly PlacedChunk[];
}

function offsetIndexOf({ start, dictionarySize, pages }: PlacedChunk): Uint8Array | undefined {
  const locations: Fields[] = [];
  let offset = start + dictionarySize;
  for (const { size, firstRow } of pages) {
    locations.push({ 1: BigInt(offset), 2: size, 3: BigInt(firstRow) });
    offset += size;
  }
  return pages.length > 1 ? thriftOf({ 1: locations }) : undefined;
}

function metadataOf({ metadata, start, dictionarySize }: PlacedChunk): Fields {
  return { ...metadata, 9: BigInt(start + dictionarySize), 11: dictionarySize > 0 ? BigInt(start) : undefined };
}

/** About what a row of a column takes in a page. */
function rowBytesOf(vector: Vector): number {
  const rows = Math.max(1, vector.values.length);
  if (vector.layout === 'boxed') return heapBytesOf(vector.values) / rows;
  if (vector.layout === 'dictionary') return heapBytesOf(vector.dictionary) / Math.max(1, vector.dictionary.length);
  const perItem = 'children' in vector ? Math.max(0, ...vector.children.map(rowBytesOf)) : 1;
  return 'ends' in vector ? 4 + (perItem * totalSpan(vector)) / rows : Math.max(8, perItem);
}

export class ParquetEncoder implements Encoder {
  private readonly groups: WrittenGroup[] = [];
  private chunks: ChunkWriter[] = [];
  private size = MAGIC.length;
  /** Of the pages that have been made for the current row group. */
  private groupRows = 0;
  private pageRows = 0;
  private pageBytes = 0;

  constructor(
    private readonly table: StructType,
    private readonly schema: WrittenSchema,
    private readonly codec: Codec,
  ) {}

  start(): Uint8Array {
    return MAGIC.slice();
  }

  write(batch: Batch): Uint8Array {
    const rowBytes = batch.columns.reduce((most, vector) => Math.max(most, rowBytesOf(vector)), 1);
    let written: readonly Uint8Array[] = [];
    for (let start = 0, length; start < batch.length; start += length) {
      // A full group waits for more rows, so that the last of a morsel is given in its pieces.
      if (this.isGroupFull()) written = written.concat(this.endGroup());
      const room = Math.min(PAGE_ROWS - this.pageRows, Math.ceil((PAGE_BYTES - this.pageBytes) / rowBytes));
      length = Math.min(batch.length - start, room);
      this.add(sliceBatch(batch, start, start + length));
      this.pageBytes += length * rowBytes;
      if (length < room) break;
      this.endPages(false);
    }
    return written.length === 0 ? NO_BYTES : joinBytes(written);
  }

  endMorsel(): { chunks: Uint8Array[]; notes: readonly WrittenGroup[] } {
    if (this.pageRows > 0) this.endPages(true);
    return { chunks: this.groupRows > 0 ? this.endGroup() : [], notes: this.groups };
  }

  addMorsel(groups: unknown): void {
    for (const { rows, chunks } of groups as WrittenGroup[]) this.place(rows, chunks);
  }

  end(): Uint8Array {
    const written = this.endMorsel().chunks;
    const place = (bytes: Uint8Array | undefined, id: number): Fields => {
      if (!bytes) return {};
      written.push(bytes);
      return { [id]: BigInt((this.size += bytes.length) - bytes.length), [id + 1]: bytes.length };
    };
    const groups = this.groups.map(({ rows, chunks }) => ({
      1: chunks.map((chunk) => ({
        2: BigInt(chunk.start),
        3: metadataOf(chunk),
        ...place(chunk.columnIndex, 6),
        ...place(offsetIndexOf(chunk), 4),
      })),
      2: BigInt(chunks.reduce((sum, chunk) => sum + chunk.unpackedSize, 0)),
      3: BigInt(rows),
      5: BigInt(chunks[0].start),
      6: BigInt(chunks.reduce((sum, chunk) => sum + chunk.size, 0)),
    }));
    const footer = thriftOf({
      1: 1,
      2: this.schema.elements,
      3: BigInt(this.groups.reduce((sum, { rows }) => sum + rows, 0)),
      4: groups,
      5: [{ 1: SPARK_SCHEMA_KEY, 2: JSON.stringify(jsonOfType(this.table)) }],
      6: 'flintframe',
      7: this.schema.leaves.map(() => ORDER_OF_TYPE),
    });
    return joinBytes([...written, footer, new Uint8Array(Int32Array.of(footer.length).buffer), MAGIC]);
  }

  private isGroupFull(): boolean {
    const bytes = this.chunks.reduce((sum, chunk) => sum + chunk.unpackedSize, 0);
    return this.groupRows >= GROUP_ROWS || bytes >= GROUP_BYTES;
  }

  private add({ length, columns }: Batch): void {
    if (this.chunks.length === 0) this.chunks = this.schema.leaves.map((leaf) => new ChunkWriter(leaf, this.codec));
    this.schema.columns.forEach((node, index) =>
      shred(node, columns[index], (leaf, own) => this.chunks[leaf].add(own)),
    );
    this.pageRows += length;
  }

  private endPages(isLast: boolean): void {
    for (const chunk of this.chunks) chunk.endPage(this.groupRows, isLast);
    this.groupRows += this.pageRows;
    this.pageRows = this.pageBytes = 0;
  }

  private endGroup(): Uint8Array[] {
    const written: Uint8Array[] = [];
    const chunks = this.chunks.map((writer) => {
      const { bytes, ...chunk } = writer.finish();
      written.push(...bytes);
      return chunk;
    });
    this.place(this.groupRows, chunks);
    this.chunks = [];
    this.groupRows = 0;
    return written;
  }

  /** Notes a row group whose bytes come next. */
  private place(rows: number, chunks: readonly Omit<PlacedChunk, 'start'>[]): void {
    const placed = chunks.map((chunk) => {
      const start = this.size;
      this.size += chunk.size;
      return { ...chunk, start };
    });
    this.groups.push({ rows, chunks: placed });
  }
}
