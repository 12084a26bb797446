// The least and the greatest of a page's or a chunk's values, by which readers skip it.
import { platform } from '#platform';
import { compareBytes, viewOf } from '../../../bytes.js';
import { rowsWhere, take } from '../../../vector/take.js';
import { type Int64Vector, type Utf8Vector, type Vector, boxed, valueAt } from '../../../vector/vector.js';
import { byteArraysOf, fixedBytesOf } from './plain.js';
import type { WrittenLeaf } from './schema.js';

const LONGEST_BOUND = 64;
/** An upper bound that cannot be cut short is kept up to this length. */
const LONGEST_WHOLE_BOUND = 1024;

/** A number, which is NaN if one of the values is, or a byte array. */
type Bound = number | bigint | Uint8Array;
export type Extremes = readonly [least: Bound, greatest: Bound];

function extremeSpans({ bytes, values: starts, ends }: Utf8Vector): Extremes {
  const view = viewOf(bytes);
  let [least, greatest] = [0, 0];
  for (let row = 1; row < starts.length; row++) {
    if (compareBytes(view, starts[row], ends[row], view, starts[greatest], ends[greatest]) > 0) greatest = row;
    else if (compareBytes(view, starts[row], ends[row], view, starts[least], ends[least]) < 0) least = row;
  }
  const copy = (row: number): Uint8Array =>
    bytes.slice(starts[row], Math.min(ends[row], starts[row] + LONGEST_WHOLE_BOUND + 1));
  return [copy(least), copy(greatest)];
}

function extremeLongs(vector: Int64Vector): Extremes {
  const { values: lows, highs } = vector;
  const isBelow = (left: number, right: number): boolean =>
    highs[left] === highs[right] ? lows[left] >>> 0 < lows[right] >>> 0 : highs[left] < highs[right];
  let [least, greatest] = [0, 0];
  for (let row = 1; row < lows.length; row++) {
    if (isBelow(row, least)) least = row;
    else if (isBelow(greatest, row)) greatest = row;
  }
  return [valueAt(vector, least) as Bound, valueAt(vector, greatest) as Bound];
}

function extremeNumbers(values: ArrayLike<number>): Extremes {
  let [least, greatest] = [values[0], values[0]];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < least) least = value;
    else if (value > greatest) greatest = value;
    else if (value !== value) return [NaN, NaN];
  }
  return [least, greatest];
}

/** Of one value or more. */
export function extremesOf(vector: Vector, leaf: WrittenLeaf): Extremes {
  if (leaf.physical === 'BYTE_ARRAY') return extremeSpans(byteArraysOf(vector, leaf));
  if (vector.layout === 'int64') return extremeLongs(vector);
  if (vector.layout !== 'boxed') return extremeNumbers(vector.values);
  return widest(vector.values.map((value) => [value, value] as Extremes));
}

/** Of the entries that some codes stand for. */
export function extremesOfEntries(entries: Utf8Vector, codes: Int32Array): Extremes {
  const isUsed = new Uint8Array(entries.values.length);
  for (let row = 0; row < codes.length; row++) isUsed[codes[row]] = 1;
  return extremeSpans(take(entries, rowsWhere(isUsed, 1)) as Utf8Vector);
}

function isLess(left: Bound, right: Bound): boolean {
  if (!(left instanceof Uint8Array && right instanceof Uint8Array)) return left < right;
  return compareBytes(viewOf(left), 0, left.length, viewOf(right), 0, right.length) < 0;
}

export function widest(all: readonly Extremes[]): Extremes {
  let [least, greatest] = all[0];
  for (const [low, high] of all) {
    if (Number.isNaN(low)) return [NaN, NaN];
    if (isLess(low, least)) least = low;
    if (isLess(greatest, high)) greatest = high;
  }
  return [least, greatest];
}

/** Cuts between two characters. An upper bound is cut after one of ASCII, which is then raised. */
function shortened(bytes: Uint8Array, isUpper: boolean): Uint8Array | undefined {
  if (bytes.length <= LONGEST_BOUND) return bytes;
  const head = bytes.subarray(0, LONGEST_BOUND + 1);
  if (!isUpper)
    return bytes.subarray(
      0,
      Math.max(
        0,
        head.findLastIndex((byte) => (byte & 0xc0) !== 0x80),
      ),
    );
  const last = head.findLastIndex((byte) => byte < 0x7f);
  if (last >= 0) return bytes.slice(0, last + 1).fill(bytes[last] + 1, last);
  return bytes.length <= LONGEST_WHOLE_BOUND ? bytes : undefined;
}

function storedBound(bound: Bound, leaf: WrittenLeaf, isUpper: boolean): Uint8Array | undefined {
  if (bound instanceof Uint8Array) {
    const bytes = shortened(bound, isUpper);
    return bytes && (leaf.type.kind !== 'string' || platform.isUtf8(bytes)) ? bytes : undefined;
  }
  // A zero is given the sign that lets in both zeros.
  const bytes = fixedBytesOf(boxed([bound === 0 ? (isUpper ? 0 : -0) : bound]), leaf);
  return bytes.slice(0, leaf.physical === 'BOOLEAN' ? 1 : undefined);
}

/** Values with a NaN get none: Parquet would leave it out of them, and to Spark it is the greatest. */
export function storedBounds([least, greatest]: Extremes, leaf: WrittenLeaf): [Uint8Array, Uint8Array] | undefined {
  if (Number.isNaN(least)) return undefined;
  const [min, max] = [storedBound(least, leaf, false), storedBound(greatest, leaf, true)];
  return min && max && [min, max];
}
