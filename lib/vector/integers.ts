import { INT } from '../types/data-type.js';
import { type Vector, vectorOf } from './vector.js';

type Ints = Extract<Vector, { layout: 'int32' }>;

function copyInts(values: Float64Array, into: Int32Array): boolean {
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if ((value | 0) !== value) return false;
    into[row] = value;
  }
  return true;
}

/**
 * Numbers or booleans as integers of 32 bits, if they all are such.
 * @param spare An array of the vector's length, which the result may use.
 */
export function asInts(vector: Vector, spare?: Int32Array): Ints | undefined {
  if (vector.layout === 'int32') return vector;
  if (vector.layout === 'boxed') {
    const fits = vector.values.every((value) => typeof value !== 'bigint' && (Number(value) | 0) === Number(value));
    return fits ? (vectorOf(INT, vector.values) as Ints) : undefined;
  }
  if (vector.layout === 'float64' && (vector.values[0] | 0) !== (vector.values.at(0) ?? 0)) return undefined;
  const values = spare ?? new Int32Array(vector.values.length);
  if (vector.layout !== 'float64') values.set(vector.values);
  else if (!copyInts(vector.values, values)) return undefined;
  return { layout: 'int32', values, nulls: vector.nulls };
}
