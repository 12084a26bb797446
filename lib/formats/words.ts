// Tests of bytes, four at a time. A test of a word sets the top bit of the first byte that passes, and may mark later
// ones wrongly. The `| 0` in the loops over bytes saves V8 a check for overflow.

/** The spare bytes that must follow what is searched. */
export const WORD_SIZE = 4;

/** A word of four such bytes. */
export const repeated = (byte: number): number => Math.imul(byte, 0x01010101);

/** Keeps the first `count` bytes of a word, from 1 to 4. */
export const firstBytes = (word: number, count: number): number => word & ~(-256 << (8 * count - 8));

/** The first byte that is the one in `marks`, or no greater than CR. There must be one. */
export function nextMark(view: DataView, from: number, marks: number): number {
  for (let at = from; ; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const other = word ^ marks;
    const found = (((other - 0x01010101) & ~other) | ((word - 0x0e0e0e0e) & ~word)) & 0x80808080;
    if (found !== 0) return (at + ((31 - Math.clz32(found & -found)) >> 3)) | 0;
  }
}

/** As `nextMark`, for either of two ASCII bytes. */
export function nextOfMarks(view: DataView, from: number, marks: number, others: number): number {
  for (let at = from; ; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const found =
      (((word ^ marks) - 0x01010101) | ((word ^ others) - 0x01010101) | (word - 0x0e0e0e0e)) & ~word & 0x80808080;
    if (found !== 0) return (at + ((31 - Math.clz32(found & -found)) >> 3)) | 0;
  }
}

/** The first LF or CR. There must be one, with two words to read from there. */
export function nextLineBreak(view: DataView, from: number): number {
  for (let at = from; ; at = (at + 1) | 0) {
    // Two words at a time are tested for the bytes from 8 to 15, the tab aside.
    for (; ; at = (at + 8) | 0) {
      const low = view.getInt32(at, true) ^ 0x09090909;
      const high = view.getInt32((at + 4) | 0, true) ^ 0x09090909;
      if (((lineBreaks(low) | lineBreaks(high)) & 0x80808080) !== 0) break;
    }
    while (view.getUint8(at) > 0x0f || view.getUint8(at) === 0x09) at = (at + 1) | 0;
    if (view.getUint8(at) === 0x0a || view.getUint8(at) === 0x0d) return at;
  }
}

/** Marks the bytes from 1 to 7, which is what LF and CR are once a tab is made 0. */
const lineBreaks = (word: number): number =>
  (0x87878787 - (word & 0x7f7f7f7f)) & ((word & 0x7f7f7f7f) + 0x7f7f7f7f) & ~word;

/**
 * Passes over the text of a quoted cell in which quotes are doubled, from a place that is not inside a pair. It gives
 * such a place near the closing quote, or near the first byte that is no greater than CR.
 */
export function skipDoubledQuotes(view: DataView, from: number, quotes: number): number {
  for (let at = from, isOpen = 0; ; at = (at + 4) | 0) {
    const word = view.getInt32(at, true);
    const other = word ^ quotes;
    const marks = (~(((other & 0x7f7f7f7f) + 0x7f7f7f7f) | other) & 0x80808080) >>> 7;
    // Each byte's lowest bit tells whether the quotes up to it are odd in number. A byte after an odd one is outside.
    const odd = Math.imul(marks + isOpen, 0x01010101) & 0x01010101;
    if (((odd & ~marks) | ((word - 0x0e0e0e0e) & ~word & 0x80808080)) !== 0) return (at - isOpen) | 0;
    isOpen = odd >>> 24;
  }
}

/** How many of a word's bytes come before the one in `marks`: four if it is not there. */
export function bytesBefore(word: number, marks: number): number {
  const other = word ^ marks;
  const found = (other - 0x01010101) & ~other & 0x80808080;
  return found === 0 ? WORD_SIZE : (31 - Math.clz32(found & -found)) >> 3;
}
