// RFC 4648's base 32. Reading ignores letter case and any character that is not of the alphabet, and stops at padding.
import { latin1Text } from './charsets.js';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const PADDING = 0x3d;

export function encodeBase32(bytes: Uint8Array): string {
  const codes = new Uint8Array(Math.ceil(bytes.length / 5) * 8).fill(PADDING);
  for (let digit = 0, bit = 0; bit < bytes.length * 8; digit++, bit += 5) {
    const at = Math.floor(bit / 8);
    const pair = (bytes[at] << 8) | (bytes.at(at + 1) ?? 0);
    codes[digit] = ALPHABET.charCodeAt((pair >> (11 - (bit % 8))) & 31);
  }
  return latin1Text(codes);
}

export function decodeBase32(text: string): Uint8Array {
  const digits = text
    .split('=', 1)[0]
    .replace(/[^A-Za-z2-7]/g, '')
    .toUpperCase();
  const bytes = new Uint8Array(Math.floor((digits.length * 5) / 8) + Number(digits.length % 8 === 1));
  let [bits, count, length] = [0, 0, 0];
  for (const digit of digits) {
    bits = (bits << 5) | ALPHABET.indexOf(digit);
    count += 5;
    if (count >= 8) bytes[length++] = bits >> (count -= 8);
  }
  // Spark makes a byte even of a lone last digit.
  if (length < bytes.length) bytes[length] = bits >> 2;
  return bytes;
}
