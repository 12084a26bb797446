// Parquet's numbers of a fixed width, from their plain encoding to vectors.
import { copyWords, viewOf } from '../../../bytes.js';
import type { DataType } from '../../../types/data-type.js';
import { MICROS_PER_DAY } from '../../../values/datetime/calendar.js';
import { add, multiply, quotient, wrapLong } from '../../../values/exact.js';
import type { Exact } from '../../../values/value.js';
import { batchBytes } from '../../../vector/region.js';
import { type Vector, boxed } from '../../../vector/vector.js';
import { exactOfWords } from '../../../vector/words.js';
import type { Space } from '../../binary/space.js';
import { integerOfBytes } from '../../../values/number/twos-complement.js';
import { longsOf, microsOf, unsignedLongsOf } from '../../binary/wide-numbers.js';
import type { SchemaElement } from '../metadata.js';

const JULIAN_DAY_OF_EPOCH = 2_440_588;

export interface NumberFormat {
  readonly width: number;
  decode(bytes: Uint8Array, count: number, space: Space): Vector;
}

function pickLongs(stored: DataView, places: Int32Array, count: number, into: DataView): void {
  for (let at = 0; at < count; at++) {
    const start = places[at] << 3;
    into.setInt32(at << 3, stored.getInt32(start, true), true);
    into.setInt32((at << 3) | 4, stored.getInt32(start | 4, true), true);
  }
}

function pickAny(stored: DataView, places: Int32Array, count: number, into: DataView, width: number): void {
  for (let at = 0; at < count; at++) copyWords(stored, places[at] * width, (places[at] + 1) * width, into, at * width);
}

/** Decodes only the numbers at the first `count` of some places. */
export function pickNumbers(
  format: NumberFormat,
  bytes: Uint8Array,
  places: Int32Array,
  count: number,
  space: Space,
): Vector {
  const { width } = format;
  const chosen = batchBytes(count * width);
  (width === 8 ? pickLongs : pickAny)(viewOf(bytes), places, count, viewOf(chosen), width);
  return format.decode(chosen, count, space);
}

function copiedInto<Numbers extends Int32Array | Float64Array>(numbers: Numbers, bytes: Uint8Array): Numbers {
  new Uint8Array(numbers.buffer, numbers.byteOffset, bytes.length).set(bytes);
  return numbers;
}

const INTS: NumberFormat = {
  width: 4,
  decode: (bytes, count, space) => ({ layout: 'int32', values: copiedInto(space.ints(count), bytes), nulls: null }),
};

const DOUBLES: NumberFormat = {
  width: 8,
  decode: (bytes, count, space) => ({
    layout: 'float64',
    values: copiedInto(space.doubles(count), bytes),
    nulls: null,
  }),
};

function widened(Kind: Float32ArrayConstructor | Uint32ArrayConstructor): NumberFormat {
  return {
    width: 4,
    decode(bytes, count, space) {
      const { buffer, byteOffset } = copiedInto(new Int32Array(count), bytes);
      const values = space.doubles(count);
      values.set(new Kind(buffer, byteOffset, count));
      return { layout: 'float64', values, nulls: null };
    },
  };
}

/** An INT96 is the nanoseconds of a day, and then the Julian day. */
function oldTimestamps(bytes: Uint8Array, count: number, space: Space): Vector {
  const view = viewOf(bytes);
  const values = space.doubles(count);
  let isSafe = true;
  for (let index = 0, at = 0; index < count; index++, at += 12) {
    const high = view.getInt32(at + 4, true);
    const days = view.getInt32(at + 8, true) - JULIAN_DAY_OF_EPOCH;
    values[index] = days * MICROS_PER_DAY + Math.trunc((high * 2 ** 32 + view.getUint32(at, true)) / 1000);
    if (high >>> 16 !== 0 || Math.abs(days) > 100_000) isSafe = false;
  }
  if (isSafe) return { layout: 'float64', values, nulls: null };
  const exactly = (at: number): Exact => {
    const nanos = exactOfWords(view.getInt32(at, true), view.getInt32(at + 4, true));
    const days = view.getInt32(at + 8, true) - JULIAN_DAY_OF_EPOCH;
    return wrapLong(add(multiply(days, MICROS_PER_DAY), quotient(nanos, 1000)));
  };
  return boxed(Array.from({ length: count }, (_, index) => exactly(12 * index)));
}

/** Big-endian integers as little-endian ones of 64 bits, if they all fit. */
function asLongs(bytes: Uint8Array, count: number, width: number): DataView | undefined {
  const [view, longs] = [viewOf(bytes), new DataView(new ArrayBuffer(8 * count))];
  for (let index = 0, start = 0; index < count; index++, start += width) {
    const lowStart = start + Math.max(0, width - 4);
    const highStart = Math.max(start, lowStart - 4);
    const sign = view.getInt8(start) >> 7;
    let [low, high] = [sign, sign];
    if (width >= 4) low = view.getInt32(lowStart);
    else for (let at = start; at < start + width; at++) low = (low << 8) | bytes[at];
    if (width >= 8) high = view.getInt32(highStart);
    else if (width > 4) high = view.getInt32(start) >> (8 * (8 - width));
    if (high >> 31 !== sign) return undefined;
    for (let at = start; at < highStart; at++) if (view.getInt8(at) !== sign) return undefined;
    longs.setInt32(8 * index, low, true);
    longs.setInt32(8 * index + 4, high, true);
  }
  return longs;
}

function decimals(width: number): NumberFormat {
  if (width < 1) throw new RangeError('a decimal has no bytes');
  return {
    width,
    decode(bytes, count, space) {
      const longs = asLongs(bytes, count, width);
      if (longs) return longsOf(longs, count, space);
      return boxed(Array.from({ length: count }, (_, at) => integerOfBytes(bytes, at * width, (at + 1) * width)));
    },
  };
}

/** Nothing for booleans and byte arrays. A timestamp that is read as a BIGINT keeps its unit. */
export function numberFormat(element: SchemaElement, type: DataType): NumberFormat | undefined {
  const { physical, isSigned, unit = 1 } = element;
  switch (physical) {
    case 'INT32':
      return type.kind === 'bigint' && !isSigned ? widened(Uint32Array) : INTS;
    case 'FLOAT':
      return widened(Float32Array);
    case 'DOUBLE':
      return DOUBLES;
    case 'INT96':
      return { width: 12, decode: oldTimestamps };
    case 'INT64':
      if (unit !== 1 && type.kind !== 'bigint')
        return { width: 8, decode: (bytes, count, space) => microsOf(viewOf(bytes), count, space, unit, element.name) };
      return {
        width: 8,
        decode: (bytes, count, space) => (isSigned ? longsOf : unsignedLongsOf)(viewOf(bytes), count, space),
      };
    default:
      return physical === 'FIXED_LEN_BYTE_ARRAY' && type.kind === 'decimal' ? decimals(element.length) : undefined;
  }
}
