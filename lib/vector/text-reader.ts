// Makes JS strings of UTF-8 rows. A call of the decoder costs as much as many rows, so while rows are asked for in
// order they are decoded a window at a time, and each is a slice of the window's string.
import { decodeUtf8 } from '../values/text/utf8.js';
import { copyWords, viewOf } from './bytes.js';
import type { Utf8Vector } from './vector.js';

/** A slice keeps its whole window alive. */
const WINDOW_BYTES = 2 ** 14;
const WINDOW_ROWS = 1024;
/** Reading is in order while it skips fewer rows than this. */
const LONGEST_STEP = 4;
const NOT_ASCII = 0x80808080 | 0;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const scratch = new Uint8Array(WINDOW_BYTES);
const scratchView = viewOf(scratch);

/** The UTF-16 units that valid bytes make, or NaN if they begin inside a character. */
function unitsOf(start: number, end: number): number {
  let units = (scratch[start] & 0xc0) === 0x80 ? NaN : 0;
  for (let at = start; at < end; at++) units += Number((scratch[at] & 0xc0) !== 0x80) + Number(scratch[at] >= 0xf0);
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
  /** Where each row of the window starts in its string. */
  private readonly offsets = [0];

  constructor(private readonly vector: Utf8Vector) {}

  /** The empty string for a NULL. */
  at(row: number): string {
    if (row === this.lastRow) return this.last;
    this.streak = row > this.lastRow && row - this.lastRow <= LONGEST_STEP ? this.streak + 1 : 0;
    this.lastRow = row;
    if ((row < this.first || row >= this.end) && !this.slide(row)) {
      const { bytes, values, ends } = this.vector;
      return (this.last = decodeUtf8(bytes.subarray(values[row], ends[row])));
    }
    const index = row - this.first;
    return (this.last = this.window.substring(this.offsets[index], this.offsets[index + 1]));
  }

  /** Decodes a window that starts at `first`, if that is likely to pay. */
  private slide(first: number): boolean {
    if (this.streak < LONGEST_STEP || first < this.validFrom) return false;
    const { bytes, values: starts, ends } = this.vector;
    const { offsets } = this;
    const view = viewOf(bytes);
    const limit = Math.min(starts.length, first + Math.min(this.streak * LONGEST_STEP, WINDOW_ROWS));
    let [row, size, units] = [first, 0, 0];
    for (; row < limit && size + ends[row] - starts[row] <= WINDOW_BYTES; row++) {
      const length = ends[row] - starts[row];
      const bits = copyWords(view, starts[row], ends[row], scratchView, size);
      units += (bits & NOT_ASCII) === 0 ? length : unitsOf(size, size + length);
      size += length;
      offsets[row - first + 1] = units;
    }
    this.window = decoder.decode(scratch.subarray(0, size));
    const isValid = this.window.length === units && !this.window.includes('\ufffd');
    this.first = first;
    this.end = isValid ? row : first;
    if (!isValid) this.validFrom = row;
    return this.end > first;
  }
}
