import { ESCAPED, specialBytes } from './escapes.js';
import { Byte } from './tokens.js';

const LETTERS = new Uint8Array(256).fill(Byte.LetterU, 0, Byte.Space);
for (const [letter, byte] of ESCAPED.entries()) if (byte !== 0 && byte !== Byte.Slash) LETTERS[byte] = letter;

/** Writes text as the content of a string, which is at most six times as long, and gives where that ends. */
export function escapeBytes(from: DataView, start: number, end: number, into: DataView, first: number): number {
  let out = first;
  for (let at = start; at < end;) {
    for (; at + 4 <= end; at = (at + 4) | 0, out = (out + 4) | 0) {
      const word = from.getInt32(at, true);
      if (specialBytes(word) !== 0) break;
      into.setInt32(out, word, true);
    }
    for (const stop = Math.min(end, at + 4); at < stop; at++) {
      const byte = from.getUint8(at);
      const letter = LETTERS[byte];
      if (letter !== 0) into.setUint8(out++, Byte.Backslash);
      into.setUint8(out++, letter || byte);
      if (letter === Byte.LetterU)
        for (const digit of byte.toString(16).toUpperCase().padStart(4, '0')) into.setUint8(out++, digit.charCodeAt(0));
    }
  }
  return out;
}
