import { copyBytes, viewOf } from '../../bytes.js';

const MAGIC = 0x184d2204;
const [HAS_DICTIONARY, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 8, 16];
const LEAST_MATCH = 4;

const malformed = (): RangeError => new RangeError('an LZ4 frame is malformed');

/** Unpacks the block from `at` to `end` after the `written` bytes of the output, and tells how many it then has. */
function decodeBlock(input: DataView, at: number, end: number, output: DataView, written: number): number {
  while (at < end) {
    const token = input.getUint8(at++);
    let literals = token >> 4;
    for (let byte = literals === 15 ? 255 : 0; byte === 255; literals += byte) byte = input.getUint8(at++);
    if (at + literals > end || written + literals > output.byteLength) throw malformed();
    copyBytes(input, at, at + literals, output, written);
    at += literals;
    written += literals;
    if (at === end) break;
    const distance = input.getUint16(at, true);
    let length = token & 15;
    at += 2;
    for (let byte = length === 15 ? 255 : 0; byte === 255; length += byte) byte = input.getUint8(at++);
    const stop = written + length + LEAST_MATCH;
    if (distance === 0 || distance > written || stop > output.byteLength) throw malformed();
    if (distance >= 4 && stop + 4 <= output.byteLength)
      for (; written < stop; written += 4) output.setInt32(written, output.getInt32(written - distance, true), true);
    else for (; written < stop; written++) output.setUint8(written, output.getUint8(written - distance));
    written = stop;
  }
  return written;
}

/** Unpacks an LZ4 frame of at most `size` bytes, whose blocks may refer to earlier ones. */
export function decodeLz4Frame(bytes: Uint8Array, size: number): Uint8Array {
  const input = viewOf(bytes);
  if (input.getUint32(0, true) !== MAGIC) throw malformed();
  const plain = new Uint8Array(size);
  const [flags, output] = [bytes[4], viewOf(plain)];
  let at = 7 + (flags & HAS_SIZE ? 8 : 0) + (flags & HAS_DICTIONARY ? 4 : 0);
  let written = 0;
  for (let header = input.getInt32(at, true); header !== 0; header = input.getInt32(at, true)) {
    const [start, end] = [at + 4, at + 4 + (header & 0x7fffffff)];
    if (end > bytes.length) throw malformed();
    // The top bit marks a block that is stored as it is.
    if (header < 0) plain.set(bytes.subarray(start, end), written);
    written = header < 0 ? written + end - start : decodeBlock(input, start, end, output, written);
    at = end + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
  }
  return plain.subarray(0, written);
}
