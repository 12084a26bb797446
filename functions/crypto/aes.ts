import { aesCannotDecrypt } from '../../lib/errors/crypto.js';
import { nullOnError } from '../../lib/errors/spark-error.js';
import { aesDecrypter, aesEncrypter } from '../../lib/values/crypto/aes.js';
import { BINARY, STRING, scalar, withDefault } from '../define/index.js';

const COMMON = [BINARY, BINARY, withDefault(STRING, 'GCM'), withDefault(STRING, 'DEFAULT')] as const;
const EMPTY_UNLESS_GIVEN = withDefault(BINARY, '', STRING);

/**
 * Encrypts `input` with a `key` of 16, 24 or 32 bytes. `mode` is GCM (the default), CBC or ECB, and `padding` DEFAULT,
 * or PKCS for CBC and ECB and NONE for GCM. The result begins with `iv`, which is random unless given. GCM also
 * authenticates `aad`.
 * @example sql`SELECT hex(aes_encrypt('flint', 'sixteen byte key', 'ECB'))` // 1DF46E10E74DCFC6BBD9346D5961B737
 */
export const aes_encrypt = scalar({
  args: [...COMMON, EMPTY_UNLESS_GIVEN, EMPTY_UNLESS_GIVEN],
  returns: BINARY,
  nullable: true,
  prepare: aesEncrypter,
});

/**
 * Decrypts `input` with the `key`, `mode`, `padding` and `aad` that {@link aes_encrypt} was given.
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
 * @example sql`SELECT try_aes_decrypt(aes_encrypt('flint', 'sixteen byte key'), 'not the same key')` // NULL
 */
export const try_aes_decrypt = scalar({
  args: [...COMMON, EMPTY_UNLESS_GIVEN],
  returns: BINARY,
  nullable: true,
  prepare: () => nullOnError(aesDecrypter()),
});
