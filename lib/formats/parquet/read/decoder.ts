import type { Vector } from '../../../vector/vector.js';
import type { Space } from '../../binary/space.js';

/** Picking a value costs about as much as decoding this many in a row. */
export const VALUES_PER_PICK = 3;

/**
 * Gives the values of a page in order, any count at a time. NULLs have none. Byte arrays come as `utf8` spans, whatever
 * they hold.
 */
export interface ValueDecoder {
  read(count: number, space: Space): Vector;
  /** Of the next `count` values, those at the first `picked` of some ascending places, if that beats reading all. */
  pick?(count: number, places: Int32Array, picked: number, space: Space): Vector;
  skip(count: number): void;
}
