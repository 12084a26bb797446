// Makes JS strings of UTF-8 rows. A call of the decoder costs as much as many rows, so while rows are asked for in
// order they are decoded a window at a time, and each is a slice of the window's string.
import { copyWords, viewOf } from '../bytes.js';
import { decodeUtf8, repairText } from '../values/text/utf8.js';
import type { Utf8Vector } from './vector.js';

/** A slice keeps its whole window alive. */
const WINDOW_BYTES = 2 ** 14;
const WINDOW_ROWS = 1024;
/** Reading is in order while it skips fewer rows than this. */
const LONGEST_STEP = 4;
/** Rows with no more than so many bytes between them are decoded where they lie. */
const LONGEST_GAP = 8;
const LEAST_IN_PLACE = 32;
const NOT_ASCII = 0x80808080 | 0;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const scratch = new Uint8Array(WINDOW_BYTES + 4);
const scratchView = viewOf(scratch);

/** The UTF-16 units that valid bytes make, or -1 if they begin inside a character. */
function unitsOf(start: number, end: number): number {
  if ((scratch[start] & 0xc0) === 0x80) return -1;
  let units = end - start;
  for (let at = start; at < end; at = (at + 4) | 0) {
    const whole = scratchView.getInt32(at, true);
    const word = end - at < 4 ? whole & ~(-1 << (8 * (end - at))) : whole;
    // A byte that follows another makes no unit, and the first of four makes two.
    const following = word & ~(word << 1) & NOT_ASCII;
    const firstOfFour = word & (word << 1) & (word << 2) & (word << 3) & NOT_ASCII;
    units += (Math.imul(firstOfFour >>> 7, 0x01010101) >>> 24) - (Math.imul(following >>> 7, 0x01010101) >>> 24);
  }
  return units;
}

export class TextReader {
  private lastRow = -1;
  private last = '';
  /** How many rows have been read in order. */
  private streak = 0;
  private window = '';
  private first = 0;
  private end = 0;
  /** No window is tried before this row, once one has held invalid bytes. */
  private validFrom = 0;
  /** Until a window has not been ASCII from end to end. */
  private triesInPlace = true;
  /** Where each row of the window starts and ends in its string. */
  private readonly bounds = [0, 0];
  private readonly view: DataView;

  /** @param decodeRow For a row that is read on its own, as is any with invalid bytes. */
  constructor(
    private readonly vector: Utf8Vector,
    private readonly decodeRow = decodeUtf8,
  ) {
    this.view = viewOf(vector.bytes);
  }

  /** The empty string for a NULL. */
  at(row: number): string {
    if (row === this.lastRow) return this.last;
    this.streak = row > this.lastRow && row - this.lastRow <= LONGEST_STEP ? this.streak + 1 : 0;
    this.lastRow = row;
    if ((row < this.first || row >= this.end) && !this.slide(row)) {
      const { bytes, values, ends } = this.vector;
      return (this.last = this.decodeRow(bytes.subarray(values[row], ends[row])));
    }
    const index = 2 * (row - this.first);
    return (this.last = this.window.substring(this.bounds[index], this.bounds[index + 1]));
  }

  /** Decodes a window that starts at `first`, if that is likely to pay. */
  private slide(first: number): boolean {
    if (this.streak < LONGEST_STEP || first < this.validFrom) return false;
    const limit = Math.min(this.vector.values.length, first + Math.min(this.streak * LONGEST_STEP, WINDOW_ROWS));
    this.first = first;
    this.end = this.triesInPlace ? this.decodeInPlace(first, limit) : first;
    if (this.end === first) this.end = this.decodeCopies(first, limit);
    return this.end > first;
  }

  /** Each of these two gives the row after its window. */
  private decodeInPlace(first: number, limit: number): number {
    const { bytes, values: starts, ends } = this.vector;
    const { bounds } = this;
    const base = starts[first];
    let end = base;
    let row = first;
    for (; row < limit && (starts[row] - end) >>> 0 <= LONGEST_GAP && ends[row] - base <= WINDOW_BYTES; row++) {
      end = ends[row];
      bounds[2 * (row - first)] = starts[row] - base;
      bounds[2 * (row - first) + 1] = end - base;
    }
    if (row < limit && row - first < LEAST_IN_PLACE) return first;
    this.window = decoder.decode(bytes.subarray(base, end));
    this.triesInPlace = this.window.length === end - base && !this.window.includes('\ufffd');
    return this.triesInPlace ? row : first;
  }

  private decodeCopies(first: number, limit: number): number {
    const { values: starts, ends } = this.vector;
    const { bounds, view } = this;
    let size = 0;
    let units = 0;
    let isValid = true;
    let row = first;
    for (; row < limit && size + ends[row] - starts[row] <= WINDOW_BYTES; row++) {
      const length = ends[row] - starts[row];
      const bits = copyWords(view, starts[row], ends[row], scratchView, size);
      const own = (bits & NOT_ASCII) === 0 ? length : unitsOf(size, size + length);
      isValid &&= own >= 0;
      size += length;
      bounds[2 * (row - first)] = units;
      bounds[2 * (row - first) + 1] = units += own;
    }
    this.window = decoder.decode(scratch.subarray(0, size));
    if (isValid && this.window.length === units && !this.window.includes('\ufffd')) return row;
    this.validFrom = row;
    return first;
  }
}

/** All the rows as they leave the engine, with U+FFFD for bytes that are not UTF-8. */
export function repairedTexts(vector: Utf8Vector): (string | null)[] {
  const { nulls } = vector;
  const reader = new TextReader(vector, (bytes) => repairText(decodeUtf8(bytes)));
  const texts = new Array<string | null>(vector.values.length);
  for (let row = 0; row < texts.length; row++) {
    const text = reader.at(row);
    texts[row] = nulls !== null && nulls[row] === 1 ? null : text;
  }
  return texts;
}
