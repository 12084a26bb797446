import { sameBytes, viewOf } from '../../bytes.js';
// Searches in bytes, four at a time.

/** Sets the top bit of each byte that is zero. */
function zeroBytes(word: number): number {
  return ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word) & 0x80808080;
}

/** Has a top bit of some byte set if a byte is zero. */
function borrows(word: number): number {
  return ((word - 0x01010101) | 0) & ~word;
}

/** The index of the first byte that has its top bit set. */
function firstMarked(marks: number): number {
  return (31 - Math.clz32(marks & ((0 - marks) | 0))) >> 3;
}

/** The first place of a byte from `from` on, or `end`. It is for long stretches. */
export function findByte(view: DataView, from: number, end: number, byte: number): number {
  const bytes = Math.imul(byte, 0x01010101);
  let at = from;
  for (const last = (end - 16) | 0; at <= last; at = (at + 16) | 0) {
    const a = view.getInt32(at, true) ^ bytes;
    const b = view.getInt32((at + 4) | 0, true) ^ bytes;
    const c = view.getInt32((at + 8) | 0, true) ^ bytes;
    const d = view.getInt32((at + 12) | 0, true) ^ bytes;
    if (((borrows(a) | borrows(b) | borrows(c) | borrows(d)) & 0x80808080) !== 0) break;
  }
  return findEither(view, at, end, byte, byte);
}

/** The first place of either byte from `from` on, or `end`. */
export function findEither(view: DataView, from: number, end: number, one: number, other: number): number {
  const ones = Math.imul(one, 0x01010101);
  const others = Math.imul(other, 0x01010101);
  let at = from;
  for (; at + 4 <= end; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const found = zeroBytes(word ^ ones) | zeroBytes(word ^ others);
    if (found !== 0) return (at + firstMarked(found)) | 0;
  }
  while (at < end && view.getUint8(at) !== one && view.getUint8(at) !== other) at++;
  return at;
}

export function countByte(view: DataView, from: number, end: number, byte: number): number {
  const bytes = Math.imul(byte, 0x01010101);
  let count = 0;
  let at = from;
  for (; at + 4 <= end; at = (at + 4) | 0)
    count = (count + (Math.imul(zeroBytes(view.getInt32(at, true) ^ bytes) >>> 7, 0x01010101) >>> 24)) | 0;
  for (; at < end; at++) if (view.getUint8(at) === byte) count++;
  return count;
}

/** Bytes to look for. Only where both the first and the last of them stand are the others compared. */
export class Needle {
  readonly length: number;
  readonly view: DataView;
  private readonly firsts: number;
  private readonly lasts: number;

  constructor(bytes: Uint8Array) {
    this.length = bytes.length;
    this.view = viewOf(bytes);
    this.firsts = Math.imul(bytes.at(0) ?? 0, 0x01010101);
    this.lasts = Math.imul(bytes.at(-1) ?? 0, 0x01010101);
  }

  /** There must be room for it. */
  isAt(view: DataView, at: number): boolean {
    return sameBytes(view, at, this.view, 0, this.length);
  }

  /** Where it first stands between `from` and `end`, or -1. */
  find(view: DataView, from: number, end: number): number {
    const { firsts, lasts, length } = this;
    const latest = (end - length) | 0;
    if (length === 0) return from <= end ? from : -1;
    if (latest - from < 3) {
      for (let at = from; at <= latest; at++) if (this.isAt(view, at)) return at;
      return -1;
    }
    const stop = (latest - 3) | 0;
    const reach = (length - 1) | 0;
    for (let next = from; next <= latest; next = (next + 4) | 0) {
      for (; ((next + 4) | 0) <= stop; next = (next + 8) | 0) {
        const after = (next + 4) | 0;
        const one = (view.getInt32(next, true) ^ firsts) | (view.getInt32((next + reach) | 0, true) ^ lasts);
        const two = (view.getInt32(after, true) ^ firsts) | (view.getInt32((after + reach) | 0, true) ^ lasts);
        if (((borrows(one) | borrows(two)) & 0x80808080) !== 0) break;
      }
      // The last word overlaps the one before.
      const at = next < stop ? next : stop;
      const differences = (view.getInt32(at, true) ^ firsts) | (view.getInt32((at + reach) | 0, true) ^ lasts);
      for (let found = zeroBytes(differences); found !== 0; found &= (found - 1) | 0)
        if (length <= 2 || this.isAt(view, at + firstMarked(found))) return (at + firstMarked(found)) | 0;
    }
    return -1;
  }
}
