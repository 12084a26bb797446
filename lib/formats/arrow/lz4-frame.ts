import { withRoom } from '../../vector/grow.js';
import { viewOf } from '../../bytes.js';
import type { ExpansionCheck } from '../../storage/expansion.js';

/** Decodes an LZ4 frame, whose blocks may refer to earlier ones. */
export function decodeLz4Frame(bytes: Uint8Array, check: ExpansionCheck): Uint8Array {
  const view = viewOf(bytes);
  const flags = bytes[4];
  const blockLimit = 2 ** (8 + 2 * ((bytes[5] >> 4) & 7));
  let output = new Uint8Array(blockLimit);
  let [at, written] = [7 + (flags & 8 ? 8 : 0) + (flags & 1 ? 4 : 0), 0];
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = bytes[at++] === 255) length += bytes[at];
    return length;
  };
  for (let header = view.getUint32(at, true); header !== 0; header = view.getUint32(at, true)) {
    const end = (at += 4) + (header & 0x7fffffff);
    if (end > bytes.length) throw new RangeError('a block is cut short');
    if (written + blockLimit > output.length) {
      check(bytes.length, written);
      output = withRoom(output, written + blockLimit);
    }
    while (at < end) {
      const token = header >>> 31 ? 0 : bytes[at++];
      const literals = header >>> 31 ? end - at : lengthFrom(token >> 4);
      output.set(bytes.subarray(at, (at += literals)), written);
      written += literals;
      if (at >= end) break;
      const distance = view.getUint16((at += 2) - 2, true);
      const stop = Math.min(output.length, written + lengthFrom(token & 15) + 4);
      for (; written < stop; written++) output[written] = output[written - distance];
    }
    at = end + (flags & 16 ? 4 : 0);
  }
  return output.subarray(0, written);
}
