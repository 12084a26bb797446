// Digests and AES: Node's where they exist, and otherwise from packages. Call these where `lazyLibrary` allows.
import { platform } from '#platform';
import { lazyLibrary } from './lazy-library.js';

type NodeCrypto = typeof import('node:crypto');

export type DigestName = 'MD5' | 'SHA1' | 'SHA224' | 'SHA256' | 'SHA384' | 'SHA512';

/** Gives lower-case hex. */
export type Digest = (name: DigestName, bytes: Uint8Array) => string;

export interface AesParameters {
  readonly mode: 'ECB' | 'CBC' | 'GCM';
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly aad: Uint8Array;
}

/** ECB and CBC pad as PKCS #7 does, and GCM's tag follows the cipher text. Input that does not decrypt gives null. */
export interface AesCipher {
  encrypt(plain: Uint8Array, parameters: AesParameters): Uint8Array;
  decrypt(sealed: Uint8Array, parameters: AesParameters): Uint8Array | null;
}

const TAG_BYTES = 16;

const portable = lazyLibrary('./flintframe-crypto.js', () => import('./crypto-portable.js'));
const nodeCrypto = (): NodeCrypto | undefined => platform.loadSync('node:crypto') as NodeCrypto | undefined;

export function loadDigest(): Digest {
  const crypto = nodeCrypto();
  if (!crypto) return portable().portableDigest();
  // The one-step form, from Node 20.12 on, is several times faster on short input.
  if (crypto.hash) return (name, bytes) => crypto.hash(name, bytes);
  return (name, bytes) => crypto.createHash(name).update(bytes).digest('hex');
}

export function loadCipher(): AesCipher {
  const crypto = nodeCrypto();
  if (!crypto) return portable().portableCipher();
  // Typed as the mode that has all the methods.
  const algorithm = ({ key, mode }: AesParameters) => `aes-${key.length * 8}-${mode.toLowerCase()}` as 'aes-128-gcm';
  const joined = (...parts: Uint8Array[]): Uint8Array => new Uint8Array(Buffer.concat(parts));
  return {
    encrypt(plain, parameters) {
      const cipher = crypto.createCipheriv(algorithm(parameters), parameters.key, parameters.iv);
      if (parameters.mode !== 'GCM') return joined(cipher.update(plain), cipher.final());
      return joined(cipher.setAAD(parameters.aad).update(plain), cipher.final(), cipher.getAuthTag());
    },
    decrypt(sealed, parameters) {
      const end = sealed.length - (parameters.mode === 'GCM' ? TAG_BYTES : 0);
      if (end < 0) return null;
      const cipher = crypto.createDecipheriv(algorithm(parameters), parameters.key, parameters.iv);
      if (parameters.mode === 'GCM') cipher.setAAD(parameters.aad).setAuthTag(sealed.subarray(end));
      try {
        return joined(cipher.update(sealed.subarray(0, end)), cipher.final());
      } catch {
        return null;
      }
    },
  };
}
