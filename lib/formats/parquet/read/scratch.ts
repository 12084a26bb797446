// Scratch memory for decoded values, and the loops that gather rows from it or spread them among NULLs.
import type { Value } from '../../../values/value.js';
import { batchDoubles, batchInts } from '../../../vector/region.js';
import { type RowArray, type Vector, boxed, mapRows } from '../../../vector/vector.js';
import type { Space } from '../../binary/space.js';

const SCRATCH_BYTES = 2 ** 23;
let scratch: ArrayBuffer | undefined;

/**
 * Arrays that last until the next `Scratch` is made, and start with any content. Each has one slot more, at `capacity`,
 * which holds zero, for `spread` to give to a NULL.
 */
export class Scratch implements Space {
  private used = 0;

  constructor(readonly capacity: number) {}

  ints(): Int32Array {
    return this.array(Int32Array);
  }

  doubles(): Float64Array {
    return this.array(Float64Array);
  }

  flags(): Uint8Array {
    return this.array(Uint8Array);
  }

  private array<Kind extends RowArray>(Maker: {
    readonly BYTES_PER_ELEMENT: number;
    new (buffer: ArrayBuffer, offset: number, length: number): Kind;
  }): Kind {
    const length = this.capacity + 1;
    const size = Math.ceil((length * Maker.BYTES_PER_ELEMENT) / 8) * 8;
    if (this.used + size > SCRATCH_BYTES) return new Maker(new ArrayBuffer(size), 0, length);
    const array = new Maker((scratch ??= new ArrayBuffer(SCRATCH_BYTES)), this.used, length);
    this.used += size;
    array[this.capacity] = 0;
    return array;
  }
}

/** `into` may be `rows` itself. */
export function gatherInts(values: Int32Array, rows: Int32Array, count: number, into: Int32Array): Int32Array {
  // @unrolled 8
  for (let at = 0; at < count; at++) into[at] = values[rows[at]];
  return into;
}

function gatherDoubles(values: Float64Array, rows: Int32Array, count: number, into: Float64Array): Float64Array {
  // @unrolled 8
  for (let at = 0; at < count; at++) into[at] = values[rows[at]];
  return into;
}

function gatherFlags(values: Uint8Array, rows: Int32Array, count: number, into: Uint8Array): Uint8Array {
  for (let at = 0; at < count; at++) into[at] = values[rows[at]];
  return into;
}

/** The first `count` of some rows of a leaf's vector that has no NULLs. */
export function gather(vector: Vector, rows: Int32Array, count: number, space: Space): Vector {
  if (vector.layout === 'boxed') return boxed(Array.from(rows.subarray(0, count), (row) => vector.values[row]));
  return mapRows(vector, (values) => {
    if (values instanceof Int32Array) return gatherInts(values, rows, count, space.ints(count));
    if (values instanceof Float64Array) return gatherDoubles(values, rows, count, space.doubles(count));
    return gatherFlags(values, rows, count, space.flags(count));
  });
}

// These two have no branch to mispredict.
function spreadInts(dense: Int32Array, nulls: Uint8Array): Int32Array {
  const values = batchInts(nulls.length);
  // @unrolled
  for (let row = 0, at = 0; row < nulls.length; row++) {
    const keep = (nulls[row] - 1) | 0;
    values[row] = dense[at] & keep;
    at = (at - keep) | 0;
  }
  return values;
}

function spreadDoubles(dense: Float64Array, nulls: Uint8Array): Float64Array {
  const values = batchDoubles(nulls.length);
  const zero = (dense.length - 1) | 0;
  // @unrolled
  for (let row = 0, at = 0; row < nulls.length; row++) {
    const keep = (nulls[row] - 1) | 0;
    values[row] = dense[(at & keep) | (zero & ~keep)];
    at = (at - keep) | 0;
  }
  return values;
}

function spreadFlags(dense: Uint8Array, nulls: Uint8Array): Uint8Array {
  let at = 0;
  return nulls.map((isNull) => (isNull ? 0 : dense[at++]));
}

/** Spreads values that were decoded into a `Scratch` over the rows that are not NULL. */
export function spread(dense: Vector, nulls: Uint8Array): Vector {
  let at = 0;
  if (dense.layout === 'boxed')
    return boxed(Array.from(nulls, (isNull): Value => (isNull ? null : dense.values[at++])));
  const { values } = dense;
  if (values instanceof Float64Array) return { layout: 'float64', values: spreadDoubles(values, nulls), nulls };
  if (values instanceof Uint8Array) return { layout: 'boolean', values: spreadFlags(values, nulls), nulls };
  const vector = mapRows(dense, (ints) => spreadInts(ints as Int32Array, nulls));
  return Object.assign(vector, { nulls });
}
