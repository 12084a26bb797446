// Where decoded values go: into arrays that a vector keeps, or into scratch memory from which rows are then gathered.
import type { Value } from '../../values/value.js';
import { type RowArray, type Vector, boxed } from '../../vector/vector.js';

/** Arrays with room for at least some number of values. */
export interface Space {
  ints(count: number): Int32Array;
  doubles(count: number): Float64Array;
  flags(count: number): Uint8Array;
}

/** Each array is new, and has just that length. */
export const FRESH: Space = {
  ints: (count) => new Int32Array(count),
  doubles: (count) => new Float64Array(count),
  flags: (count) => new Uint8Array(count),
};

const SCRATCH_BYTES = 2 ** 21;
let scratch: ArrayBuffer | undefined;

/**
 * Arrays that last until the next `Scratch` is made, and start with any content. Each has one slot more, at `capacity`,
 * which holds zero: gathering from there gives what a vector has under a NULL.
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
  let at = 0;
  for (; at < (count & 3); at++) into[at] = values[rows[at]];
  for (; at < count; at = (at + 4) | 0) {
    const first = values[rows[at]];
    const second = values[rows[(at + 1) | 0]];
    const third = values[rows[(at + 2) | 0]];
    into[(at + 3) | 0] = values[rows[(at + 3) | 0]];
    into[at] = first;
    into[(at + 1) | 0] = second;
    into[(at + 2) | 0] = third;
  }
  return into;
}

function gatherDoubles(values: Float64Array, rows: Int32Array, count: number, into: Float64Array): Float64Array {
  let at = 0;
  for (; at < (count & 1); at++) into[at] = values[rows[at]];
  for (; at < count; at = (at + 2) | 0) {
    const second = values[rows[(at + 1) | 0]];
    into[at] = values[rows[at]];
    into[(at + 1) | 0] = second;
  }
  return into;
}

function gatherFlags(values: Uint8Array, rows: Int32Array, count: number, into: Uint8Array): Uint8Array {
  for (let at = 0; at < count; at++) into[at] = values[rows[at]];
  return into;
}

/** The first `count` of some rows of a leaf's vector that has no NULLs. A boxed one gives NULL past its end. */
export function gather(
  vector: Vector,
  rows: Int32Array,
  count: number,
  space: Space,
  nulls: Uint8Array | null,
): Vector {
  const ints = (values: Int32Array): Int32Array => gatherInts(values, rows, count, space.ints(count));
  switch (vector.layout) {
    case 'int32':
      return { layout: 'int32', values: ints(vector.values), nulls };
    case 'float64':
      return { layout: 'float64', values: gatherDoubles(vector.values, rows, count, space.doubles(count)), nulls };
    case 'boolean':
      return { layout: 'boolean', values: gatherFlags(vector.values, rows, count, space.flags(count)), nulls };
    case 'int64':
      return { layout: 'int64', values: ints(vector.values), highs: ints(vector.highs), nulls };
    case 'dictionary':
      return { layout: 'dictionary', values: ints(vector.values), nulls, dictionary: vector.dictionary };
    case 'utf8':
      return { layout: 'utf8', values: ints(vector.values), ends: ints(vector.ends), nulls, bytes: vector.bytes };
    default: {
      const values = new Array<Value>(count);
      for (let at = 0; at < count; at++) values[at] = vector.values[rows[at]] ?? null;
      return boxed(values);
    }
  }
}
