// Normalised keys: rows sort as their sequences of 32-bit digits do.
import { compareDoubles } from '../../values/ordering.js';
import { batchInts } from '../../vector/region.js';
import type { Scatter } from '../../vector/scatter.js';

const SIGN = 1 << 31;

export interface NormalizedKey {
  /** The first digit of every row, if that is at hand. */
  readonly leading?: IntegerKey;
  /** Writes digit number `depth` of `rows[start..end]` to the same slots of `into`. False if none has that many. */
  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean;
  compare(left: number, right: number): number;
  /** The key of the same rows, rearranged. */
  scattered(scatter: Scatter): NormalizedKey;
}

/** One digit for each row. */
export class IntegerKey implements NormalizedKey {
  /** @param flip -1 to sort downward, else 0. */
  constructor(
    readonly digits: Int32Array,
    readonly flip: number,
  ) {}

  get leading(): this {
    return this;
  }

  scattered(scatter: Scatter): IntegerKey {
    return new IntegerKey(scatter.array(this.digits), this.flip);
  }

  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean {
    if (depth > 0) return false;
    const { digits, flip } = this;
    let index = start;
    for (; ((end - index) & 3) !== 0; index++) into[index] = digits[rows[index]] ^ flip;
    for (; index < end; index += 4) {
      const a = digits[rows[index]];
      const b = digits[rows[index + 1]];
      const c = digits[rows[index + 2]];
      into[index + 3] = digits[rows[index + 3]] ^ flip;
      into[index] = a ^ flip;
      into[index + 1] = b ^ flip;
      into[index + 2] = c ^ flip;
    }
    return true;
  }

  compare(left: number, right: number): number {
    const a = this.digits[left] ^ this.flip;
    const b = this.digits[right] ^ this.flip;
    return a < b ? -1 : a > b ? 1 : 0;
  }
}

const bits = new DataView(new ArrayBuffer(8));

/** Half of a double's bits, changed so that they sort as Spark sorts doubles: -0.0 with 0.0, and NaN last. */
function wordOf(value: number, isHigh: boolean): number {
  if (value !== value) return ~SIGN;
  bits.setFloat64(0, value + 0, true);
  const high = bits.getInt32(4, true);
  return isHigh ? high ^ ((high >> 31) & ~SIGN) : bits.getInt32(0, true) ^ (high >> 31) ^ SIGN;
}

/** Widens the two `bounds` to take in the finite values. */
function widen(bounds: Float64Array, values: Float64Array): void {
  // @unrolled
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < bounds[0] && value > -Infinity) bounds[0] = value;
    if (value > bounds[1] && value < Infinity) bounds[1] = value;
  }
}

/** Each value's place between the least and the greatest, which spreads most data evenly and leaves few ties. */
export function placesOf(values: Float64Array): Int32Array {
  const bounds = Float64Array.of(Infinity, -Infinity);
  widen(bounds, values);
  const [least, greatest] = bounds;
  const scale = 2 ** 30 / (greatest - least);
  return scaled(values, least < Infinity ? least : 0, scale > 0 && scale < Infinity ? scale : 1);
}

function scaled(values: Float64Array, least: number, scale: number): Int32Array {
  const places = batchInts(values.length);
  // @unrolled
  for (let row = 0; row < values.length; row++) {
    const place = (values[row] - least) * scale;
    places[row] = place <= 0x40000000 ? (place >= 0 ? place | 0 : -1) : 0x40000001;
  }
  return places;
}

/** The first digit is the value's place, and the two halves of its bits follow. */
export class DoubleKey implements NormalizedKey {
  constructor(
    readonly leading: IntegerKey,
    readonly values: Float64Array,
  ) {}

  scattered(scatter: Scatter): NormalizedKey {
    return new DoubleKey(this.leading.scattered(scatter), scatter.array(this.values));
  }

  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean {
    const { values, leading } = this;
    if (depth === 0) return leading.load(0, rows, start, end, into);
    if (depth > 2) return false;
    for (let at = start; at < end; at++) into[at] = wordOf(values[rows[at]], depth === 1) ^ leading.flip;
    return true;
  }

  compare(left: number, right: number): number {
    const { values, leading } = this;
    const order = compareDoubles(values[left], values[right]);
    return leading.compare(left, right) || (leading.flip ? 0 - order : order);
  }
}

/** Compares two rows by the keys from `first` on. */
export function compareRows(keys: readonly NormalizedKey[], left: number, right: number, first = 0): number {
  for (let index = first; index < keys.length; index++) {
    const order = keys[index].compare(left, right);
    if (order !== 0) return order;
  }
  return 0;
}
