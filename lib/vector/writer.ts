import type { DataType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { batchBytes, batchDoubles, batchInts, isInRegion } from './region.js';
import { type Vector, boxed, layoutOf, valuesOf } from './vector.js';

const ARRAYS = {
  int32: batchInts,
  float64: batchDoubles,
  boolean: batchBytes,
  boxed: (length: number) => new Array<Value>(length),
};

/** Makes one vector. Each row is set once, in any order. */
export class VectorWriter {
  readonly layout: keyof typeof ARRAYS;
  /** A value that fits the layout may be stored here directly. */
  readonly values: Int32Array | Float64Array | Uint8Array | Value[];
  private nulls: Uint8Array | null = null;
  private readonly wide: [row: number, value: bigint][] = [];

  constructor(type: DataType, capacity: number) {
    this.layout = layoutOf(type);
    this.values = ARRAYS[this.layout](capacity);
  }

  set(row: number, value: Value): void {
    if (this.layout === 'boxed') this.values[row] = value;
    else if (value === null) {
      this.values[row] = 0;
      (this.nulls ??= batchBytes(this.values.length).fill(0))[row] = 1;
    } else if (typeof value === 'bigint') this.wide.push([row, value]);
    else this.values[row] = value;
  }

  /** The first `length` rows. */
  finish(length: number): Vector {
    let { values } = this;
    if (length < values.length)
      values = !Array.isArray(values) && isInRegion(values) ? values.subarray(0, length) : values.slice(0, length);
    if (Array.isArray(values)) return boxed(values);
    const vector = { layout: this.layout, values, nulls: this.nulls?.subarray(0, length) ?? null } as Vector;
    if (this.wide.length === 0) return vector;
    const widened = [...valuesOf(vector)];
    for (const [row, value] of this.wide) widened[row] = value;
    return boxed(widened);
  }
}
