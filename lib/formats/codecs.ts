// What the formats' compression has in common.
import { lazyLibrary } from '../platform/lazy-library.js';

export const fflate = lazyLibrary('fflate', () => import('fflate'));

export type Compress = (bytes: Uint8Array) => Uint8Array;

/** Unpacks bytes that are said to give `size` bytes. The result may share their memory, and may have another size. */
export interface Decoder {
  decode(bytes: Uint8Array, size: number): Uint8Array;
  /** The same in parts, each of which is made when it is asked for. It must be run to its end or closed. */
  blocks?(bytes: Uint8Array, size: number): Generator<Uint8Array, void, void> | undefined;
}
