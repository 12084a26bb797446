import { withRoom } from '../../vector/grow.js';
import { ABSENT, lookUp, mix, rehashed } from './coder.js';

const MOST_DIRECT_BITS = 20;
const ROWS_FETCHED_AHEAD = 256;

/**
 * Numbers the distinct rows of several columns of codes. While a row's codes fit in a few bits, they index a table
 * directly. After that it is open addressing.
 */
export class TupleCoder {
  size = 0;
  /** The codes of each tuple, one tuple after another. */
  private tuples = new Int32Array(0);
  /** The bits that each column takes in an index of `table`, or `null` once `table` is hashed. */
  private bits: readonly number[] | null = [];
  /** A tuple's number plus 1, or 0. When hashed, each is followed by the tuple's hash. */
  private table = new Int32Array(0);
  /** Each row's index in `table`, or its hash. */
  private places = new Int32Array(0);

  constructor(private readonly width: number) {}

  get bufferBytes(): number {
    return this.tuples.byteLength + this.table.byteLength;
  }

  /** Makes room for `rows` new tuples, whose columns have `sizes` different codes. */
  reserve(rows: number, sizes: readonly number[]): void {
    const before = this.bits;
    const bits = sizes.map((size) => 32 - Math.clz32(size));
    const total = bits.reduce((sum, count) => sum + count);
    this.tuples = withRoom(this.tuples, (this.size + rows) * this.width);
    if (before && total <= MOST_DIRECT_BITS) {
      if (bits.some((count, column) => count !== before[column])) this.reindex(bits, total);
    } else if (before || (this.size + rows) * 4 > this.table.length) this.rehash(this.size + rows);
  }

  /** As a `Coder` does. A code in `columns` may be `ABSENT`. */
  encode(columns: readonly Int32Array[], ids: Int32Array, adds: boolean): void {
    const places = (this.places = withRoom(this.places, ids.length)).subarray(0, ids.length);
    const { bits } = this;
    if (bits) {
      for (let column = 1; column < columns.length; column++) {
        appendBits(column === 1 ? columns[0] : places, columns[column], bits[column], places);
      }
      this.encodeDirect(columns, places, ids, adds);
    } else {
      places.fill(0);
      for (const codes of columns) appendHash(places, codes);
      this.encodeHashed(columns, places, ids, adds);
    }
  }

  private encodeDirect(columns: readonly Int32Array[], slots: Int32Array, ids: Int32Array, adds: boolean): void {
    const { table } = this;
    for (let row = 0; (row = lookUp(slots, table, 0, ids, row)) < ids.length; row++) {
      ids[row] = adds ? (table[slots[row]] = this.append(columns, row)) - 1 : ABSENT;
    }
  }

  private encodeHashed(columns: readonly Int32Array[], hashes: Int32Array, ids: Int32Array, adds: boolean): void {
    const { table } = this;
    const mask = table.length - 1;
    for (let row = 0; row < ids.length; row++) {
      if (row % ROWS_FETCHED_AHEAD === 0) {
        // With no branch between them these loads overlap, and bring the slots into the cache for the probes below.
        const end = Math.min(row + ROWS_FETCHED_AHEAD, ids.length);
        for (let ahead = row; ahead < end; ahead++) ids[ahead] = table[(hashes[ahead] << 1) & mask];
      }
      const hash = hashes[row];
      let slot = (hash << 1) & mask;
      while (table[slot] !== 0 && !(table[slot + 1] === hash && this.holds(table[slot] - 1, columns, row))) {
        slot = (slot + 2) & mask;
      }
      if (adds && table[slot] === 0) {
        table[slot] = this.append(columns, row);
        table[slot + 1] = hash;
      }
      ids[row] = table[slot] - 1;
    }
  }

  private holds(id: number, columns: readonly Int32Array[], row: number): boolean {
    const { tuples, width } = this;
    for (let column = 0; column < width; column++)
      if (tuples[id * width + column] !== columns[column][row]) return false;
    return true;
  }

  private append(columns: readonly Int32Array[], row: number): number {
    const { tuples, width, size } = this;
    for (let column = 0; column < width; column++) tuples[size * width + column] = columns[column][row];
    return ++this.size;
  }

  private reindex(bits: readonly number[], total: number): void {
    const { tuples, width } = this;
    this.bits = bits;
    this.table = new Int32Array(2 ** total);
    for (let id = 0; id < this.size; id++) {
      let slot = 0;
      for (let column = 0; column < width; column++) slot = (slot << bits[column]) | tuples[id * width + column];
      this.table[slot] = id + 1;
    }
  }

  private rehash(count: number): void {
    this.table = rehashed(this.bits ? this.hashedPairs() : this.table, 2 ** Math.ceil(Math.log2(count + 1)) * 8);
    this.bits = null;
  }

  private hashedPairs(): Int32Array {
    const { tuples, width } = this;
    const pairs = new Int32Array(this.size * 2);
    for (let id = 0; id < this.size; id++) {
      pairs[id * 2] = id + 1;
      for (let column = 0; column < width; column++)
        pairs[id * 2 + 1] = mix(pairs[id * 2 + 1], tuples[id * width + column]);
    }
    return pairs;
  }
}

/** An `ABSENT` code makes the slot negative for good. */
function appendBits(before: Int32Array, codes: Int32Array, bits: number, slots: Int32Array): void {
  for (let row = 0; row < slots.length; row++) slots[row] = (before[row] << bits) | codes[row];
}

function appendHash(hashes: Int32Array, codes: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) hashes[row] = mix(hashes[row], codes[row]);
}
