// Base64. MIME's form is written in lines, and read past any character that is not of its alphabet.
import { latin1Bytes, latin1Text } from './charsets.js';

const LINE_LENGTH = 76;
const FULL_LINE = new RegExp(`.{${LINE_LENGTH}}(?!$)`, 'g');

export function encodeBase64(bytes: Uint8Array): string {
  return btoa(latin1Text(bytes));
}

export function encodeMimeBase64(bytes: Uint8Array): string {
  const text = encodeBase64(bytes);
  return text.length <= LINE_LENGTH ? text : text.replace(FULL_LINE, '$&\r\n');
}

/** Gives `null` if the text stops in the middle of a byte, or its padding is wrong. */
export function decodeBase64(text: string): Uint8Array | null {
  const padStart = text.includes('=') ? text.indexOf('=') : text.length;
  const digits = text.slice(0, padStart).replace(/[^A-Za-z\d+/]/g, '');
  const tail = text.slice(padStart);
  const spare = digits.length % 4;
  const isPadded = spare > 1 && tail.startsWith('='.repeat(4 - spare)) && !/[A-Za-z\d+/]/.test(tail);
  return spare === 1 || (tail !== '' && !isPadded) ? null : latin1Bytes(atob(digits));
}

/** Skips only white space, and takes no more padding than is due. */
export function decodeStrictBase64(text: string): Uint8Array | null {
  const compact = text.replace(/\s/g, '');
  const isWellFormed = /^[A-Za-z\d+/]*={0,2}$/.test(compact) && (!compact.includes('=') || compact.length % 4 === 0);
  return isWellFormed && !/=\s/.test(text) ? decodeBase64(compact) : null;
}
