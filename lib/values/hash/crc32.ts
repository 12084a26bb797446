const REVERSED_POLYNOMIAL = 0xedb88320;

const TABLE = Int32Array.from({ length: 256 }, (_, entry) => {
  for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? REVERSED_POLYNOMIAL : 0);
  return entry;
});

/** The checksum of zip and gzip, unsigned. */
export function crc32Of(bytes: Uint8Array): number {
  let sum = -1;
  for (let index = 0; index < bytes.length; index++) sum = TABLE[(sum ^ bytes[index]) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}
