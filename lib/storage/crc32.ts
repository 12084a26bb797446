import { platform } from '#platform';

let table: Int32Array | undefined;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = remainder & 1 ? 0xedb88320 ^ (remainder >>> 1) : remainder >>> 1;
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
