// What the formats' compression has in common.
export { fflate } from '../storage/compression/libraries.js';

export type Compress = (bytes: Uint8Array) => Uint8Array;

/** Unpacks bytes that are said to give `size` bytes. The result may share their memory, and may have another size. */
export interface Decoder {
  decode(bytes: Uint8Array, size: number): Uint8Array;
  /** The same in blocks, each valid until any decoder is used again. It must be run to its end or closed. */
  blocks?(bytes: Uint8Array, size: number): Generator<Uint8Array, void, void>;
}

/** More is unpacked in blocks, so that a decoder's memory need not grow. */
export const LARGEST_UNPACKED_AT_ONCE = 2 ** 23;

/** For blocks of at most `room` bytes in all. */
export function joinBlocks(blocks: Iterable<Uint8Array>, room: number): Uint8Array {
  const plain = new Uint8Array(room);
  let size = 0;
  for (const block of blocks) {
    plain.set(block, size);
    size += block.length;
  }
  return plain.subarray(0, size);
}
