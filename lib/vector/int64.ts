import type { Exact } from '../values/value.js';
import type { Int64Vector, Vector } from './vector.js';
import { storeWords } from './words.js';

/** A column of integers in the `int64` layout, unless one is too wide, as a decimal may be. */
export function asInt64(vector: Vector): Int64Vector | undefined {
  if (vector.layout === 'int64') return vector;
  const { length } = vector.values;
  const [values, highs] = [new Int32Array(length), new Int32Array(length)];
  let { nulls } = vector;
  for (let row = 0; row < length; row++) {
    const value = vector.values[row] as Exact | null;
    if (value === null) (nulls ??= new Uint8Array(length))[row] = 1;
    else if (!storeWords(value, values, highs, row)) return undefined;
  }
  return { layout: 'int64', values, highs, nulls };
}
