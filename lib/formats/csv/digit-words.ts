// Tests of digits, four bytes at a time.
import { firstBytes } from '../words.js';

function nonDigits(word: number): number {
  const values = word ^ 0x30303030;
  return ((values + 0x76767676) | values) & 0x80808080;
}

/** Whether some bytes are one to eight digits, with no zero before another. */
export function isSmallInteger(view: DataView, start: number, length: number): boolean {
  const word = view.getInt32(start, true);
  if ((word & 0xff) === 0x30) return length === 1;
  if (length <= 4) return firstBytes(nonDigits(word), length) === 0;
  return length <= 8 && (nonDigits(word) | nonDigits(view.getInt32(start + length - 4, true))) === 0;
}

/** As `isSmallInteger`, but that one point may stand between the digits. Eight bytes must be there to read. */
export function isSmallDecimal(view: DataView, start: number, length: number): boolean {
  if (length > 8) return false;
  const word = view.getInt32(start, true);
  // A bit for each byte that is no digit, gathered by a multiplication.
  const spread = (nonDigits(word) >>> 7) | (nonDigits(view.getInt32(start + 4, true)) >>> 3);
  const marks = (Math.imul(spread, 0x01020408) >>> 24) & ((1 << length) - 1);
  const point = marks === 0 ? length : 31 - Math.clz32(marks);
  if ((word & 0xff) === 0x30 && point !== 1) return false;
  return (
    marks === 0 || (marks === 1 << point && point > 0 && point < length - 1 && view.getUint8(start + point) === 0x2e)
  );
}

/** Where the digits that start at `from` stop, at `end` at the latest. */
export function digitsEnd(view: DataView, from: number, end: number): number {
  for (let at = from; at < end; at = (at + 4) | 0) {
    const found = nonDigits(view.getInt32(at, true));
    if (found !== 0) return Math.min(end, (at + ((31 - Math.clz32(found & -found)) >> 3)) | 0);
  }
  return end;
}
