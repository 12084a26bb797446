// The stored pages of one column chunk, read from the file only as they are reached.
import { NO_BYTES } from '../../../bytes.js';
import { crc32 } from '../../../storage/crc32.js';
import type { Ranges } from '../../../storage/source.js';
import type { Task } from '../../../task.js';
import { type ColumnChunk, type PageHeader, type PageLocation, readOffsetIndex, readPageHeader } from '../metadata.js';
import { EndOfInput, ThriftReader } from '../thrift.js';
import { RecycledBuffer } from '../recycled-buffer.js';

const MOST_READ_AHEAD = 2 ** 21;
const LIKELY_HEADER_BYTES = 2 ** 10;
const [MOST_HEADER_BYTES, MOST_PAGE_BYTES] = [2 ** 24, 2 ** 30];

export interface StoredPage {
  readonly header: PageHeader;
  /** Where its bytes start, after the header. */
  readonly start: number;
}

export class ChunkPages {
  /** Where the next page's header is. */
  private position: number;
  private block: Uint8Array = NO_BYTES;
  private readonly buffer = new RecycledBuffer();
  private blockStart = 0;
  /** How much to read at once. It shrinks to nothing when pages are skipped, and doubles while they are not. */
  private readAhead: number;
  private index?: readonly PageLocation[] | null;

  /** @param isSparse Most pages are likely to be skipped. */
  constructor(
    private readonly file: Ranges,
    private readonly chunk: ColumnChunk,
    isSparse: boolean,
  ) {
    this.position = chunk.start;
    this.readAhead = isSparse ? 0 : MOST_READ_AHEAD;
  }

  *next(): Task<StoredPage> {
    const { position } = this;
    for (let size = LIKELY_HEADER_BYTES; ; size *= 16) {
      // Old writers' chunks end later than they say.
      const limit = size === LIKELY_HEADER_BYTES && position < this.chunk.end ? this.chunk.end : this.file.size;
      const end = Math.min(limit, position + size);
      if (!this.holds(position, end)) yield* this.load(position, end);
      const reader = new ThriftReader(this.block, position - this.blockStart);
      try {
        const header = readPageHeader(reader);
        if (header.size > MOST_PAGE_BYTES) throw new RangeError("a page's size is wrong");
        const start = this.blockStart + reader.at;
        this.position = start + header.storedSize;
        return { header, start };
      } catch (error) {
        if (!(error instanceof EndOfInput) || size > MOST_HEADER_BYTES) throw error;
      }
    }
  }

  /** They are valid until the next page is reached. */
  *bytesOf(page: StoredPage): Task<Uint8Array> {
    yield* this.load(page.start, page.start + page.header.storedSize);
    return this.heldBytesOf(page) as Uint8Array;
  }

  /** The same, if they have been read already. */
  heldBytesOf({ header, start }: StoredPage): Uint8Array | undefined {
    if (!this.holds(start, start + header.storedSize)) return undefined;
    const bytes = this.block.subarray(start - this.blockStart, start - this.blockStart + header.storedSize);
    if (header.checksum !== undefined && (crc32(bytes) | 0) !== header.checksum)
      throw new RangeError("a page's checksum is wrong");
    return bytes;
  }

  /** The offset index, if there is one. */
  *locations(): Task<readonly PageLocation[] | undefined> {
    const { offsetIndex } = this.chunk;
    if (offsetIndex && this.index === undefined)
      this.index = readOffsetIndex(yield* this.file.read(...offsetIndex)) ?? null;
    return this.index ?? undefined;
  }

  jumpTo({ start, end }: PageLocation): void {
    if (start === this.position) return;
    this.position = start;
    this.readAhead = end - start;
  }

  close(): void {
    this.buffer.release();
  }

  private holds(start: number, end: number): boolean {
    return start >= this.blockStart && end <= this.blockStart + this.block.length;
  }

  /** Makes the block hold the bytes from `start` to `end`, or further. */
  private *load(start: number, end: number): Task<void> {
    if (this.holds(start, end)) return;
    const last = Math.min(this.chunk.end, this.file.size);
    const ahead = Math.max(start + this.readAhead, end + LIKELY_HEADER_BYTES);
    const stop = Math.max(end, ahead + this.readAhead >= last ? last : ahead);
    if (stop > this.file.size) throw new RangeError('a page ends after the file');
    this.block = yield* this.file.read(start, stop, this.buffer.take(Math.max(0, stop - start)));
    this.blockStart = start;
    this.readAhead = Math.min(MOST_READ_AHEAD, 2 * this.block.length);
    if (!this.holds(start, end)) throw new RangeError('a page ends after the file');
  }
}
