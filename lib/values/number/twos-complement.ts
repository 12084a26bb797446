// Integers of any size as big-endian bytes, as binary formats store decimals.
import { exact } from '../exact.js';
import type { Exact } from '../value.js';

export function integerOfBytes(bytes: Uint8Array, start = 0, end = bytes.length): Exact {
  const sign = end > start && bytes[start] >= 128 ? -1 : 0;
  let approximate = sign;
  for (let at = start; at < end; at++) approximate = approximate * 256 + bytes[at];
  if (Math.abs(approximate) < 2 ** 52) return approximate;
  return exact(bytes.subarray(start, end).reduce((value, byte) => (value << 8n) | BigInt(byte), BigInt(sign)));
}

/** In `size` bytes, or in as few as it needs. */
export function bytesOfInteger(value: Exact, size?: number): Uint8Array {
  let rest = BigInt(value);
  const bytes = new Uint8Array(size ?? ((rest < 0n ? ~rest : rest).toString(2).length >> 3) + 1);
  for (let index = bytes.length - 1; index >= 0; index--, rest >>= 8n) bytes[index] = Number(rest & 255n);
  return bytes;
}
