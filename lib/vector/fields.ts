// One field of a column of structs, or of arrays of them, as a column of its own.
import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { allRows, take, takeOrNull } from './take.js';
import { type StructVector, type Vector, valuesOf, vectorOf } from './vector.js';

const SHARED_ROWS = 2 ** 17;
let ascending: Int32Array | undefined;

/** The numbers from 0 below `length`, which must not be changed. A struct that has them is taken apart at no cost. */
export function ownRows(length: number): Int32Array {
  return length > SHARED_ROWS ? allRows(length) : (ascending ??= allRows(SHARED_ROWS)).subarray(0, length);
}

/** @param path The index of each field on the way, which passes through arrays. */
export function fieldOfValue(value: Value, type: DataType, path: readonly number[]): Value {
  if (value === null || path.length === 0) return value;
  const items = value as readonly Value[];
  if (type.kind === 'array') return items.map((item) => fieldOfValue(item, type.elementType, path));
  return type.kind === 'struct' ? fieldOfValue(items[path[0]], type.fields[path[0]].dataType, path.slice(1)) : null;
}

/** Whether a child's rows are the structs' own, with NULLs wherever they have. */
function isAligned({ values, nulls }: StructVector, child: Vector): boolean {
  if (child.values.length !== values.length) return false;
  let misfits = 0;
  if (values.buffer !== ascending?.buffer || values.byteOffset !== 0)
    for (let row = 0; row < values.length; row++) misfits |= values[row] ^ row;
  for (let row = 0; nulls && row < nulls.length; row++) misfits |= nulls[row] & ~(child.nulls ? child.nulls[row] : 0);
  return misfits === 0;
}

function childOf(vector: StructVector, index: number): Vector {
  const { values, nulls } = vector;
  const child = vector.children[index];
  if (isAligned(vector, child)) return child;
  if (!nulls) return take(child, values);
  return takeOrNull(
    [child],
    values.map((row, at) => (nulls[at] ? -1 : row)),
  )[0];
}

/** @param result The type of the field, in as many arrays as lie on the way. */
export function fieldOfVector(vector: Vector, type: DataType, path: readonly number[], result: DataType): Vector {
  if (path.length === 0) return vector;
  if (vector.layout === 'struct' && type.kind === 'struct')
    return fieldOfVector(childOf(vector, path[0]), type.fields[path[0]].dataType, path.slice(1), result);
  if (vector.layout === 'list' && type.kind === 'array' && result.kind === 'array')
    return { ...vector, children: [fieldOfVector(vector.children[0], type.elementType, path, result.elementType)] };
  return vectorOf(
    result,
    valuesOf(vector).map((value) => fieldOfValue(value, type, path)),
  );
}
