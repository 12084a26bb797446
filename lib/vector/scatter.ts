// Scattering each row to a given place: the reverse of `take`. Stores that miss the cache cost far less than loads that do.
import type { Value } from '../values/value.js';
import { type Vector, boxed, mapRows } from './vector.js';

function moveInts(values: Int32Array, places: Int32Array): Int32Array {
  const moved = new Int32Array(places.length);
  let row = 0;
  for (; row < (places.length & 1); row++) moved[places[row]] = values[row];
  for (; row < places.length; row += 2) {
    const place = places[row + 1];
    const value = values[row + 1];
    moved[places[row]] = values[row];
    moved[place] = value;
  }
  return moved;
}

function moveDoubles(values: Float64Array, places: Int32Array): Float64Array {
  const moved = new Float64Array(places.length);
  let row = 0;
  for (; row < (places.length & 1); row++) moved[places[row]] = values[row];
  for (; row < places.length; row += 2) {
    const place = places[row + 1];
    const value = values[row + 1];
    moved[places[row]] = values[row];
    moved[place] = value;
  }
  return moved;
}

function moveBytes(values: Uint8Array, places: Int32Array): Uint8Array {
  const moved = new Uint8Array(places.length);
  for (let row = 0; row < places.length; row++) moved[places[row]] = values[row];
  return moved;
}

function moveValues(values: readonly Value[], places: Int32Array): Value[] {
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
    if (values instanceof Int32Array) return moveInts(values, this.places);
    if (values instanceof Float64Array) return moveDoubles(values, this.places);
    return values instanceof Uint8Array ? moveBytes(values, this.places) : moveValues(values, this.places);
  }
}
