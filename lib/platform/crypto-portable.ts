// Digests and AES in plain JavaScript. crypto-js has no GCM, so that comes from @noble/ciphers.
import type CryptoJs from 'crypto-js';
import type { AesCipher, AesParameters, Digest } from './crypto.js';
import { lazyLibrary } from './lazy-library.js';

const BLOCK_BYTES = 16;

const cryptoJs = lazyLibrary('crypto-js', () => import('crypto-js').then((module) => module.default));
const noble = lazyLibrary('@noble/ciphers/aes.js', () => import('@noble/ciphers/aes.js'));

function wordsOf({ lib }: typeof CryptoJs, bytes: Uint8Array): CryptoJs.lib.WordArray {
  const words = new Array<number>((bytes.length + 3) >> 2).fill(0);
  for (let index = 0; index < bytes.length; index++) words[index >> 2] |= bytes[index] << (24 - (index & 3) * 8);
  return lib.WordArray.create(words, bytes.length);
}

function bytesOf({ words, sigBytes }: CryptoJs.lib.WordArray): Uint8Array {
  return new Uint8Array(sigBytes).map((_, index) => words[index >> 2] >>> (24 - (index & 3) * 8));
}

/** crypto-js strips padding without checking it, and so would give noise for a wrong key. */
function unpadded(bytes: Uint8Array): Uint8Array | null {
  const count = bytes[bytes.length - 1];
  const valid = count >= 1 && count <= BLOCK_BYTES && bytes.subarray(-count).every((byte) => byte === count);
  return valid ? bytes.subarray(0, -count) : null;
}

export function portableDigest(): Digest {
  const library = cryptoJs();
  return (name, bytes) => library[name](wordsOf(library, bytes)).toString();
}

export function portableCipher(): AesCipher {
  const [library, { gcm }] = [cryptoJs(), noble()];
  const words = (bytes: Uint8Array) => wordsOf(library, bytes);
  const blockMode = ({ mode, iv }: AesParameters) => ({ mode: library.mode[mode as 'ECB' | 'CBC'], iv: words(iv) });
  return {
    encrypt(plain, parameters) {
      const { mode, key, iv, aad } = parameters;
      if (mode === 'GCM') return gcm(key, iv, aad).encrypt(plain);
      return bytesOf(library.AES.encrypt(words(plain), words(key), blockMode(parameters)).ciphertext);
    },
    decrypt(sealed, parameters) {
      const { mode, key, iv, aad } = parameters;
      if (mode === 'GCM') {
        try {
          return gcm(key, iv, aad).decrypt(sealed);
        } catch {
          return null;
        }
      }
      if (sealed.length % BLOCK_BYTES !== 0) return null;
      const input = library.lib.CipherParams.create({ ciphertext: words(sealed) });
      const options = { ...blockMode(parameters), padding: library.pad.NoPadding };
      return unpadded(bytesOf(library.AES.decrypt(input, words(key), options)));
    },
  };
}
