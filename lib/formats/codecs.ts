// What the formats' compression has in common.
export { fflate } from '../storage/compression/libraries.js';

export type Compress = (bytes: Uint8Array) => Uint8Array;

/** Unpacks bytes that are said to give `size` bytes. The result may share their memory, and may have another size. */
export interface Decoder {
  decode(bytes: Uint8Array, size: number): Uint8Array;
  /** The same in parts, each of which is made when it is asked for. It must be run to its end or closed. */
  blocks?(bytes: Uint8Array, size: number): Generator<Uint8Array, void, void> | undefined;
}
