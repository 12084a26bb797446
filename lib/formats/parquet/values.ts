// The values of one page, from their encoding to a vector with no NULLs.
import type { Encoding } from 'hyparquet';
import { unsupported } from '../../errors/general.js';
import type { DataType } from '../../types/data-type.js';
import { MICROS_PER_DAY } from '../../values/datetime/calendar.js';
import { add, multiply, quotient, wrapLong } from '../../values/exact.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Exact } from '../../values/value.js';
import { type Vector, boxed, valuesOf, vectorOf } from '../../vector/vector.js';
import { viewOf } from '../bytes.js';
import { integerOfBytes } from '../twos-complement.js';
import { inMicros, longsOf } from '../wide-numbers.js';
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

/** @param buffer Values of one width, aligned. */
function fixedWidth(buffer: ArrayBufferLike, { leaf, type }: LeafReading): Vector {
  const { element } = leaf;
  if (element.type === 'DOUBLE') return { layout: 'float64', values: new Float64Array(buffer), nulls: null };
  if (element.type === 'FLOAT')
    return { layout: 'float64', values: new Float64Array(new Float32Array(buffer)), nulls: null };
  const words = new Int32Array(buffer);
  const { signed, bits } = integerOf(element);
  if (element.type === 'INT32') {
    return signed || bits < 32
      ? { layout: 'int32', values: words, nulls: null }
      : { layout: 'float64', values: new Float64Array(new Uint32Array(buffer)), nulls: null };
  }
  if (element.type === 'INT64')
    return inMicros(
      longsOf(words, signed),
      (type.kind === 'bigint' ? 1 : timeUnitOf(element)) ?? 1,
      type,
      nameOf(leaf),
    );
  // An INT96 is the nanoseconds of a day, and then the Julian day.
  const nanos = valuesOf(longsOf(words, true, 3)) as Exact[];
  return vectorOf(
    type,
    nanos.map((time, index) =>
      wrapLong(add(multiply(words[3 * index + 2] - JULIAN_DAY_OF_EPOCH, MICROS_PER_DAY), quotient(time, 1000))),
    ),
  );
}

function byteArrays(items: readonly Uint8Array[], type: DataType): Vector {
  if (type.kind === 'decimal') return vectorOf(type, items.map(integerOfBytes));
  return boxed(items.map((item) => (type.kind === 'string' ? decodeUtf8(item) : new Uint8Array(item))));
}

const latin1 = new TextDecoder('latin1');

function plainByteArrays(bytes: Uint8Array, count: number, type: DataType): Vector {
  const view = viewOf(bytes);
  // One string for the whole page, to cut the values that are ASCII from, is far cheaper than decoding each.
  const page = type.kind === 'string' ? latin1.decode(bytes) : undefined;
  const items = new Array<Uint8Array | string>(count);
  for (let index = 0, end = 0; index < count; index++) {
    const start = end + 4;
    end = start + view.getUint32(end, true);
    if (end > bytes.length) throw new RangeError('a value ends after its page');
    if (page === undefined) items[index] = bytes.subarray(start, end);
    else items[index] = isAscii(view, start, end) ? page.slice(start, end) : decodeUtf8(bytes.subarray(start, end));
  }
  return page === undefined ? byteArrays(items as Uint8Array[], type) : boxed(items);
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
  if (type === 'BYTE_ARRAY') return plainByteArrays(bytes, count, reading.type);
  const length = type === 'BOOLEAN' ? Math.ceil(count / 8) : count * (WIDTHS[type] ?? size);
  if (length > bytes.length) throw new RangeError('a page has too few values');
  if (type === 'BOOLEAN')
    return {
      layout: 'boolean',
      values: new Uint8Array(count).map((_, index) => (bytes[index >> 3] >> (index & 7)) & 1),
      nulls: null,
    };
  if (type in WIDTHS) return fixedWidth(new Uint8Array(bytes.subarray(0, length)).buffer, reading);
  return byteArrays(
    Array.from({ length: count }, (_, index) => bytes.subarray(index * size, (index + 1) * size)),
    reading.type,
  );
}

export function decodeValues(bytes: Uint8Array, count: number, encoding: Encoding, reading: LeafReading): Vector {
  const { library, leaf, type } = reading;
  const input = { view: viewOf(bytes), offset: 0 };
  switch (count === 0 ? 'PLAIN' : encoding) {
    case 'PLAIN':
      return plain(bytes, count, reading);
    case 'RLE':
      return { layout: 'boolean', values: decodeRuns(bytes.subarray(4), 1, new Uint8Array(count)), nulls: null };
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
      return fixedWidth(values.buffer, reading);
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
