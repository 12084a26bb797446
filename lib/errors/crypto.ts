// No message here shows a key or the data.
import { condition } from './spark-error.js';
import { quoteValue } from './text.js';

export const aesKeyLength = condition(
  'INVALID_PARAMETER_VALUE.AES_KEY_LENGTH',
  (length: number) => `An AES key has 16, 24 or 32 bytes, not ${length}.`,
);

export const aesIvLength = condition(
  'INVALID_PARAMETER_VALUE.AES_IV_LENGTH',
  (mode: string, expected: number, length: number) => `The IV of ${mode} mode has ${expected} bytes, not ${length}.`,
);

export const aesCannotDecrypt = condition(
  'INVALID_PARAMETER_VALUE.AES_CRYPTO_ERROR',
  () =>
    'The input is damaged, or was encrypted with another key, mode or AAD. try_aes_decrypt gives NULL for such input.',
);

export const aesMode = condition(
  'UNSUPPORTED_FEATURE.AES_MODE',
  (mode: string, padding: string) =>
    `AES has no mode ${quoteValue(mode)} with the padding ${quoteValue(padding)}. Use ECB or CBC with PKCS, or GCM with NONE.`,
);

export const aesModeTakesNoIv = condition('UNSUPPORTED_FEATURE.AES_MODE_IV', () => 'ECB mode takes no IV.');

export const aesModeTakesNoAad = condition(
  'UNSUPPORTED_FEATURE.AES_MODE_AAD',
  (mode: string) => `${mode} mode takes no additional authenticated data. GCM does.`,
);
