// Values that are not NULL, in Parquet's plain encoding.
import { copyBytes, joinBytes, viewOf } from '../../../bytes.js';
import type { Exact } from '../../../values/value.js';
import { asInt64 } from '../../../vector/int64.js';
import { batchInts } from '../../../vector/region.js';
import { asUtf8, totalSpan } from '../../../vector/text.js';
import { type Utf8Vector, type Vector, isFixed, valuesOf } from '../../../vector/vector.js';
import { spansOfValues } from '../../binary/spans.js';
import { joinBlocks } from '../../codecs.js';
import type { RecycledBuffer } from '../recycled-buffer.js';
import { packBits } from './runs.js';
import { WIDE_DECIMAL_BYTES, type WrittenLeaf } from './schema.js';

/** A byte array follows its length. */
export const LENGTH_BYTES = 4;

const NUMBERS = { BOOLEAN: Int32Array, INT32: Int32Array, FLOAT: Float32Array, DOUBLE: Float64Array };

export const byteArraysOf = (vector: Vector, { type }: WrittenLeaf): Utf8Vector =>
  type.kind === 'string' || vector.layout === 'utf8' ? asUtf8(vector) : spansOfValues(vector);

function longs(vector: Vector): Uint8Array {
  const words = batchInts(2 * vector.values.length);
  const { values = words, highs = words } = asInt64(vector) ?? {};
  for (let row = 0; row < values.length; row++) {
    words[2 * row] = values[row];
    words[2 * row + 1] = highs[row];
  }
  return new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
}

/** They are big-endian. */
function wideDecimals(vector: Vector): Uint8Array {
  const bytes = new Uint8Array(WIDE_DECIMAL_BYTES * vector.values.length);
  const [view, halves] = [viewOf(bytes), asInt64(vector)];
  for (let row = 0, at = 0; row < vector.values.length; row++, at += WIDE_DECIMAL_BYTES) {
    if (halves) {
      view.setInt32(at, halves.highs[row] >> 31);
      view.setInt32(at + 4, halves.highs[row] >> 31);
      view.setInt32(at + 8, halves.highs[row]);
      view.setInt32(at + 12, halves.values[row]);
    } else {
      view.setBigInt64(at, BigInt(vector.values[row] as Exact) >> 64n);
      view.setBigInt64(at + 8, BigInt(vector.values[row] as Exact));
    }
  }
  return bytes;
}

/** For all but byte arrays. A boolean still takes four bytes. They last as a batch does. */
export function fixedBytesOf(vector: Vector, { physical }: WrittenLeaf): Uint8Array {
  if (physical === 'INT64') return longs(vector);
  if (physical === 'FIXED_LEN_BYTE_ARRAY') return wideDecimals(vector);
  const numbers = isFixed(vector) ? vector.values : valuesOf(vector).map(Number);
  return new Uint8Array(new NUMBERS[physical as keyof typeof NUMBERS](numbers as number[]).buffer);
}

/** Writes byte arrays at `at`, each after its length, and tells where they end. */
function writeByteArrays({ bytes, values: starts, ends }: Utf8Vector, output: DataView, at: number): number {
  const view = viewOf(bytes);
  for (let row = 0; row < starts.length; row++) {
    const length = ends[row] - starts[row];
    output.setInt32(at, length, true);
    copyBytes(view, starts[row], ends[row], output, at + LENGTH_BYTES);
    at += LENGTH_BYTES + length;
  }
  return at;
}

export function joinedIn(room: RecycledBuffer, parts: readonly Uint8Array[]): Uint8Array {
  const size = parts.reduce((sum, { length }) => sum + length, 0);
  return joinBlocks(parts, size, room.take(size));
}

/** The values of a page, after `head`. */
export function plainPage(
  head: Uint8Array,
  parts: readonly Vector[],
  leaf: WrittenLeaf,
  room: RecycledBuffer,
): Uint8Array {
  if (leaf.physical === 'BYTE_ARRAY') {
    const spans = parts.map((part) => byteArraysOf(part, leaf));
    const page = room.take(
      spans.reduce((sum, own) => sum + totalSpan(own) + LENGTH_BYTES * own.values.length, head.length),
    );
    page.set(head);
    spans.reduce((at, own) => writeByteArrays(own, viewOf(page), at), head.length);
    return page;
  }
  const fixed = parts.map((part) => fixedBytesOf(part, leaf));
  if (leaf.physical !== 'BOOLEAN') return joinedIn(room, [head, ...fixed]);
  const flags = new Int32Array(joinBytes(fixed).buffer);
  const page = joinBytes([head, new Uint8Array(Math.ceil(flags.length / 8))]);
  packBits(flags, 0, flags.length, 1, page, head.length);
  return page;
}
