// Roaring bitmaps of 64-bit positions. Each block of 65,536 positions is a sorted list, a list of runs, or bits.
import { viewOf } from '../../bytes.js';

export const BLOCK_SIZE = 2 ** 16;
/** Delta's marks of Roaring's portable 64-bit form, and of its own earlier one: a list of 32-bit bitmaps. */
const [PORTABLE, LISTED] = [1681511377, 1681511376];
const [WITHOUT_RUNS, WITH_RUNS] = [12346, 12347];
const LONGEST_LIST = 4096;
/** A bitmap with runs has no table of offsets unless it has this many blocks. */
const BLOCKS_WITH_OFFSETS = 4;

export interface Bitmap {
  readonly cardinality: number;
  /** By the block's number: makes a byte for each of its positions, 1 if that is in the set. */
  readonly blocks: ReadonlyMap<number, () => Uint8Array>;
}

type Filler = (marks: Uint8Array, content: DataView) => void;

const fillList: Filler = (marks, content) => {
  for (let at = 0; at < content.byteLength; at += 2) marks[content.getUint16(at, true)] = 1;
};

const fillRuns: Filler = (marks, content) => {
  for (let at = 0; at < content.byteLength; at += 4) {
    const start = content.getUint16(at, true);
    marks.fill(1, start, start + content.getUint16(at + 2, true) + 1);
  }
};

const fillBits: Filler = (marks, content) => {
  for (let position = 0; position < BLOCK_SIZE; position++)
    marks[position] = (content.getUint8(position >> 3) >> (position & 7)) & 1;
};

/** Damage fails with a RangeError. */
export function parseBitmap(bytes: Uint8Array): Bitmap {
  const blocks = new Map<number, () => Uint8Array>();
  let [at, cardinality] = [0, 0];
  function take(length: number): DataView {
    if (at + length > bytes.length) throw new RangeError('A bitmap is cut short');
    return viewOf(bytes.subarray(at, (at += length)));
  }
  function readBucket(high: number): void {
    const cookie = take(4).getUint32(0, true);
    const hasRuns = (cookie & 0xffff) === WITH_RUNS;
    if (!hasRuns && cookie !== WITHOUT_RUNS) throw new RangeError('A bitmap has no known form');
    const count = hasRuns ? (cookie >>> 16) + 1 : take(4).getUint32(0, true);
    const runFlags = take(hasRuns ? (count + 7) >> 3 : 0);
    const headers = take(4 * count);
    if (!hasRuns || count >= BLOCKS_WITH_OFFSETS) take(4 * count);
    for (let index = 0; index < count; index++) {
      const size = headers.getUint16(4 * index + 2, true) + 1;
      const isRuns = hasRuns && (runFlags.getUint8(index >> 3) >> (index & 7)) & 1;
      const fill = isRuns ? fillRuns : size > LONGEST_LIST ? fillBits : fillList;
      const content = take(isRuns ? 4 * take(2).getUint16(0, true) : size > LONGEST_LIST ? BLOCK_SIZE / 8 : 2 * size);
      cardinality += size;
      blocks.set(high * BLOCK_SIZE + headers.getUint16(4 * index, true), () => {
        const marks = new Uint8Array(BLOCK_SIZE);
        fill(marks, content);
        return marks;
      });
    }
  }
  const magic = take(4);
  if (magic.getUint32(0, true) === PORTABLE) {
    for (let left = take(8).getBigUint64(0, true); left > 0n; left--) readBucket(take(4).getUint32(0, true));
  } else {
    const isLittle = magic.getUint32(0, true) === LISTED;
    if (magic.getUint32(0, isLittle) !== LISTED) throw new RangeError('A bitmap has no known form');
    for (let [high, count] = [0, take(4).getUint32(0, isLittle)]; high < count; high++) {
      take(4);
      readBucket(high);
    }
  }
  return { cardinality, blocks };
}
