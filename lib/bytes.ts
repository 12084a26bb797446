export const NO_BYTES = new Uint8Array(0);

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Rounds a size up, so that an array of any type can begin after it. */
export const aligned = (size: number): number => Math.ceil(size / 8) * 8;

export const isShared = ({ buffer }: ArrayBufferView): boolean => buffer[Symbol.toStringTag] === 'SharedArrayBuffer';

/** Shared memory is only lent, so whatever keeps bytes from it needs a copy. */
export const unshared = (bytes: Uint8Array): Uint8Array => (isShared(bytes) ? bytes.slice() : bytes);

export function hasBytesAt(bytes: Uint8Array, at: number, wanted: ArrayLike<number>): boolean {
  for (let index = 0; index < wanted.length; index++) if (bytes[at + index] !== wanted[index]) return false;
  return true;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** U+FFFD stands for what is not UTF-8. */
export function utf8Text(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

// These loops go a word at a time: on short stretches, a call into the platform would cost more than they do.

/** From this length on, the platform copies faster. */
const LONG = 160;

/** Copies `from[start..end]` to `into` at `at`, and gives the OR of the words or bytes that it copied. */
export function copyWords(from: DataView, start: number, end: number, into: DataView, at: number): number {
  let bits = 0;
  if (end - start < 4) {
    for (; start < end; start++, at++) {
      const byte = from.getUint8(start);
      into.setUint8(at, byte);
      bits |= byte;
    }
    return bits;
  }
  const last = end - 4;
  const shift = at - start;
  for (; start < last; start += 4) {
    const word = from.getInt32(start, true);
    into.setInt32(start + shift, word, true);
    bits |= word;
  }
  const word = from.getInt32(last, true);
  into.setInt32(last + shift, word, true);
  return bits | word;
}

export function copyBytes(from: DataView, start: number, end: number, into: DataView, at: number): void {
  if (end - start < LONG) copyWords(from, start, end, into, at);
  else {
    const source = new Uint8Array(from.buffer, from.byteOffset + start, end - start);
    new Uint8Array(into.buffer, into.byteOffset + at, source.length).set(source);
  }
}

export function sameBytes(left: DataView, start: number, right: DataView, at: number, length: number): boolean {
  if (length < 4) {
    for (let index = 0; index < length; index++)
      if (left.getUint8(start + index) !== right.getUint8(at + index)) return false;
    return true;
  }
  const last = length - 4;
  for (let index = 0; index < last; index += 4)
    if (left.getInt32(start + index, true) !== right.getInt32(at + index, true)) return false;
  return left.getInt32(start + last, true) === right.getInt32(at + last, true);
}

/** Negative, zero or positive, as unsigned bytes compare. For UTF-8 that is the order of code points. */
export function compareBytes(
  left: DataView,
  start: number,
  end: number,
  right: DataView,
  rightStart: number,
  rightEnd: number,
): number {
  const shared = Math.min(end - start, rightEnd - rightStart);
  let index = 0;
  while (index + 4 <= shared && left.getInt32(start + index, true) === right.getInt32(rightStart + index, true))
    index += 4;
  for (; index < shared; index++) {
    const order = left.getUint8(start + index) - right.getUint8(rightStart + index);
    if (order !== 0) return order;
  }
  return end - start - (rightEnd - rightStart);
}
