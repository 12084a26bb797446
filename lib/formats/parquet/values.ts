// The values of one page, from their encoding to a vector with no NULLs.
import { platform } from '#platform';
import type { Encoding } from 'hyparquet';
import { unsupported } from '../../errors/general.js';
import type { DataType } from '../../types/data-type.js';
import { MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { add, multiply, quotient, wrapLong } from '../../values/exact.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Exact, Value } from '../../values/value.js';
import { allRows } from '../../vector/take.js';
import { type Vector, boxed, valuesOf, vectorOf } from '../../vector/vector.js';
import { integerOfBytes } from '../binary/twos-complement.js';
import { inMicros, longsOf, safeMicros } from '../binary/wide-numbers.js';
import { utf8Text, viewOf } from '../../bytes.js';
import type { Hyparquet } from './library.js';
import { decodeRuns } from './runs.js';
import { type Leaf, integerOf, nameOf, timeUnitOf } from './schema.js';

const JULIAN_DAY_OF_EPOCH = 2_440_588;
const WIDTHS = { INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 } as Partial<Record<string, number>>;

/** A leaf, and the type that its stored values stand for. */
export interface LeafReading {
  readonly leaf: Leaf;
  readonly type: DataType;
  readonly library: Hyparquet;
}

/** An INT96 is the nanoseconds of a day, and then the Julian day. */
function oldTimestamps(words: Int32Array, type: DataType): Vector {
  const daysAt = (index: number): number => words[3 * index + 2] - JULIAN_DAY_OF_EPOCH;
  const nanos = longsOf(words, true, 3);
  if (nanos.layout !== 'boxed') {
    const values = new Float64Array(nanos.values);
    let greatest = 0;
    for (let index = 0; index < values.length; index++) {
      values[index] = daysAt(index) * MICROS_PER_DAY + Math.trunc(values[index] / 1000);
      greatest = Math.max(greatest, Math.abs(values[index]));
    }
    if (greatest < 2 ** 52) return { layout: 'float64', values, nulls: null };
  }
  const exactly = (time: Value, index: number): Exact =>
    wrapLong(add(multiply(daysAt(index), MICROS_PER_DAY), quotient(time as Exact, 1000)));
  return vectorOf(type, valuesOf(nanos).map(exactly));
}

/** Numbers of one width. They are copied, so that a vector never holds on to a page or to the caller's bytes. */
function fixedWidth(bytes: Uint8Array, { leaf, type }: LeafReading): Vector {
  const { element } = leaf;
  const { signed, bits } = integerOf(element);
  if (element.type === 'INT64' || element.type === 'INT96') {
    const aligned = bytes.byteOffset % 4 === 0 ? bytes : bytes.slice();
    const words = new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
    if (element.type === 'INT96') return oldTimestamps(words, type);
    const unit = (type.kind === 'bigint' ? 1 : timeUnitOf(element)) ?? 1;
    if (unit === 1) return longsOf(words, signed);
    return safeMicros(words, unit) ?? inMicros(longsOf(words, signed), unit, type, nameOf(leaf));
  }
  const { buffer } = bytes.slice();
  if (element.type === 'INT32' && (signed || bits < 32))
    return { layout: 'int32', values: new Int32Array(buffer), nulls: null };
  const stored =
    element.type === 'DOUBLE' ? buffer : new (element.type === 'FLOAT' ? Float32Array : Uint32Array)(buffer);
  return { layout: 'float64', values: new Float64Array(stored as ArrayBuffer), nulls: null };
}

function fixedDecimals(bytes: Uint8Array, count: number, size: number, type: DataType): Vector {
  const values = new Array<Exact>(count);
  for (let index = 0; index < count; index++) values[index] = integerOfBytes(bytes, index * size, (index + 1) * size);
  return vectorOf(type, values);
}

function booleans(bytes: Uint8Array, count: number): Vector {
  const values = new Uint8Array(count);
  for (let index = 0; index < count; index++) values[index] = (bytes[index >> 3] >> (index & 7)) & 1;
  return { layout: 'boolean', values, nulls: null };
}

function byteArrays(items: readonly Uint8Array[], type: DataType): Vector {
  if (type.kind === 'decimal')
    return vectorOf(
      type,
      items.map((item) => integerOfBytes(item)),
    );
  return boxed(items.map((item) => (type.kind === 'string' ? decodeUtf8(item) : new Uint8Array(item))));
}

const latin1 = new TextDecoder('latin1');

/** Where the byte array at a place ends. It follows its length. */
function arrayEnd(view: DataView, at: number): number {
  const end = at + 4 + view.getUint32(at, true);
  if (end > view.byteLength) throw new RangeError('a value ends after its page');
  return end;
}

function plainByteArrays(bytes: Uint8Array, count: number): Uint8Array[] {
  const view = viewOf(bytes);
  let at = 0;
  return Array.from({ length: count }, () => bytes.subarray(at + 4, (at = arrayEnd(view, at))));
}

/** One string for the whole page, to cut the values that are ASCII from, is far cheaper than decoding each. */
function plainStrings(bytes: Uint8Array, count: number): Vector {
  const view = viewOf(bytes);
  const allAscii = platform.isAscii(bytes);
  const page = allAscii ? utf8Text(bytes) : latin1.decode(bytes);
  const texts = new Array<string>(count);
  for (let index = 0, end = 0; index < count; index++) {
    const start = end + 4;
    end = arrayEnd(view, end);
    const isPlain = allAscii || isAscii(view, start, end);
    texts[index] = isPlain ? page.slice(start, end) : decodeUtf8(bytes.subarray(start, end));
  }
  return boxed(texts);
}

function isAscii(view: DataView, start: number, end: number): boolean {
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at);
  for (; at < end; at++) bits |= view.getUint8(at);
  return (bits & 0x80808080) === 0;
}

function plain(bytes: Uint8Array, count: number, reading: LeafReading): Vector {
  const { type = '', type_length: size = 0 } = reading.leaf.element;
  if (type === 'BYTE_ARRAY')
    return reading.type.kind === 'string'
      ? plainStrings(bytes, count)
      : byteArrays(plainByteArrays(bytes, count), reading.type);
  const length = type === 'BOOLEAN' ? Math.ceil(count / 8) : count * (WIDTHS[type] ?? size);
  if (length > bytes.length) throw new RangeError('a page has too few values');
  if (type === 'BOOLEAN') return booleans(bytes, count);
  if (type in WIDTHS) return fixedWidth(bytes.subarray(0, length), reading);
  if (reading.type.kind === 'decimal') return fixedDecimals(bytes, count, size, reading.type);
  return byteArrays(
    Array.from({ length: count }, (_, index) => bytes.subarray(index * size, (index + 1) * size)),
    reading.type,
  );
}

export function decodeValues(bytes: Uint8Array, count: number, encoding: Encoding, reading: LeafReading): Vector {
  const { library, leaf, type } = reading;
  const input = { view: viewOf(bytes), offset: 0 };
  switch (encoding) {
    case 'PLAIN':
      return plain(bytes, count, reading);
    case 'RLE': {
      const values = new Uint8Array(decodeRuns(bytes.subarray(4), 1, count, allRows(2)));
      return { layout: 'boolean', values, nulls: null };
    }
    case 'BYTE_STREAM_SPLIT': {
      const width = bytes.length / count;
      return plain(
        new Uint8Array(bytes.length).map((_, index) => bytes[(index % width) * count + Math.floor(index / width)]),
        count,
        reading,
      );
    }
    case 'DELTA_BINARY_PACKED': {
      const values = leaf.element.type === 'INT32' ? new Int32Array(count) : new BigInt64Array(count);
      library.deltaBinaryUnpack(input, count, values);
      return fixedWidth(new Uint8Array(values.buffer), reading);
    }
    case 'DELTA_LENGTH_BYTE_ARRAY':
    case 'DELTA_BYTE_ARRAY': {
      const items = new Array<Uint8Array>(count);
      (encoding === 'DELTA_BYTE_ARRAY' ? library.deltaByteArray : library.deltaLengthByteArray)(input, count, items);
      return byteArrays(items, type);
    }
    default:
      throw unsupported(`The Parquet encoding ${encoding}`);
  }
}
