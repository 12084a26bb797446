// Scattering each row to a given place: the reverse of `take`. Stores that miss the cache cost far less than loads that do.
import type { Value } from '../values/value.js';
import { type RowArray, type Vector, boxed, mapRows } from './vector.js';

function scatterInts(values: Int32Array, places: Int32Array, into: Int32Array): void {
  // @unrolled
  for (let row = 0; row < places.length; row++) into[places[row]] = values[row];
}

function scatterDoubles(values: Float64Array, places: Int32Array, into: Float64Array): void {
  // @unrolled
  for (let row = 0; row < places.length; row++) into[places[row]] = values[row];
}

function scatterBytes(values: Uint8Array, places: Int32Array, into: Uint8Array): void {
  // @unrolled
  for (let row = 0; row < places.length; row++) into[places[row]] = values[row];
}

/** @param into Of the same kind as `values`. */
export function scatterInto(values: RowArray, places: Int32Array, into: RowArray): void {
  if (values instanceof Int32Array) scatterInts(values, places, into as Int32Array);
  else if (values instanceof Float64Array) scatterDoubles(values, places, into as Float64Array);
  else scatterBytes(values, places, into as Uint8Array);
}

function scatterValues(values: readonly Value[], places: Int32Array): Value[] {
  const moved = new Array<Value>(places.length);
  for (let row = 0; row < places.length; row++) moved[places[row]] = values[row];
  return moved;
}

/** Rearranges arrays of one length alike, each once however often it is asked for. */
export class Scatter {
  private readonly moved = new Map<object, unknown>();

  /** @param places Where each row goes. No two are the same. */
  constructor(private readonly places: Int32Array) {}

  array<Values extends Vector['values']>(values: Values): Values {
    if (!this.moved.has(values)) this.moved.set(values, this.move(values));
    return this.moved.get(values) as Values;
  }

  vector(vector: Vector): Vector {
    if (vector.layout === 'boxed') return boxed(this.array(vector.values));
    return mapRows(vector, (array) => this.array(array));
  }

  private move(values: Vector['values']): Vector['values'] {
    if (!ArrayBuffer.isView(values)) return scatterValues(values, this.places);
    const into = new (values.constructor as Int32ArrayConstructor)(values.length);
    scatterInto(values, this.places, into);
    return into;
  }
}
