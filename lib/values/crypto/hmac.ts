// RFC 2104's keyed hash, over any of the digests.
import { NO_BYTES, joinBytes } from '../../bytes.js';
import type { Digest, DigestName } from '../../platform/crypto.js';
import { bytesOfHex } from '../text/hex.js';

const [INNER_PAD, OUTER_PAD] = [0x36, 0x5c];

export function keyedHash(digest: Digest, name: DigestName, key: Uint8Array, message: Uint8Array): Uint8Array {
  const hash = (...parts: Uint8Array[]): Uint8Array => bytesOfHex(digest(name, joinBytes(parts))) ?? NO_BYTES;
  const block = new Uint8Array(name === 'SHA384' || name === 'SHA512' ? 128 : 64);
  block.set(key.length > block.length ? hash(key) : key);
  const padded = (pad: number): Uint8Array => block.map((byte) => byte ^ pad);
  return hash(padded(OUTER_PAD), hash(padded(INNER_PAD), message));
}
