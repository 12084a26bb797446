// A sort key, normalised: rows sort as their 32-bit digits do.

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
    const mask = this.flip ^ (1 << 31);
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
