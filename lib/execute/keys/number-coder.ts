import type { Value } from '../../values/value.js';
import type { Arena } from '../../vector/arena.js';
import { asInts, greatestOf, leastOf, overrideNulls } from '../../vector/integers.js';
import { nullsOf } from '../../vector/take.js';
import { type Vector, valueAt } from '../../vector/vector.js';
import { storeWords } from '../../vector/words.js';
import { ABSENT, type Coder, translate } from './coder.js';
import { splitIntoWords, storeDouble } from './key-words.js';
import { PairCoder } from './pair-coder.js';

const SMALLEST_RANGE = 256;
/** The direct table may have this many slots for each row seen, up to `ROOMY_RANGE`, and 8 for each beyond that. */
const SLOTS_PER_ROW = 64;
const ROOMY_RANGE = 2 ** 23;
const WIDEST_RANGE = 2 ** 28;
const ESCAPED_ENTRY_BYTES = 96;

/** The high word of what has no words of its own: NULL, a decimal past 64 bits, and a number that has this high word. */
const ESCAPE = 0x7ff80001;
const NULL_LOW = 0;

/** Codes numbers and booleans: by direct indexing while they are integers in a modest range, and then by hashing. */
export class NumberCoder implements Coder {
  private directSize = 0;
  private rows = 0;
  /** The code plus 1 of each integer from `base` on, or 0. The last slot stays 0. */
  private direct: Int32Array = new Int32Array(1);
  private base = 0;
  private nullCode = ABSENT;
  /** Once it is there, it has all the codes. */
  private hashed?: PairCoder;
  /** The low word of each escaped number. */
  private readonly escaped = new Map<Value, number>();
  private lows: Int32Array = new Int32Array(0);
  private highs: Int32Array = new Int32Array(0);

  constructor(
    private readonly floating: boolean,
    private readonly arena: Arena,
  ) {}

  get size(): number {
    return this.hashed?.size ?? this.directSize;
  }

  get bufferBytes(): number {
    return this.direct.byteLength + (this.hashed?.bufferBytes ?? 0);
  }

  get heapBytes(): number {
    return this.escaped.size * ESCAPED_ENTRY_BYTES;
  }

  expect(size: number): void {
    this.hashed?.expect(size);
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array {
    const { length } = vector.values;
    this.rows += length;
    this.lows = this.arena.grown(this.lows, length);
    const ints = this.hashed ? undefined : asInts(vector, this.lows.subarray(0, length));
    if (ints && this.encodeDirect(ints.values, ints.nulls, codes, adds)) return codes;
    this.hashed ??= this.toHashed();
    this.highs = this.arena.grown(this.highs, length);
    this.loadWords(vector, adds);
    this.hashed.encode(this.lows, this.highs, codes.subarray(0, length), adds);
    return codes;
  }

  /** Gives up, with false, at a value that is too far from the others. */
  private encodeDirect(values: Int32Array, nulls: Uint8Array | null, codes: Int32Array, adds: boolean): boolean {
    const hasNew = translate(values, this.direct, this.base, 1, codes);
    if (!(nulls ? overrideNulls(codes, nulls, this.nullCode) : hasNew) || !adds) return true;
    if (this.addWithinRange(values, nulls, codes)) return true;
    return (
      this.widen(nulls ? values.filter((_, row) => nulls[row] === 0) : values) &&
      this.addWithinRange(values, nulls, codes)
    );
  }

  /** Codes the rows that are still `ABSENT`. Stops, with false, at one for which the table must grow. */
  private addWithinRange(values: Int32Array, nulls: Uint8Array | null, codes: Int32Array): boolean {
    const { direct, base } = this;
    for (let row = 0; row < values.length; row++) {
      if (codes[row] !== ABSENT) continue;
      const slot = (values[row] - base) >>> 0;
      if (nulls !== null && nulls[row] === 1) {
        if (this.nullCode === ABSENT) this.nullCode = this.directSize++;
        codes[row] = this.nullCode;
      } else if (slot < direct.length - 1) codes[row] = (direct[slot] ||= ++this.directSize) - 1;
      else return false;
    }
    return true;
  }

  /** Stretches the direct table over some values, if it then stays small enough. */
  private widen(values: Int32Array): boolean {
    const { rows } = this;
    const [least, greatest] = [leastOf(values, 0, values.length), greatestOf(values, 0, values.length)];
    const used = this.direct.subarray(0, -1);
    const base = used.length > 0 ? this.base : least;
    const end = Math.max(base + used.length, greatest + 1);
    const length = Math.max(end - Math.min(base, least), used.length * 2, SMALLEST_RANGE);
    const allowed = Math.min(Math.max(Math.min(rows * SLOTS_PER_ROW, ROOMY_RANGE), rows * 8), WIDEST_RANGE);
    const start = least < base ? end - length : base;
    if (length > allowed || start < -(2 ** 31) || start + length > 2 ** 31) return false;
    this.direct = this.arena.ints(length + 1).fill(0);
    this.direct.set(used, base - start);
    this.arena.free(used);
    this.base = start | 0;
    return true;
  }

  private toHashed(): PairCoder {
    const { direct, base, directSize: size } = this;
    const [lows, highs] = [new Int32Array(size).fill(NULL_LOW), new Int32Array(size).fill(ESCAPE)];
    const store = this.floating ? storeDouble : storeWords;
    for (let slot = 0; slot < direct.length; slot++)
      if (direct[slot] > 0) store(base + slot, lows, highs, direct[slot] - 1);
    const hashed = new PairCoder(this.arena);
    hashed.encode(lows, highs, new Int32Array(size), true);
    this.arena.free(direct);
    this.direct = new Int32Array(0);
    return hashed;
  }

  private loadWords(vector: Vector, adds: boolean): void {
    const { lows, escaped } = this;
    const highs = this.highs.subarray(0, vector.values.length);
    for (const row of splitIntoWords(vector, this.floating, lows, highs)) highs[row] = ESCAPE;
    for (let row = highs.indexOf(ESCAPE); row >= 0; row = highs.indexOf(ESCAPE, row + 1)) {
      const value = valueAt(vector, row);
      if (adds && !escaped.has(value)) escaped.set(value, escaped.size + 1);
      lows[row] = escaped.get(value) ?? ABSENT;
    }
    const nulls = nullsOf([vector]);
    if (nulls) overrideNulls(highs, nulls, ESCAPE);
  }
}
