// What the formats' compression has in common.

/** The result is no view of the input, and lasts as a batch does. */
export type Compress = (bytes: Uint8Array) => Uint8Array;

/** Unpacks bytes that are said to give `size` bytes. The result may share their memory, and may have another size. */
export interface Decoder {
  /** @param spare Room for `size` bytes, which may be used for the result. */
  decode(bytes: Uint8Array, size: number, spare?: Uint8Array): Uint8Array;
  /** The same in blocks, each valid until any decoder is used again. It must be run to its end or closed. */
  blocks?(bytes: Uint8Array, size: number): Generator<Uint8Array, void, void>;
}

/** Copies a block out of a decoder's memory. Unlike a new array, a slice is not zeroed first. */
export const keepBlock = (block: Uint8Array, spare?: Uint8Array): Uint8Array =>
  spare ? joinBlocks([block], block.length, spare) : block.slice();

/** More is unpacked in blocks, so that a decoder's memory need not grow. */
export const LARGEST_UNPACKED_AT_ONCE = 2 ** 23;

/** Copies blocks of at most `room` bytes in all out of a decoder's memory. */
export function joinBlocks(blocks: Iterable<Uint8Array>, room: number, spare?: Uint8Array): Uint8Array {
  const plain = spare ?? new Uint8Array(room);
  let size = 0;
  for (const block of blocks) {
    plain.set(block, size);
    size += block.length;
  }
  return plain.subarray(0, size);
}
