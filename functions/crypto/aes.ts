import { aesCannotDecrypt } from '../../lib/errors/crypto.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { aesDecrypter, aesEncrypter } from '../../lib/values/crypto/aes.js';
import { BINARY, STRING, scalar, withDefault } from '../define/index.js';

const COMMON = [BINARY, BINARY, withDefault(STRING, 'GCM'), withDefault(STRING, 'DEFAULT')] as const;
const EMPTY_UNLESS_GIVEN = withDefault(BINARY, '', STRING);

/**
 * Encrypts bytes with AES.
 * @param input The bytes to encrypt. Text stands for its UTF-8.
 * @param key 16, 24 or 32 bytes.
 * @param [mode] GCM (the default), CBC or ECB.
 * @param [padding] DEFAULT, or by name PKCS for CBC and ECB, and NONE for GCM.
 * @param [iv] The initialisation vector, which the result begins with: 12 bytes for GCM and 16 for CBC. By default it
 *   is random.
 * @param [aad] Further bytes that GCM authenticates and does not encrypt.
 * @see base64, sha2
 * @example fromColumns({ note: ['flint'] })
 *   .select(F.base64(F.aes_encrypt('note', lit('sixteen byte key'), lit('ECB')))) // HfRuEOdNz8a72TRtWWG3Nw==
 * @example sql`SELECT hex(aes_encrypt('flint', 'sixteen byte key', 'ECB'))` // 1DF46E10E74DCFC6BBD9346D5961B737
 */
export const aes_encrypt = scalar({
  args: [...COMMON, EMPTY_UNLESS_GIVEN, EMPTY_UNLESS_GIVEN],
  returns: BINARY,
  nullable: true,
  prepare: aesEncrypter,
});

/**
 * Decrypts what {@link aes_encrypt} made. It fails if the bytes do not fit the key.
 * @param input The encrypted bytes.
 * @param key The key that encrypted them.
 * @param [mode] The mode that encrypted them: by default GCM.
 * @param [padding] The padding that they were given.
 * @param [aad] The further bytes that GCM authenticated.
 * @example fromColumns({ note: ['flint'], key: ['sixteen byte key'] })
 *   .withColumn('secret', F.aes_encrypt('note', 'key'))
 *   .select(F.aes_decrypt('secret', 'key').cast('string')) // flint
 * @example sql`SELECT string(aes_decrypt(aes_encrypt('flint', 'sixteen byte key'), 'sixteen byte key'))` // flint
 */
export const aes_decrypt = scalar({
  args: [...COMMON, EMPTY_UNLESS_GIVEN],
  returns: BINARY,
  nullable: true,
  prepare() {
    const decrypt = aesDecrypter();
    return (...args: Parameters<typeof decrypt>) => {
      const plain = decrypt(...args);
      if (!plain) throw aesCannotDecrypt();
      return plain;
    };
  },
});

/**
 * As {@link aes_decrypt}, but NULL where that fails.
 * @example fromColumns({ note: ['flint'], key: ['sixteen byte key'] })
 *   .withColumn('secret', F.aes_encrypt('note', 'key'))
 *   .select(F.try_aes_decrypt('secret', 'key').cast('string')) // flint
 * @example sql`SELECT try_aes_decrypt(aes_encrypt('flint', 'sixteen byte key'), 'not the same key')` // NULL
 */
export const try_aes_decrypt = scalar({
  args: [...COMMON, EMPTY_UNLESS_GIVEN],
  returns: BINARY,
  nullable: true,
  prepare: () => nullOnError(aesDecrypter()),
});
