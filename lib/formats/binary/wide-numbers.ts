// The wide integers and the times of columnar formats.
import { finerThanMicroseconds } from '../../errors/columnar.js';
import { BIGINT, type DataType, DecimalType, INT, SMALLINT, TINYINT } from '../../types/data-type.js';
import { exact, multiply, quotient, remainder } from '../../values/exact.js';
import type { Exact, Value } from '../../values/value.js';
import { type Vector, boxed, valuesOf, vectorOf } from '../../vector/vector.js';

const INTEGERS: Partial<Record<number, DataType>> = { 8: TINYINT, 16: SMALLINT, 32: INT, 64: BIGINT };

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

/** The low words, if they are all that the integers have. */
function narrowed(words: Int32Array, signed: boolean, stride: number, count: number): Int32Array | undefined {
  const values = new Int32Array(count);
  const signs = signed ? -1 : 0;
  for (let index = 0, at = 0; index < count; index = (index + 1) | 0, at = (at + stride) | 0) {
    const low = words[at];
    if (((words[(at + 1) | 0] ^ (low >> 31)) | ((low >> 31) & ~signs)) !== 0) return undefined;
    values[index] = low;
  }
  return values;
}

/** 64-bit integers from pairs of 32-bit words, with no bigint made for those that are safe. */
export function longsOf(words: Int32Array, signed: boolean, stride = 2): Vector {
  const count = Math.ceil(words.length / stride);
  const narrow = narrowed(words, signed, stride, count);
  if (narrow) return { layout: 'int32', values: narrow, nulls: null };
  const values = new Float64Array(count);
  let safe = true;
  for (let index = 0; index < values.length; index++) {
    const high = words[stride * index + 1];
    values[index] = high * 2 ** 32 + (words[stride * index] >>> 0);
    if (high >= 2 ** 21 || high <= (signed ? -(2 ** 21) : -1)) safe = false;
  }
  if (safe) return { layout: 'float64', values, nulls: null };
  const wide = (index: number): bigint =>
    (BigInt(signed ? words[stride * index + 1] : words[stride * index + 1] >>> 0) << 32n) |
    BigInt(words[stride * index] >>> 0);
  return boxed(Array.from(values, (_, index) => exact(wide(index))));
}

/** Signed 64-bit times in some unit as microseconds, if each of them is a safe integer of those. */
export function safeMicros(words: Int32Array, unit: number): Vector | undefined {
  const values = new Float64Array(words.length / 2);
  for (let index = 0; index < values.length; index++) {
    const high = words[2 * index + 1];
    const low = words[2 * index] >>> 0;
    if (unit >= 1) values[index] = (high * 2 ** 32 + low) * unit;
    else {
      // Nanoseconds are past 2^53, so each word is divided in turn.
      const upper = Math.floor(high / 1000);
      const lower = ((high - upper * 1000) * 2 ** 32 + low) / 1000;
      if (!Number.isInteger(lower)) return undefined;
      values[index] = upper * 2 ** 32 + lower;
    }
    if (Math.abs(values[index]) >= 2 ** 53) return undefined;
  }
  return { layout: 'float64', values, nulls: null };
}

/** @param unit The microseconds in one of the times' units. */
export function inMicros(times: Vector, unit: number, type: DataType, name: string): Vector {
  if (unit >= 1) return unit === 1 ? times : mapVector(times, type, (time: Exact) => multiply(time, unit));
  return mapVector(times, type, (nanos: Exact) => {
    if (remainder(nanos, 1000) !== 0) throw finerThanMicroseconds(name);
    return quotient(nanos, 1000);
  });
}
