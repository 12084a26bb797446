// Reads Parquet's hybrid of repeated and bit-packed runs, which holds levels, booleans and dictionary indexes.
import { viewOf } from '../../bytes.js';

/** A number this wide lies within four bytes, wherever in the first it starts. */
const WIDEST_IN_ONE_WORD = 25;

const outOfRange = (): RangeError => new RangeError('a level or a dictionary index is out of range');

/** The bits that it takes to store the numbers up to one. */
export const widthOf = (greatest: number): number => 32 - Math.clz32(greatest);

class RunReader {
  at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  /** Twice the length of a repeated run, or one more than twice the groups of eight in a packed one. */
  header(): number {
    const { bytes } = this;
    if (this.at >= bytes.length) throw new RangeError('a run of values ends too early');
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      header |= (bytes[this.at] & 127) << shift;
      more = bytes[this.at++] >= 128;
    }
    return header;
  }

  repeatedNumber(width: number): number {
    let number = 0;
    for (let shift = 0; shift < width; shift += 8) number |= this.bytes[this.at++] << shift;
    return number;
  }
}

/** Whether the first run alone gives `count` times this level, as it does in a page with no NULL. */
export function startsWithRun(bytes: Uint8Array, level: number, count: number): boolean {
  if (bytes.length === 0) return false;
  const reader = new RunReader(bytes);
  const header = reader.header();
  return (header & 1) === 0 && header >>> 1 >= count && reader.repeatedNumber(widthOf(level)) === level;
}

/** Gives the entry that each of `count` numbers indexes. With `allRows` as the entries, those are the numbers. */
export function decodeRuns(bytes: Uint8Array, width: number, count: number, entries: Int32Array): Int32Array {
  const output = new Int32Array(count);
  if (width === 0) return output.fill(entryAt(entries, 0));
  const [reader, view] = [new RunReader(bytes), viewOf(bytes)];
  for (let filled = 0, end; filled < count; filled = end) {
    const header = reader.header();
    end = Math.min(count, filled + (header >>> 1) * (header & 1 ? 8 : 1));
    if (header & 1) {
      const start = reader.at;
      if (start + ((end - filled) * width) / 8 > bytes.length) throw new RangeError('a run of values ends too early');
      const done = width > WIDEST_IN_ONE_WORD ? filled : unpackFours(view, start, width, entries, output, filled, end);
      for (let index = done; index < end; index++)
        output[index] = entryAt(entries, numberAt(bytes, 8 * start + (index - filled) * width, width));
      reader.at += (header >>> 1) * width;
    } else output.fill(entryAt(entries, reader.repeatedNumber(width)), filled, end);
  }
  return output;
}

function entryAt(entries: Int32Array, index: number): number {
  if (index < 0 || index >= entries.length) throw outOfRange();
  return entries[index];
}

function numberAt(bytes: Uint8Array, bit: number, width: number): number {
  let at = Math.floor(bit / 8);
  let number = bytes[at] >>> (bit % 8);
  for (let taken = 8 - (bit % 8); taken < width; taken += 8) number |= bytes[++at] << taken;
  return width < 32 ? number & ~(-1 << width) : number;
}

/** Fills the output four numbers at a time, for as long as whole words can be read, and tells how far it came. */
function unpackFours(
  view: DataView,
  start: number,
  width: number,
  entries: Int32Array,
  output: Int32Array,
  from: number,
  to: number,
): number {
  const mask = ~(-1 << width);
  const greatest = entries.length - 1;
  const end = from + (Math.min(to - from, Math.floor(((view.byteLength - start - 4) * 8) / width), 2 ** 24) & -4);
  let index = from | 0;
  for (let bit = 0; index < end; index = (index + 4) | 0) {
    const first = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    const second = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    const third = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    const fourth = (view.getInt32((start + (bit >> 3)) | 0, true) >> (bit & 7)) & mask;
    bit = (bit + width) | 0;
    if (((greatest - first) | (greatest - second) | (greatest - third) | (greatest - fourth)) < 0) throw outOfRange();
    output[index] = entries[first];
    output[(index + 1) | 0] = entries[second];
    output[(index + 2) | 0] = entries[third];
    output[(index + 3) | 0] = entries[fourth];
  }
  return index;
}
