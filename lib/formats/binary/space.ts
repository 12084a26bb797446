// Where decoded values go.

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
