import type { Arena } from '../../vector/arena.js';
import { allRows } from '../../vector/take.js';
import { ABSENT, translate } from './coder.js';
import { PairCoder } from './pair-coder.js';

const MOST_DIRECT_BITS = 18;
const WORD_BITS = 32;

/** Where a column's codes stand in a word. Only `ABSENT` fills it with ones, so such a word is never found. */
interface Field {
  readonly column: number;
  readonly bits: number;
}

const bitsFor = (size: number): number => 32 - Math.clz32(size);
const totalOf = (fields: readonly Field[]): number => fields.reduce((sum, { bits }) => sum + bits, 0);

/** One word if it is small enough to index a table, and otherwise two or more, whose spare bits leave room to grow. */
function wordsFor(sizes: readonly number[]): Field[][] {
  const fields = sizes.map((size, column) => ({ column, bits: bitsFor(size) }));
  if (totalOf(fields) <= MOST_DIRECT_BITS) return [fields];
  const words: Field[][] = [[]];
  for (const field of fields) {
    const word = words[words.length - 1];
    const isFull = totalOf(word) + field.bits > WORD_BITS;
    // A pair coder needs a second word.
    const wouldBeOnly = words.length === 1 && field === fields.at(-1);
    if (isFull || wouldBeOnly) words.push([field]);
    else word.push(field);
  }
  return words.map(withSpareBits);
}

function withSpareBits(word: readonly Field[]): Field[] {
  const spare = Math.floor((WORD_BITS - totalOf(word)) / word.length);
  return word.map(({ column, bits }) => ({ column, bits: Math.min(bits + spare, WORD_BITS - 1) }));
}

/** Numbers the distinct rows of several columns of codes, which it packs into as few words as will hold them. */
export class TupleCoder {
  size = 0;
  private words: readonly (readonly Field[])[] = [];
  /** With one word: its tuple's number plus 1, or 0. */
  private direct: Int32Array = new Int32Array(0);
  /** With more: the coder of the first two, then that of their code and the third, and so on. */
  private chain: readonly PairCoder[] = [];
  /** Room for the two words of a batch that a pair coder is given. */
  private firsts: Int32Array = new Int32Array(0);
  private seconds: Int32Array = new Int32Array(0);

  constructor(private readonly arena: Arena) {}

  get bufferBytes(): number {
    return this.chain.reduce((sum, coder) => sum + coder.bufferBytes, this.direct.byteLength);
  }

  expect(size: number): void {
    this.chain.at(-1)?.expect(size);
  }

  /** Makes room for columns that have `sizes` different codes. If it has to, it makes room for the `expected`. */
  reserve(sizes: readonly number[], expected: readonly number[]): void {
    const fields = this.words.flat();
    if (fields.length > 0 && fields.every(({ column, bits }) => bitsFor(sizes[column]) <= bits)) return;
    // The fields widen, so the tuples so far are packed and numbered again.
    const known = this.knownTuples();
    const ids = new Int32Array(this.size);
    this.words = wordsFor(expected);
    this.chain = this.words.slice(1).map(() => new PairCoder(this.arena));
    this.arena.free(this.direct);
    this.direct = this.arena.ints(this.words.length === 1 ? 2 ** totalOf(this.words[0]) : 0).fill(0);
    this.size = 0;
    if (ids.length > 0) this.encode(known, ids, true);
  }

  /** As a `Coder` does. A code in `columns` may be `ABSENT`. */
  encode(columns: readonly Int32Array[], ids: Int32Array, adds: boolean): void {
    const { words, chain } = this;
    this.firsts = this.arena.grown(this.firsts, ids.length);
    this.seconds = this.arena.grown(this.seconds, ids.length);
    const firsts = this.firsts.subarray(0, ids.length);
    const seconds = this.seconds.subarray(0, ids.length);
    if (chain.length === 0 && adds) return this.addDirect(columns, firsts, ids);
    let leading = pack(words[0], columns, firsts);
    if (chain.length === 0) return void translate(leading, this.direct, 0, 1, ids);
    for (const [link, coder] of chain.entries()) {
      if (link > 0) {
        firsts.set(ids);
        leading = firsts;
      }
      coder.encode(leading, pack(words[link + 1], columns, seconds), ids, adds);
      this.size = coder.size;
    }
  }

  /** The last column is packed as the table is read. */
  private addDirect(columns: readonly Int32Array[], spare: Int32Array, ids: Int32Array): void {
    const [fields] = this.words;
    const { column, bits } = fields[fields.length - 1];
    const leading = pack(fields.slice(0, -1), columns, spare);
    if (lookUpPacked(leading, columns[column], bits, this.direct, ids))
      this.size = addPacked(leading, columns[column], bits, this.direct, ids, this.size);
  }

  /** The columns of the tuples so far, in the order of their numbers. */
  private knownTuples(): Int32Array[] {
    const { direct } = this;
    const packed: Int32Array[] = [];
    let codes = allRows(this.size);
    if (this.size > 0) invert(direct, codes);
    for (const coder of this.chain.toReversed()) {
      packed.unshift(coder.wordsOf(codes, 1));
      codes = coder.wordsOf(codes, 0);
    }
    packed.unshift(codes);
    return this.words.flatMap((fields, word) => unpack(fields, packed[word]));
  }
}

/** Tells whether any tuple is new. */
function lookUpPacked(
  leading: Int32Array,
  last: Int32Array,
  bits: number,
  direct: Int32Array,
  ids: Int32Array,
): boolean {
  let signs = 0;
  // @unrolled 8
  for (let row = 0; row < ids.length; row++) signs |= ids[row] = (direct[(leading[row] << bits) | last[row]] - 1) | 0;
  return signs < 0;
}

/** Numbers the new tuples from `size` on, and tells how many there are then. */
function addPacked(
  leading: Int32Array,
  last: Int32Array,
  bits: number,
  direct: Int32Array,
  ids: Int32Array,
  size: number,
): number {
  // @unrolled
  for (let row = 0; row < ids.length; row++)
    if (ids[row] === ABSENT) ids[row] = (direct[(leading[row] << bits) | last[row]] ||= ++size) - 1;
  return size;
}

function invert(direct: Int32Array, slots: Int32Array): void {
  for (let slot = 0; slot < direct.length; slot++) if (direct[slot] > 0) slots[direct[slot] - 1] = slot;
}

function unpack(fields: readonly Field[], words: Int32Array): Int32Array[] {
  return fields.map(({ bits }, at) => {
    const shift = totalOf(fields.slice(at + 1));
    const mask = ~(-1 << bits);
    return words.map((word) => (word >> shift) & mask);
  });
}

/** Gives one word of each row, in `into` unless it is a lone column. */
function pack([first, ...others]: readonly Field[], columns: readonly Int32Array[], into: Int32Array): Int32Array {
  let packed = columns[first.column];
  for (const { column, bits } of others) packed = appendBits(packed, columns[column], bits, into);
  return packed;
}

function appendBits(before: Int32Array, codes: Int32Array, bits: number, into: Int32Array): Int32Array {
  // @unrolled
  for (let row = 0; row < into.length; row++) into[row] = (before[row] << bits) | codes[row];
  return into;
}
