import { nullsOf } from '../../vector/take.js';
import type { VectorKernel } from '../../vector/vector-kernel.js';
import { type Vector, boxed, mapRows } from '../../vector/vector.js';

export function booleans(values: Uint8Array, nulls: Uint8Array | null = null): Vector {
  return { layout: 'boolean', values, nulls };
}

/** The vector with these rows NULL too. */
export function withNulls(vector: Vector, nulls: Uint8Array | null): Vector {
  if (!nulls || nulls === vector.nulls) return vector;
  if (vector.layout === 'boxed') return boxed(vector.values.map((value, row) => (nulls[row] === 1 ? null : value)));
  const cleared = mapRows({ ...vector, nulls: null }, (array) => {
    const copy = array.slice();
    for (let row = 0; row < copy.length; row++) if (nulls[row] === 1) copy[row] = 0;
    return copy;
  });
  return { ...cleared, nulls: nullsOf([vector, booleans(nulls, nulls)]) };
}

export function nullTest(wantsNull: boolean): VectorKernel {
  return ([{ values, nulls }]) => {
    if (nulls && wantsNull) return booleans(nulls);
    const flags = new Uint8Array(values.length).fill(Number(!wantsNull));
    for (let row = 0; nulls && row < flags.length; row++) flags[row] ^= nulls[row];
    return booleans(flags);
  };
}
