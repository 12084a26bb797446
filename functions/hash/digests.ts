import { type DigestName, loadDigest } from '../../lib/platform/crypto.js';
import { crc32Of } from '../../lib/values/hash/crc32.js';
import { BIGINT, BINARY, INT, STRING, scalar, synonym } from '../define/index.js';

const SHA2_BY_BITS = new Map<number, DigestName>([
  [0, 'SHA256'],
  [224, 'SHA224'],
  [256, 'SHA256'],
  [384, 'SHA384'],
  [512, 'SHA512'],
]);

const digestKernel = (name: DigestName) => () => {
  const digest = loadDigest();
  return (bytes: Uint8Array) => digest(name, bytes);
};

/**
 * The CRC-32 checksum of `bytes`.
 * @param bytes A binary value, or text, which stands for its UTF-8.
 * @example fromColumns({ word: ['flint'] }).select(F.crc32('word')) // 1253064424
 * @example sql`SELECT crc32('flint')` // 1253064424
 */
export const crc32 = scalar({ args: [BINARY], returns: BIGINT, kernel: crc32Of });

/**
 * The MD5 digest of `bytes`, in hex.
 * @param bytes A binary value, or text, which stands for its UTF-8.
 * @example fromColumns({ word: ['flint'] }).select(F.md5('word')) // e349b545d9f72d801dddebfd7d1a4ce2
 * @example sql`SELECT md5('flint')` // e349b545d9f72d801dddebfd7d1a4ce2
 */
export const md5 = scalar({ args: [BINARY], copiesText: true, returns: STRING, prepare: digestKernel('MD5') });

/**
 * The SHA-1 digest of `bytes`, in hex.
 * @param bytes A binary value, or text, which stands for its UTF-8.
 * @example fromColumns({ word: ['flint'] }).select(F.sha1('word')) // 7cbad4623955d9fc8108bb73693bda3a65152294
 * @example sql`SELECT sha1('flint')` // 7cbad4623955d9fc8108bb73693bda3a65152294
 */
export const sha1 = scalar({ args: [BINARY], copiesText: true, returns: STRING, prepare: digestKernel('SHA1') });

/**
 * Another name for {@link sha1}.
 * @example fromColumns({ word: ['flint'] }).select(F.sha('word')) // 7cbad4623955d9fc8108bb73693bda3a65152294
 * @example sql`SELECT sha('')` // da39a3ee5e6b4b0d3255bfef95601890afd80709
 */
export const sha = synonym(sha1);

/**
 * The SHA-2 digest of `bytes`, in hex.
 * @param bytes A binary value, or text, which stands for its UTF-8.
 * @param bits The digest's size: 224, 256, 384 or 512. 0 means 256, and any other gives NULL.
 * @example fromColumns({ word: ['flint'] })
 *   .select(F.sha2('word', 224)) // 994612626aea38edeb6b9f5aa037a601a97b1ef3bc0c54b1de96c36e
 * @example sql`SELECT sha2('flint', 224)` // 994612626aea38edeb6b9f5aa037a601a97b1ef3bc0c54b1de96c36e
 */
export const sha2 = scalar({
  args: [BINARY, INT],
  copiesText: true,
  returns: STRING,
  nullable: true,
  prepare() {
    const digest = loadDigest();
    return (bytes: Uint8Array, bits: number) => {
      const name = SHA2_BY_BITS.get(bits);
      return name ? digest(name, bytes) : null;
    };
  },
});
