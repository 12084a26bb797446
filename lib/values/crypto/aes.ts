// AES under Spark's rules. Cipher text begins with its IV.
import { aesIvLength, aesKeyLength, aesMode, aesModeTakesNoAad, aesModeTakesNoIv } from '../../errors/crypto.js';
import { type AesParameters, loadCipher } from '../../platform/crypto.js';

type Mode = AesParameters['mode'];

const IV_BYTES = { ECB: 0, CBC: 16, GCM: 12 };
const POOL_BYTES = 4096;
const PADDINGS = new Map(Object.entries({ ECB: 'PKCS', CBC: 'PKCS', GCM: 'NONE' }));

function checkedMode(key: Uint8Array, given: string, padding: string, aad: Uint8Array): Mode {
  if (key.length !== 16 && key.length !== 24 && key.length !== 32) throw aesKeyLength(key.length);
  const mode = given.toUpperCase();
  const usual = PADDINGS.get(mode);
  if (!usual || ![usual, 'DEFAULT'].includes(padding.toUpperCase())) throw aesMode(given, padding);
  if (aad.length > 0 && mode !== 'GCM') throw aesModeTakesNoAad(mode);
  return mode as Mode;
}

/** Gives fresh random bytes. It draws many at a time, since each draw costs as much as a short encryption. */
function randomSource(): (count: number) => Uint8Array {
  let pool = new Uint8Array(0);
  let used = 0;
  return (count) => {
    if (used + count > pool.length) [pool, used] = [crypto.getRandomValues(new Uint8Array(POOL_BYTES)), 0];
    return pool.subarray(used, (used += count));
  };
}

/** An empty IV asks for a random one. */
export function aesEncrypter(): (
  plain: Uint8Array,
  key: Uint8Array,
  mode: string,
  padding: string,
  iv: Uint8Array,
  aad: Uint8Array,
) => Uint8Array {
  const cipher = loadCipher();
  const randomBytes = randomSource();
  return (plain, key, modeName, padding, givenIv, aad) => {
    const mode = checkedMode(key, modeName, padding, aad);
    const iv = givenIv.length > 0 ? givenIv : randomBytes(IV_BYTES[mode]);
    if (iv.length !== IV_BYTES[mode])
      throw mode === 'ECB' ? aesModeTakesNoIv() : aesIvLength(mode, IV_BYTES[mode], iv.length);
    const sealed = cipher.encrypt(plain, { mode, key, iv, aad });
    const result = new Uint8Array(iv.length + sealed.length);
    result.set(iv);
    result.set(sealed, iv.length);
    return result;
  };
}

/** Gives null for input that does not decrypt. */
export function aesDecrypter(): (
  input: Uint8Array,
  key: Uint8Array,
  mode: string,
  padding: string,
  aad: Uint8Array,
) => Uint8Array | null {
  const cipher = loadCipher();
  return (input, key, modeName, padding, aad) => {
    const mode = checkedMode(key, modeName, padding, aad);
    if (input.length < IV_BYTES[mode]) return null;
    const [iv, sealed] = [input.subarray(0, IV_BYTES[mode]), input.subarray(IV_BYTES[mode])];
    // Java decrypts no blocks to no bytes, although padding would have made one.
    return sealed.length === 0 && mode !== 'GCM' ? sealed : cipher.decrypt(sealed, { mode, key, iv, aad });
  };
}
