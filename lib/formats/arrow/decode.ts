// Arrow's types and buffers as ours. Buffers of 32-bit integers and of doubles are shared.
import { unreadableArrowType, damagedData } from '../../errors/columnar.js';
import { claimMemory } from '../../heap.js';
import * as types from '../../types/data-type.js';
import type { DataType, StructField } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import { exact, floorDivide, quotient } from '../../values/exact.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Exact, Value } from '../../values/value.js';
import { decodeVariant } from '../../values/variant/binary.js';
import { nullVector } from '../../vector/take.js';
import { type Batch, type Vector, boxed, layoutOf, valuesOf, vectorOf } from '../../vector/vector.js';
import { inMicros, integerType, longsOf, mapVector } from '../binary/wide-numbers.js';
import { ARROW, type ArrowData, type ArrowField, type ArrowTable, type ArrowType } from './library.js';

const MICROS_PER_UNIT = [1e6, 1e3, 1, 1e-3];
const TEXT: readonly number[] = [ARROW.utf8, ARROW.largeUtf8, ARROW.utf8View];
const BYTES: readonly number[] = [ARROW.binary, ARROW.largeBinary, ARROW.binaryView, ARROW.fixedBinary];

const isSigned = (type: ArrowType): boolean => (type.signed ?? type.isSigned) !== false;

export function fieldOfArrow({ name, type, nullable }: ArrowField): StructField {
  // Arrow lets a field have no name.
  return types.field(name ?? '', typeOfArrow(type, name ?? ''), nullable);
}

function typeOfArrow(type: ArrowType, name: string): DataType {
  const { typeId, bitWidth = 0, precision = 0, scale = 0, unit } = type;
  if (type.dictionary) return typeOfArrow(type.dictionary, name);
  if (TEXT.includes(typeId) || BYTES.includes(typeId)) return TEXT.includes(typeId) ? types.STRING : types.BINARY;
  const children = type.children?.map(fieldOfArrow) ?? [];
  switch (typeId) {
    case ARROW.null:
      return types.VOID;
    case ARROW.bool:
      return types.BOOLEAN;
    case ARROW.int:
      return integerType(bitWidth, isSigned(type));
    case ARROW.date:
      return types.DATE;
    case ARROW.timestamp:
      return type.timezone ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
    case ARROW.duration:
      return types.DAY_TO_SECOND;
    case ARROW.list:
    case ARROW.largeList:
    case ARROW.fixedList:
      return new types.ArrayType(children[0].dataType, children[0].nullable);
    case ARROW.map: {
      const [key, value] = (children[0].dataType as types.StructType).fields;
      return new types.MapType(key.dataType, value.dataType, value.nullable);
    }
    case ARROW.struct:
      return type.children?.some(({ metadata }) => metadata?.get('variant') === 'true')
        ? types.VARIANT
        : new types.StructType(children);
  }
  if (typeId === ARROW.float && precision > 0) return precision === 1 ? types.FLOAT : types.DOUBLE;
  if (typeId === ARROW.decimal && precision <= 38 && scale >= 0 && scale <= precision)
    return new types.DecimalType(precision, scale);
  if (typeId === ARROW.interval && unit !== 1) return unit === 0 ? types.YEAR_TO_MONTH : types.CALENDAR_INTERVAL;
  throw unreadableArrowType(name);
}

const BYTES_PER_BOXED_VALUE = 16;

function checkLength(actual: number, needed: number): void {
  if (actual < needed) throw damagedData('Arrow', 'a column has too few values');
}

function bitsOf(bytes: ArrayLike<number | bigint>, { length, offset = 0 }: ArrowData, flip: number): Uint8Array {
  checkLength(8 * bytes.length, offset + length);
  const bits = new Uint8Array(length);
  for (let row = 0; row < length; row++)
    bits[row] = (((bytes[(row + offset) >> 3] as number) >> ((row + offset) & 7)) & 1) ^ flip;
  return bits;
}

const wordsOf = ({ values }: ArrowData, count: number): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, count);

function decimals(data: ArrowData, type: DataType): Vector {
  const width = (data.type.bitWidth ?? 128) / 32;
  const words = wordsOf(data, width * data.length);
  if (width === 1) return { layout: 'int32', values: words, nulls: null };
  if (type.kind === 'decimal' && type.precision <= 18) return longsOf(words, true, width);
  const wide = (row: number): bigint =>
    words.subarray(row * width, (row + 1) * width).reduceRight((sum, word) => (sum << 32n) | BigInt(word >>> 0), 0n);
  return boxed(Array.from({ length: data.length }, (_, row) => exact(BigInt.asIntN(32 * width, wide(row)))));
}

/** Applies `item` to the start and the end of each row's part of a child or a buffer. */
function slices(data: ArrowData, total: number, item: (start: number, end: number) => Value): Vector {
  const offsets = data.offsets ?? data.valueOffsets;
  if (offsets && data.length > 0) checkLength(offsets.length, data.length + 1);
  const { stride, listSize, byteWidth } = data.type;
  const at = (row: number): number =>
    Math.min(total, offsets ? Number(offsets[row]) : row * (stride ?? listSize ?? byteWidth ?? 0));
  return boxed(Array.from({ length: data.length }, (_, row) => item(at(row), at(row + 1))));
}

function nested(data: ArrowData, type: DataType, name: string): Vector {
  const inner = type.kind === 'variant' ? [types.BINARY, types.BINARY] : innerTypes(type);
  const children = type.kind === 'map' ? data.children[0].children : data.children;
  const parts = inner.map((own, index) => valuesOf(vectorOfArrow(children[index], own, name)));
  const [first, second] = parts;
  if (type.kind === 'array') return slices(data, first.length, (start, end) => first.slice(start, end));
  if (type.kind === 'map') {
    checkLength(second.length, first.length);
    return slices(data, first.length, (start, end) => ({
      keys: first.slice(start, end),
      values: second.slice(start, end),
    }));
  }
  for (const part of parts) checkLength(part.length, data.length);
  const variant = (row: number): Value =>
    (first[row] as Uint8Array | null)?.length
      ? decodeVariant({ value: first[row] as Uint8Array, metadata: second[row] as Uint8Array })
      : null;
  return boxed(
    Array.from({ length: data.length }, (_, row) =>
      type.kind === 'variant' ? variant(row) : parts.map((part) => part[row]),
    ),
  );
}

/** The values, with anything at all in the rows that are NULL. */
function presentValues(data: ArrowData, type: DataType, name: string): Vector {
  const { values, length, type: stored } = data;
  const { typeId, unit = 0 } = stored;
  if (data.dictionary) {
    checkLength(values.length, length);
    const entries = data.dictionary.data.flatMap((part) => valuesOf(vectorOfArrow(part, type, name)));
    return vectorOf(
      type,
      Array.from({ length }, (_, row) => entries[Number(values[row])] ?? null),
    );
  }
  if (typeId === ARROW.null) return nullVector(length);
  if (typeId === ARROW.bool) return { layout: 'boolean', values: bitsOf(values, data, 0), nulls: null };
  if (typeId === ARROW.decimal) return decimals(data, type);
  if (typeId === ARROW.utf8View || typeId === ARROW.binaryView)
    return boxed(Array.from({ length }, (_, row) => data.at?.(row) as Value));
  if (type.kind === 'string' || type.kind === 'binary') {
    const bytes = values as Uint8Array;
    return slices(data, bytes.length, (start, end) =>
      type.kind === 'string' ? decodeUtf8(bytes.subarray(start, end)) : new Uint8Array(bytes.subarray(start, end)),
    );
  }
  if (type.kind === 'interval') {
    const words = wordsOf(data, 4 * length);
    const nanos = valuesOf(longsOf(words.subarray(2), true, 4)) as Exact[];
    return boxed(
      nanos.map((time, row) => ({ months: words[4 * row], days: words[4 * row + 1], micros: quotient(time, 1000) })),
    );
  }
  if (layoutOf(type) === 'boxed') return nested(data, type, name);
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
    const longs = withNulls(longsOf(wordsOf(data, 2 * length), isSigned(stored)), data);
    if (typeId === ARROW.date) return mapVector(longs, type, (millis: Exact) => floorDivide(millis, 86_400_000));
    return typeId === ARROW.int ? longs : inMicros(longs, MICROS_PER_UNIT[unit], type, name);
  }
  const numbers = (values as Int32Array | Float64Array).subarray(0, length);
  if (layoutOf(type) === 'int32')
    return { layout: 'int32', values: numbers instanceof Int32Array ? numbers : new Int32Array(numbers), nulls: null };
  return {
    layout: 'float64',
    values: numbers instanceof Float64Array ? numbers : new Float64Array(numbers),
    nulls: null,
  };
}

function withNulls(vector: Vector, data: ArrowData): Vector {
  const validity = data.validity ?? data.nullBitmap;
  if (data.nullCount === 0 || !validity?.length) return vector;
  const nulls = bitsOf(validity, data, 1);
  if (vector.layout === 'boxed') return boxed(vector.values.map((value, row) => (nulls[row] ? null : value)));
  const values = (vector.values as Float64Array).map((value, row) => (nulls[row] ? 0 : value));
  return { ...vector, values, nulls: vector.nulls?.map((isNull, row) => isNull | nulls[row]) ?? nulls } as Vector;
}

function vectorOfArrow(data: ArrowData, type: DataType, name: string): Vector {
  if (layoutOf(type) === 'boxed') claimMemory(data.length * BYTES_PER_BOXED_VALUE, 'a column of Arrow data');
  const vector = presentValues(data, type, name);
  checkLength(vector.values.length, data.length);
  return withNulls(vector, data);
}

/** A table's columns at some indexes, batch by batch. Each field's type is the one that `fieldOfArrow` gives. */
export function batchesOfArrow(
  table: ArrowTable,
  wanted: readonly { readonly index: number; readonly field: StructField }[],
): Batch[] {
  const lengths = table.getChildAt(0)?.data.map(({ length }) => length) ?? [table.numRows];
  const parts = wanted.map(({ index }) => table.getChildAt(index)?.data ?? []);
  if (parts.some((data) => data.length !== lengths.length || data.some(({ length }, at) => length !== lengths[at]))) {
    // The columns are cut at different rows.
    const whole = wanted.map(({ field }, column) =>
      vectorOf(
        field.dataType,
        parts[column].flatMap((data) => valuesOf(vectorOfArrow(data, field.dataType, field.name))),
      ),
    );
    return [{ length: table.numRows, columns: whole }];
  }
  return lengths.map((length, at) => ({
    length,
    columns: wanted.map(({ field }, column) => vectorOfArrow(parts[column][at], field.dataType, field.name)),
  }));
}
