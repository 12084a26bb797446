import { buildText } from './units.js';

const DIGITS = '0123456789ABCDEF';

/** Two capital digits for each byte. With `spaced`, a space stands between bytes. */
export function hexText(bytes: Uint8Array, spaced = false): string {
  const digitOf = (byte: number, place: number): number => DIGITS.charCodeAt(place === 0 ? byte >> 4 : byte & 15);
  if (!spaced) return buildText(2 * bytes.length, (at) => digitOf(bytes[at >> 1], at & 1));
  return buildText(3 * bytes.length - 1, (at) => (at % 3 === 2 ? 0x20 : digitOf(bytes[(at / 3) | 0], at % 3)));
}

/** The value of the digit at `at`, from 0 to 35 with letters in either case, or 36 if it is none. */
export function digitValueAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  return (code | 0x20) >= 0x61 && (code | 0x20) <= 0x7a ? (code | 0x20) - 0x57 : 36;
}

/** The bytes that hexadecimal digits stand for, or `null` if the text has another character. An odd count gets a 0 first. */
export function bytesOfHex(text: string): Uint8Array | null {
  const odd = text.length & 1;
  const bytes = new Uint8Array((text.length + odd) / 2);
  for (let at = 0; at < text.length; at++) {
    const digit = digitValueAt(text, at);
    if (digit >= 16) return null;
    bytes[(at + odd) >> 1] |= (at + odd) & 1 ? digit : digit << 4;
  }
  return bytes;
}
