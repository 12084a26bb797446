// States of a few numbers each, as a column.
import type { ListVector, Vector } from '../../../lib/vector/vector.js';

/** The states of the groups from `start` up to `end`, which lie side by side in `numbers`. */
export function saveNumbers(numbers: Float64Array, width: number, start: number, end: number): Vector {
  const offsets = new Int32Array(end - start + 1);
  for (let row = 0; row < offsets.length; row++) offsets[row] = row * width;
  const children: Vector[] = [{ layout: 'float64', values: numbers.subarray(start * width, end * width), nulls: null }];
  return { layout: 'list', values: offsets.subarray(0, -1), ends: offsets.subarray(1), nulls: null, children };
}

/** The numbers, and where each row's begin. */
export function savedNumbers(states: Vector): { numbers: Float64Array; starts: Int32Array } {
  const { values, children } = states as ListVector;
  return { numbers: children[0].values as Float64Array, starts: values };
}
