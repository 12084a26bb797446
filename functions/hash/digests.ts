import { invalidParameter } from '../../lib/errors/arguments.js';
import { quoteValue } from '../../lib/errors/text.js';
import { type DigestName, loadDigest } from '../../lib/platform/crypto.js';
import { keyedHash } from '../../lib/values/crypto/hmac.js';
import { crc32Of } from '../../lib/values/hash/crc32.js';
import { BIGINT, BINARY, INT, STRING, scalar, synonym, withDefault } from '../define/index.js';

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

function digestNamed(algorithm: string): DigestName {
  const name = algorithm.toUpperCase();
  if (/^(MD5|SHA-?(1|224|256|384|512))$/.test(name)) return name.replace('-', '') as DigestName;
  throw invalidParameter(
    'HMAC_ALGORITHM',
    `\`hmac\` takes SHA-224, SHA-256, SHA-384, SHA-512, SHA-1 or MD5, not ${quoteValue(algorithm)}.`,
  );
}

/**
 * The keyed hash (HMAC) of a message, as bytes. Since Spark 4.3.
 * @param key The secret, as bytes or text. It must not be empty.
 * @param message What to sign, as bytes or text.
 * @param [algorithm] `SHA-256`, the default, or `SHA-224`, `SHA-384`, `SHA-512`, `SHA-1` or `MD5`.
 * @see hex, base64
 * @example fromColumns({ user: ['ada'] }).select(F.hex(F.hmac(lit('pepper'), 'user', lit('MD5')))) // 0A3C6FA8D4B1772D05DD526CC39FAD92
 * @example sql`SELECT base64(hmac('pepper', 'ada'))` // SDYUktPo3VfgzXq487BXCE11ibBz1ZnaiWusJ8Ym8zk=
 */
export const hmac = scalar({
  since: '4.3',
  args: [BINARY, BINARY, withDefault(STRING, 'SHA-256')],
  copiesText: true,
  returns: BINARY,
  prepare() {
    const digest = loadDigest();
    return (key: Uint8Array, message: Uint8Array, algorithm: string) => {
      const name = digestNamed(algorithm);
      if (key.length === 0) throw invalidParameter('HMAC_CRYPTO_ERROR', 'The key of `hmac` is empty.');
      return keyedHash(digest, name, key, message);
    };
  },
});
