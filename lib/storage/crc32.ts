import { platform } from '#platform';

/** Polynomials have their lowest power in the highest bit. */
const [POLYNOMIAL, ONE, X_TO_THE_8] = [0xedb88320, 0x80000000, 0x00800000];

const timesX = (value: number): number => (value & 1 ? POLYNOMIAL ^ (value >>> 1) : value >>> 1);

let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = timesX(remainder);
  return remainder;
}

/** The checksum of gzip and zip, continued from that of the bytes before. */
export function crc32(bytes: Uint8Array, before = 0): number {
  if (bytes.length === 0) return before;
  const native = platform.crc32?.(bytes, before);
  if (native !== undefined) return native;
  table ??= Int32Array.from({ length: 256 }, (_, byte) => remainderOf(byte));
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = table[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function product(left: number, right: number): number {
  let sum = 0;
  for (; left !== 0; left <<= 1, right = timesX(right)) if (left & ONE) sum ^= right;
  return sum;
}

/** The checksum of two stretches in a row: the first's is shifted past the second's bytes. */
export function joinedCrc32(first: number, second: number, secondSize: number): number {
  for (let bytes = secondSize, shift = X_TO_THE_8; bytes > 0; bytes = Math.floor(bytes / 2)) {
    if (bytes % 2 === 1) first = product(first, shift);
    shift = product(shift, shift);
  }
  return (first ^ second) >>> 0;
}
