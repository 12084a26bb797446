// Arrow's buffers of bits, numbers and bytes as vectors. Those of 32-bit integers and of doubles are shared.
import { NO_BYTES, viewOf } from '../../bytes.js';
import { damagedData, intervalHasNanoseconds } from '../../errors/columnar.js';
import { claimMemory } from '../../heap.js';
import type { DataType } from '../../types/data-type.js';
import { exact, floorDivide } from '../../values/exact.js';
import type { Exact, Value } from '../../values/value.js';
import { MOST_TEXT_BYTES, TextBuilder } from '../../vector/text.js';
import { type Utf8Vector, type Vector, boxed } from '../../vector/vector.js';
import { FRESH } from '../binary/space.js';
import { longsOf, mapVector, microsOf, unsignedLongsOf } from '../binary/wide-numbers.js';
import { ARROW, type ArrowData, type ArrowType } from './flechette.js';
import { isSigned } from './types.js';

const MICROS_PER_UNIT = [1e6, 1e3, 1, 1e-3];
const MILLIS_PER_DAY = 86_400_000;
const LARGE: readonly number[] = [ARROW.largeUtf8, ARROW.largeBinary, ARROW.largeList, ARROW.largeListView];
/** A view holds a value of up to so many bytes itself. */
const [VIEW_BYTES, LONGEST_INLINE] = [16, 12];

export const tooFewValues = (): Error => damagedData('Arrow', 'a column has too few values');

function bytesOf(buffer: ArrayBufferView | undefined, least = 0): Uint8Array {
  const bytes = buffer ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength) : NO_BYTES;
  if (bytes.length < least) throw tooFewValues();
  return bytes;
}

export function bitsOf(
  buffer: ArrayBufferView | undefined,
  { length, offset = 0 }: ArrowData,
  flip: 0 | 1,
): Uint8Array {
  const bytes = bytesOf(buffer, length === 0 ? 0 : (offset + length) / 8);
  const bits = new Uint8Array(length);
  for (let row = 0; row < length; row++) bits[row] = ((bytes[(row + offset) >>> 3] >> ((row + offset) & 7)) & 1) ^ flip;
  return bits;
}

export function nullsIn(data: ArrowData): Uint8Array | null {
  const validity = data.validity ?? data.nullBitmap;
  return data.nullCount === 0 || !validity?.length ? null : bitsOf(validity, data, 1);
}

/** The values' bytes, aligned, and with zeros in place of whatever a NULL row has. */
function slotsOf({ values, length }: ArrowData, width: number, nulls: Uint8Array | null): Uint8Array {
  const stored = bytesOf(values, length * width).subarray(0, length * width);
  if (!nulls && stored.byteOffset % Math.min(8, width) === 0) return stored;
  const slots = stored.slice();
  for (let row = 0; nulls && row < length; row++)
    if (nulls[row] === 1) for (let at = row * width; at < (row + 1) * width; at++) slots[at] = 0;
  return slots;
}

export function integersOf(data: ArrowData, type: ArrowType, nulls: Uint8Array | null): Vector {
  const { bitWidth = 32 } = type;
  const { length } = data;
  const slots = slotsOf(data, bitWidth / 8, nulls);
  if (bitWidth === 64) return (isSigned(type) ? longsOf : unsignedLongsOf)(viewOf(slots), length, FRESH);
  const kinds = isSigned(type) ? [Int8Array, Int16Array, Int32Array] : [Uint8Array, Uint16Array, Uint32Array];
  const stored = new kinds[bitWidth >> 4](slots.buffer as ArrayBuffer, slots.byteOffset, length);
  if (stored instanceof Uint32Array) return { layout: 'float64', values: new Float64Array(stored), nulls: null };
  return { layout: 'int32', values: stored instanceof Int32Array ? stored : new Int32Array(stored), nulls: null };
}

function decimalsOf(data: ArrowData, nulls: Uint8Array | null): Vector {
  const { bitWidth = 128 } = data.type;
  if (bitWidth <= 64) return integersOf(data, { ...data.type, bitWidth }, nulls);
  const width = bitWidth / 8;
  const view = viewOf(slotsOf(data, width, nulls));
  let misfits = 0;
  for (let start = 0; start < view.byteLength; start += width)
    for (let at = start + 8; at < start + width; at += 4) misfits |= view.getInt32(at) ^ (view.getInt8(start + 7) >> 7);
  if (misfits === 0) return longsOf(view, data.length, FRESH, width);
  const wide = (at: number): Exact => exact((view.getBigInt64(at + 8, true) << 64n) | view.getBigUint64(at, true));
  return boxed(Array.from({ length: data.length }, (_, row) => wide(row * width)));
}

function intervalsOf(data: ArrowData, nulls: Uint8Array | null, name: string): Vector {
  const view = viewOf(slotsOf(data, 16, nulls));
  const intervalAt = (at: number): Value => {
    const nanos = view.getBigInt64(at + 8, true);
    if (nanos % 1000n !== 0n) throw intervalHasNanoseconds(name);
    return { months: view.getInt32(at, true), days: view.getInt32(at + 4, true), micros: exact(nanos / 1000n) };
  };
  return boxed(Array.from({ length: data.length }, (_, row) => intervalAt(16 * row)));
}

/** Values of a fixed width as `type`, with zero under a NULL. A time that is read as a BIGINT keeps its unit. */
export function numbersOf(data: ArrowData, type: DataType, nulls: Uint8Array | null, name: string): Vector {
  const { type: stored, length } = data;
  const { typeId, unit = 0 } = stored;
  const signed = (bitWidth: number): Vector => integersOf(data, { typeId, bitWidth }, nulls);
  if (typeId === ARROW.int || typeId === ARROW.time) return integersOf(data, stored, nulls);
  if (typeId === ARROW.decimal) return decimalsOf(data, nulls);
  if (typeId === ARROW.interval) return type.kind === 'interval' ? intervalsOf(data, nulls, name) : signed(32);
  if (typeId === ARROW.date)
    return unit === 0 ? signed(32) : mapVector(signed(64), type, (time: Exact) => floorDivide(time, MILLIS_PER_DAY));
  if (typeId === ARROW.float) {
    const { buffer, byteOffset } = slotsOf(data, type.kind === 'float' ? 4 : 8, nulls);
    const values =
      type.kind === 'float'
        ? new Float64Array(new Float32Array(buffer, byteOffset, length))
        : new Float64Array(buffer, byteOffset, length);
    return { layout: 'float64', values, nulls: null };
  }
  const micros = MICROS_PER_UNIT[unit & 3];
  if (micros === 1 || type.kind === 'bigint') return signed(64);
  return microsOf(viewOf(slotsOf(data, 8, nulls)), length, FRESH, micros, name);
}

/** Each row's part of `total` bytes or elements, empty under a NULL, and counted from `first`, where the parts begin. */
export function spansOf(
  data: ArrowData,
  total: number,
  nulls: Uint8Array | null,
): { values: Int32Array; ends: Int32Array; first: number; last: number } {
  const { type, length } = data;
  const width = LARGE.includes(type.typeId) ? 8 : 4;
  const isFixed = type.typeId === ARROW.fixedList || type.typeId === ARROW.fixedBinary;
  const isView = type.typeId === ARROW.listView || type.typeId === ARROW.largeListView;
  const step = type.stride ?? type.listSize ?? type.byteWidth ?? 0;
  const count = isFixed || length === 0 ? 0 : length + Number(!isView);
  const offsets = viewOf(bytesOf(data.offsets ?? data.valueOffsets, count * width));
  const sizes = viewOf(bytesOf(data.sizes, isView ? length * width : 0));
  const numberAt = (view: DataView, row: number): number =>
    view.getUint32(row * width, true) + (width === 8 ? view.getUint32(8 * row + 4, true) * 2 ** 32 : 0);
  const first = isView || count === 0 ? 0 : numberAt(offsets, 0);
  const [values, ends] = [new Int32Array(length), new Int32Array(length)];
  let last = first;
  for (let row = 0; row < length; row++) {
    if (nulls !== null && nulls[row] === 1) continue;
    const start = isFixed ? row * step : numberAt(offsets, row);
    const end = isFixed ? start + step : isView ? start + numberAt(sizes, row) : numberAt(offsets, row + 1);
    if (start < first || end < start || end > total) throw tooFewValues();
    values[row] = start - first;
    ends[row] = end - first;
    last = Math.max(last, end);
  }
  if (last - first > MOST_TEXT_BYTES) throw damagedData('Arrow', 'a column of one batch has over 2 GB');
  return { values, ends, first, last };
}

function viewsOf(data: ArrowData, nulls: Uint8Array | null): Utf8Vector {
  const { length } = data;
  const views = viewOf(bytesOf(data.values, length * VIEW_BYTES));
  const buffers = (data.data ?? data.variadicBuffers ?? []).map((buffer) => viewOf(buffer));
  const sizeOf = (row: number): number => (nulls?.[row] ? 0 : views.getUint32(row * VIEW_BYTES, true));
  let total = 0;
  for (let row = 0; row < length; row++) total += sizeOf(row);
  if (total > MOST_TEXT_BYTES) throw damagedData('Arrow', 'a column of one batch has over 2 GB');
  claimMemory(total, 'a column of Arrow data');
  const builder = new TextBuilder(length, total);
  for (let row = 0, at = 0; row < length; row++, at += VIEW_BYTES) {
    const size = sizeOf(row);
    const from = size <= LONGEST_INLINE ? views : buffers.at(views.getUint32(at + 8, true));
    const start = size <= LONGEST_INLINE ? at + 4 : views.getUint32(at + 12, true);
    if (!from || start + size > from.byteLength) throw tooFewValues();
    builder.append(from, start, start + size);
  }
  return builder.finish(nulls);
}

/** Text or binary values. The bytes are copied in one piece, so that a table may change or go. */
export function byteArraysOf(data: ArrowData, nulls: Uint8Array | null): Utf8Vector {
  if (data.type.typeId === ARROW.utf8View || data.type.typeId === ARROW.binaryView) return viewsOf(data, nulls);
  const stored = bytesOf(data.values);
  const { values, ends, first, last } = spansOf(data, stored.length, nulls);
  return { layout: 'utf8', values, ends, nulls, bytes: stored.slice(first, last) };
}
