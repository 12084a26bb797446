import type { Value } from '../../values/value.js';
import type { Vector } from '../../vector/vector.js';
import { ABSENT, type Coder, lookUp, mix } from './coder.js';

const SMALLEST_RANGE = 256;
/** The direct table may have this many slots for each row seen, up to `ROOMY_RANGE`, and 8 for each beyond that. */
const SLOTS_PER_ROW = 256;
const ROOMY_RANGE = 2 ** 23;
const WIDEST_RANGE = 2 ** 28;
const RARE_ENTRY_BYTES = 96;

const double = new Float64Array(1);
const halves = new Int32Array(double.buffer);

function hashOf(value: number): number {
  double[0] = value + 0;
  return mix(mix(0, halves[0]), halves[1]);
}

/** Codes numbers and booleans: by direct indexing while they are integers in a modest range, and then by hashing. */
export class NumberCoder implements Coder {
  size = 0;
  private rows = 0;
  /** The code plus 1 of each integer from `base` on, or 0. Empty once `slots` is in use. */
  private direct = new Int32Array(0);
  private base = 0;
  /** Open addressing, with pairs of a value and its code plus 1. */
  private slots: Float64Array | null = null;
  /** NULL, NaN and bigints. */
  private readonly rare = new Map<Value, number>();

  get bufferBytes(): number {
    return this.direct.byteLength + (this.slots?.byteLength ?? 0);
  }

  get heapBytes(): number {
    return this.rare.size * RARE_ENTRY_BYTES;
  }

  encode(vector: Vector, codes: Int32Array, adds: boolean): Int32Array {
    const { layout, values, nulls } = vector;
    this.rows += values.length;
    if (layout === 'boxed') return this.encodeBoxed(values, codes, adds);
    for (let row = 0; row < values.length; row++) {
      if (this.slots) row = this.encodeHashed(this.slots, values, nulls, codes, row, adds);
      else if (layout === 'int32' && nulls === null) row = lookUp(values, this.direct, this.base, codes, row);
      else row = this.encodeDirect(values, nulls, codes, row, adds);
      if (row < values.length) codes[row] = this.codeOf(values[row], adds);
    }
    return codes;
  }

  /** Encodes rows from `start`, and gives the first one for which the table must grow. */
  private encodeDirect(
    values: ArrayLike<number>,
    nulls: Uint8Array | null,
    codes: Int32Array,
    start: number,
    adds: boolean,
  ): number {
    const { direct, base } = this;
    for (let row = start; row < values.length; row++) {
      const value = values[row];
      const slot = ((value | 0) - base) >>> 0;
      if (nulls !== null && nulls[row] === 1) codes[row] = this.codeOfRare(null, adds);
      else if ((value | 0) === value && slot < direct.length) {
        if (direct[slot] === 0 && adds) direct[slot] = ++this.size;
        codes[row] = direct[slot] - 1;
      } else if (adds || value !== value) return row;
      else codes[row] = ABSENT;
    }
    return values.length;
  }

  /** Like `encodeDirect`. */
  private encodeHashed(
    slots: Float64Array,
    values: ArrayLike<number>,
    nulls: Uint8Array | null,
    codes: Int32Array,
    start: number,
    adds: boolean,
  ): number {
    for (let row = start; row < values.length; row++) {
      const value = values[row];
      if (nulls !== null && nulls[row] === 1) codes[row] = this.codeOfRare(null, adds);
      else if (value !== value || (adds && isCrowded(slots, this.size))) return row;
      else codes[row] = this.codeInSlots(slots, value, adds);
    }
    return values.length;
  }

  private encodeBoxed(values: readonly Value[], codes: Int32Array, adds: boolean): Int32Array {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      const isRare = value === null || typeof value === 'bigint';
      codes[row] = isRare ? this.codeOfRare(value, adds) : this.codeOf(Number(value), adds);
    }
    return codes;
  }

  private codeOf(value: number, adds: boolean): number {
    if (value !== value) return this.codeOfRare(value, adds);
    if (adds && (this.slots ? isCrowded(this.slots, this.size) : !this.isDirect(value) && !this.widen(value))) {
      this.rehash();
    }
    if (this.slots) return this.codeInSlots(this.slots, value, adds);
    if (!this.isDirect(value)) return ABSENT;
    const slot = value - this.base;
    if (this.direct[slot] === 0 && adds) this.direct[slot] = ++this.size;
    return this.direct[slot] - 1;
  }

  private codeInSlots(slots: Float64Array, value: number, adds: boolean): number {
    const slot = slotOf(slots, value);
    if (slots[slot + 1] === 0 && adds) {
      slots[slot] = value;
      slots[slot + 1] = ++this.size;
    }
    return slots[slot + 1] - 1;
  }

  private codeOfRare(value: Value, adds: boolean): number {
    let code = this.rare.get(value);
    if (code === undefined && adds) this.rare.set(value, (code = this.size++));
    return code ?? ABSENT;
  }

  private isDirect(value: number): boolean {
    return (value | 0) === value && value >= this.base && value < this.base + this.direct.length;
  }

  /** Stretches the direct table over `value`, if it then stays small enough. */
  private widen(value: number): boolean {
    const { direct, rows } = this;
    const base = direct.length > 0 ? this.base : value;
    const needed = Math.max(base + direct.length, value + 1) - Math.min(base, value);
    const length = Math.max(needed, direct.length * 2, SMALLEST_RANGE);
    const allowed = Math.min(Math.max(Math.min(rows * SLOTS_PER_ROW, ROOMY_RANGE), rows * 8), WIDEST_RANGE);
    const start = value < base ? base + direct.length - length : base;
    if ((value | 0) !== value || length > allowed || start < -(2 ** 31) || start + length > 2 ** 31) return false;
    this.direct = new Int32Array(length);
    this.direct.set(direct, base - start);
    this.base = start | 0;
    return true;
  }

  private rehash(): void {
    const { direct, base, slots: old } = this;
    const slots = new Float64Array(2 ** Math.ceil(Math.log2(this.size + 8)) * 8);
    const put = (value: number, code: number): void => {
      if (code === 0) return;
      const slot = slotOf(slots, value);
      slots[slot] = value;
      slots[slot + 1] = code;
    };
    for (let slot = 0; slot < direct.length; slot++) put(base + slot, direct[slot]);
    for (let slot = 0; old && slot < old.length; slot += 2) put(old[slot], old[slot + 1]);
    this.direct = new Int32Array(0);
    this.slots = slots;
  }
}

function isCrowded(slots: Float64Array, size: number): boolean {
  return (size + 8) * 4 >= slots.length;
}

/** The pair that holds `value`, or the empty one where it belongs. */
function slotOf(slots: Float64Array, value: number): number {
  const mask = slots.length - 1;
  let slot = (hashOf(value) << 1) & mask;
  while (slots[slot + 1] !== 0 && slots[slot] !== value) slot = (slot + 2) & mask;
  return slot;
}
