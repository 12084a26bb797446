// A sort key, normalised: rows sort as their 32-bit digits do.

import { compareDoubles } from '../../values/ordering.js';

const SIGN = 1 << 31;

export interface Digits {
  /** Writes digit number `depth` of `rows[start..end]` to the same slots of `into`. False if none has that many. */
  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean;
  compare(left: number, right: number): number;
}

/** One digit for each row. */
export class SingleDigits implements Digits {
  /** @param flip -1 to sort downward, else 0. */
  constructor(
    private readonly digits: Int32Array,
    private readonly flip: number,
  ) {}

  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean {
    if (depth > 0) return false;
    const { digits, flip } = this;
    for (let index = start; index < end; index++) into[index] = digits[rows[index]] ^ flip;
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

/**
 * The first digit is the value's place between the least and the greatest, which spreads most data evenly and leaves
 * few ties. The two halves of its bits follow.
 */
export class DoubleDigits implements Digits {
  private readonly least: number;
  private readonly scale: number;

  constructor(
    private readonly values: Float64Array,
    private readonly flip: number,
  ) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (value < least && value > -Infinity) least = value;
      if (value > greatest && value < Infinity) greatest = value;
    }
    const scale = 2 ** 31 / (greatest - least);
    this.least = least < Infinity ? least : 0;
    this.scale = scale > 0 && scale < Infinity ? scale : 1;
  }

  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean {
    const { values, flip, least, scale } = this;
    if (depth === 0) {
      for (let index = start; index < end; index++) {
        const place = (values[rows[index]] - least) * scale;
        into[index] = (place < ~SIGN ? (place >= 0 ? place | 0 : -1) : ~SIGN) ^ flip;
      }
    } else if (depth <= 2) {
      for (let index = start; index < end; index++) into[index] = wordOf(values[rows[index]], depth === 1) ^ flip;
    }
    return depth <= 2;
  }

  compare(left: number, right: number): number {
    const order = compareDoubles(this.values[left], this.values[right]);
    return this.flip ? 0 - order : order;
  }
}

/** A UTF-16 unit, moved so that units sort as code points do. Past the end it is 0. */
function unitAt(text: string, index: number): number {
  if (index >= text.length) return 0;
  const unit = text.charCodeAt(index);
  return unit < 0xd800 ? unit : unit < 0xe000 ? unit + 0x2000 : unit - 0x800;
}

/** Strings in binary order, two units to a digit. Trailing NULs look like padding, so lengths must break ties. */
export class TextDigits implements Digits {
  constructor(
    private readonly texts: readonly string[],
    private readonly flip: number,
  ) {}

  load(depth: number, rows: Int32Array, start: number, end: number, into: Int32Array): boolean {
    const { texts } = this;
    const mask = this.flip ^ SIGN;
    const at = depth * 2;
    let longest = 0;
    for (let index = start; index < end; index++) {
      const text = texts[rows[index]];
      longest = Math.max(longest, text.length);
      into[index] = ((unitAt(text, at) << 16) | unitAt(text, at + 1)) ^ mask;
    }
    return longest > at;
  }

  compare(left: number, right: number): number {
    const a = this.texts[left];
    const b = this.texts[right];
    if (a === b) return 0;
    let at = 0;
    while (at < a.length && at < b.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
    const order = unitAt(a, at) - unitAt(b, at) || a.length - b.length;
    return this.flip ? -order : order;
  }
}

/** Compares two rows by the keys from `first` on. */
export function compareRows(keys: readonly Digits[], left: number, right: number, first = 0): number {
  for (let index = first; index < keys.length; index++) {
    const order = keys[index].compare(left, right);
    if (order !== 0) return order;
  }
  return 0;
}
