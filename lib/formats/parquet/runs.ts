import { viewOf } from '../bytes.js';

/** A value this wide lies within four bytes, wherever in the first it starts. */
const WIDEST_IN_ONE_WORD = 25;

/** Decodes Parquet's hybrid of repeated and bit-packed runs, which holds levels, booleans and dictionary indexes. */
export function decodeRuns<Output extends Uint8Array | Int32Array>(
  bytes: Uint8Array,
  width: number,
  output: Output,
): Output {
  const mask = width === 32 ? -1 : 2 ** width - 1;
  const view = viewOf(bytes);
  let at = 0;
  for (let filled = 0; filled < output.length && width > 0;) {
    if (at >= bytes.length) throw new RangeError('a run of values ends too early');
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      header |= (bytes[at] & 127) << shift;
      more = bytes[at++] >= 128;
    }
    const count = header & 1 ? (header >>> 1) * 8 : header >>> 1;
    const end = Math.min(output.length, filled + count);
    if (header & 1) {
      unpack(bytes, view, at, width, mask, output, filled, end);
      at += (count / 8) * width;
    } else {
      let value = 0;
      for (let shift = 0; shift < width; shift += 8) value |= bytes[at++] << shift;
      output.fill(value, filled, end);
    }
    filled = end;
  }
  return output;
}

function unpack(
  bytes: Uint8Array,
  view: DataView,
  start: number,
  width: number,
  mask: number,
  output: Uint8Array | Int32Array,
  from: number,
  to: number,
): void {
  let index = from;
  let bit = 0;
  if (width <= WIDEST_IN_ONE_WORD) {
    const end = Math.min(to, from + Math.floor(((bytes.length - start - 4) * 8) / width));
    for (; index < end; index++, bit += width)
      output[index] = (view.getInt32(start + (bit >>> 3), true) >>> (bit & 7)) & mask;
  }
  for (; index < to; index++, bit += width) {
    const at = start + (bit >>> 3);
    const shift = bit & 7;
    let value = bytes[at] >>> shift;
    for (let taken = 8 - shift, next = at + 1; taken < width; taken += 8) value |= bytes[next++] << taken;
    output[index] = value & mask;
  }
}
