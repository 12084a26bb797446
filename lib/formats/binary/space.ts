// Where decoded values go.
import { batchBytes, batchDoubles, batchInts } from '../../vector/region.js';

/** Arrays with room for at least some number of values. */
export interface Space {
  ints(count: number): Int32Array;
  doubles(count: number): Float64Array;
  flags(count: number): Uint8Array;
}

/** Each array has just that length, and lasts as a batch does. */
export const FRESH: Space = { ints: batchInts, doubles: batchDoubles, flags: batchBytes };
