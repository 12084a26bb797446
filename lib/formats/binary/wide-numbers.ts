// The wide integers and the times of columnar formats.
import { finerThanMicroseconds } from '../../errors/columnar.js';
import { BIGINT, type DataType, DecimalType, INT, SMALLINT, TINYINT } from '../../types/data-type.js';
import { exact, fitsLong, multiply } from '../../values/exact.js';
import type { Exact, Value } from '../../values/value.js';
import { type Vector, boxed, valuesOf, vectorOf } from '../../vector/vector.js';
import { exactOfWords } from '../../vector/words.js';
import type { Space } from './space.js';

const INTEGERS: Partial<Record<number, DataType>> = { 8: TINYINT, 16: SMALLINT, 32: INT, 64: BIGINT };
const WORD = 2 ** 32;
/** A high word from minus this up to this belongs to a safe integer. */
const SAFE_HIGH = 2 ** 21 - 1;

/** An unsigned integer takes the next wider type. */
export function integerType(bits: number, signed: boolean): DataType {
  return INTEGERS[signed ? bits : 2 * bits] ?? new DecimalType(20, 0);
}

export function mapVector(vector: Vector, type: DataType, change: (value: never) => Value): Vector {
  return vectorOf(
    type,
    valuesOf(vector).map((value) => (value === null ? null : change(value as never))),
  );
}

// Each of these copies integers into one layout, and tells whether they all fit.
function copyLows(view: DataView, count: number, stride: number, into: Int32Array): boolean {
  let misfits = 0;
  // @unrolled
  for (let index = 0, at = 0; index < count; index = (index + 1) | 0, at = (at + stride) | 0) {
    const low = view.getInt32(at, true);
    misfits |= view.getInt32((at + 4) | 0, true) ^ (low >> 31);
    into[index] = low;
  }
  return misfits === 0;
}

function copySafe(view: DataView, count: number, stride: number, into: Float64Array): boolean {
  let room = 0;
  // @unrolled
  for (let index = 0, at = 0; index < count; index = (index + 1) | 0, at = (at + stride) | 0) {
    const high = view.getInt32((at + 4) | 0, true);
    room |= (SAFE_HIGH - high) | (SAFE_HIGH + high);
    into[index] = high * WORD + view.getUint32(at, true);
  }
  return room >= 0;
}

function copyHalves(view: DataView, count: number, stride: number, lows: Int32Array, highs: Int32Array): void {
  // @unrolled
  for (let index = 0, at = 0; index < count; index = (index + 1) | 0, at = (at + stride) | 0) {
    lows[index] = view.getInt32(at, true);
    highs[index] = view.getInt32((at + 4) | 0, true);
  }
}

/** The narrowest layout that a few of the integers allow, which spares most attempts that would fail. */
function likelyBits(view: DataView, count: number, stride: number): 32 | 53 | 64 {
  let bits: 32 | 53 = 32;
  for (let index = count - 1; index >= 0; index -= 1 + (count >> 3)) {
    const high = view.getInt32(index * stride + 4, true);
    if (Math.abs(high) > SAFE_HIGH) return 64;
    if (high !== view.getInt32(index * stride, true) >> 31) bits = 53;
  }
  return bits;
}

/** Little-endian signed integers of 64 bits, `stride` bytes apart, in the narrowest layout that holds them. */
export function longsOf(view: DataView, count: number, space: Space, stride = 8): Vector {
  const bits = likelyBits(view, count, stride);
  if (bits === 32) {
    const values = space.ints(count);
    if (copyLows(view, count, stride, values)) return { layout: 'int32', values, nulls: null };
  }
  if (bits <= 53) {
    const values = space.doubles(count);
    if (copySafe(view, count, stride, values)) return { layout: 'float64', values, nulls: null };
  }
  const [values, highs] = [space.ints(count), space.ints(count)];
  copyHalves(view, count, stride, values, highs);
  return { layout: 'int64', values, highs, nulls: null };
}

export function unsignedLongsOf(view: DataView, count: number, space: Space): Vector {
  let signs = 0;
  for (let index = 0; index < count; index++) signs |= view.getInt8(8 * index + 7);
  if (signs >= 0) return longsOf(view, count, space);
  return boxed(Array.from({ length: count }, (_, index) => exact(view.getBigUint64(8 * index, true))));
}

/** Tells whether each time is a safe integer of microseconds. */
function copyMicros(view: DataView, count: number, unit: number, into: Float64Array): boolean {
  for (let index = 0; index < count; index++) {
    const high = view.getInt32(8 * index + 4, true);
    const low = view.getUint32(8 * index, true);
    if (unit >= 1) into[index] = (high * WORD + low) * unit;
    else {
      // Nanoseconds are past 2^53, so each word is divided in turn.
      const upper = Math.floor(high / 1000);
      const lower = ((high - upper * 1000) * WORD + low) / 1000;
      if (lower !== Math.floor(lower)) return false;
      into[index] = upper * WORD + lower;
    }
    if (Math.abs(into[index]) > Number.MAX_SAFE_INTEGER) return false;
  }
  return true;
}

/** @param unit The microseconds in one of the time's units. */
export function inMicros(time: Exact, unit: number, name: string): Exact {
  if (unit < 1 && BigInt(time) % 1000n !== 0n) throw finerThanMicroseconds(name);
  const micros = unit < 1 ? exact(BigInt(time) / 1000n) : multiply(time, unit);
  if (!fitsLong(micros)) throw new RangeError('a time is too far off to be counted in microseconds');
  return micros;
}

/** Signed 64-bit times in some unit as microseconds. */
export function microsOf(view: DataView, count: number, space: Space, unit: number, name: string): Vector {
  const values = space.doubles(count);
  if (copyMicros(view, count, unit, values)) return { layout: 'float64', values, nulls: null };
  const timeAt = (at: number): Exact => exactOfWords(view.getInt32(at, true), view.getInt32(at + 4, true));
  return boxed(Array.from({ length: count }, (_, index) => inMicros(timeAt(8 * index), unit, name)));
}
