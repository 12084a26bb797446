// The 64-bit integers and the times of columnar formats.
import { finerThanMicroseconds } from '../errors/columnar.js';
import type { DataType } from '../types/data-type.js';
import { exact, multiply, quotient, remainder } from '../values/exact.js';
import type { Exact, Value } from '../values/value.js';
import { type Vector, boxed, valuesOf, vectorOf } from '../vector/vector.js';

export function mapVector(vector: Vector, type: DataType, change: (value: never) => Value): Vector {
  return vectorOf(
    type,
    valuesOf(vector).map((value) => (value === null ? null : change(value as never))),
  );
}

/** The low words, if they are all that the integers have. */
function narrowed(words: Int32Array, signed: boolean, stride: number, count: number): Int32Array | undefined {
  const values = new Int32Array(count);
  for (let index = 0; index < count; index++) {
    const low = words[stride * index];
    if (words[stride * index + 1] !== low >> 31 || (low < 0 && !signed)) return undefined;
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

export function inMicros(times: Vector, unit: number, type: DataType, name: string): Vector {
  if (unit >= 1) return unit === 1 ? times : mapVector(times, type, (time: Exact) => multiply(time, unit));
  return mapVector(times, type, (nanos: Exact) => {
    if (remainder(nanos, 1000) !== 0) throw finerThanMicroseconds(name);
    return quotient(nanos, 1000);
  });
}
