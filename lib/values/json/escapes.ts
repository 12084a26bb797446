// The escapes of JSON strings, from bytes to bytes.
import { decodeUtf8 } from '../text/utf8.js';
import { Byte } from './tokens.js';

const QUESTION_MARK = 0x3f;

/** For each letter that may follow a backslash, but `u`, the byte that the two stand for. */
export const ESCAPED = new Uint8Array(256);
for (const [letter, meaning] of ['""', '\\\\', '//', 'b\b', 'f\f', 'n\n', 'r\r', 't\t'])
  ESCAPED[letter.charCodeAt(0)] = meaning.charCodeAt(0);

/** Sets the top bit of the first quote, backslash or control character of four bytes, and perhaps of later bytes. */
export function specialBytes(word: number): number {
  return (((word ^ 0x02020202) - 0x21212121) | 0 | (((word ^ 0x5c5c5c5c) - 0x01010101) | 0)) & ~word & 0x80808080;
}

function hexDigit(byte: number): number {
  if ((byte - Byte.Zero) >>> 0 <= 9) return byte - Byte.Zero;
  const letter = (byte | 0x20) - 0x61;
  return letter >>> 0 <= 5 ? letter + 10 : -1;
}

/** The value of four hex digits, or a negative number. */
export function hexUnit(bytes: Uint8Array, at: number): number {
  const high = (hexDigit(bytes[at]) << 12) | (hexDigit(bytes[at + 1]) << 8);
  return high | (hexDigit(bytes[at + 2]) << 4) | hexDigit(bytes[at + 3]);
}

function putCodePoint(code: number, into: Uint8Array, at: number): number {
  let following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  into[at++] = following === 0 ? code : (0xff80 >> following) | (code >> (6 * following));
  while (following-- > 0) into[at++] = 0x80 | ((code >> (6 * following)) & 0x3f);
  return at;
}

/**
 * Writes the value of the valid content of a string, which is never longer, and gives where it ends. Half of a surrogate
 * pair becomes `?`, as in Java.
 */
export function unescapeBytes(bytes: Uint8Array, start: number, end: number, into: Uint8Array, out: number): number {
  for (let at = start; at < end;) {
    const byte = bytes[at++];
    if (byte !== Byte.Backslash) {
      into[out++] = byte;
      continue;
    }
    const letter = bytes[at++];
    if (letter !== Byte.LetterU) {
      into[out++] = ESCAPED[letter] || letter;
      continue;
    }
    let code = hexUnit(bytes, at);
    at += 4;
    if (code >> 10 === 0x36 && at < end && bytes[at] === Byte.Backslash && bytes[at + 1] === Byte.LetterU) {
      const low = hexUnit(bytes, at + 2);
      if (low >> 10 === 0x37) {
        code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
        at += 6;
      }
    }
    out = putCodePoint(code >> 11 === 0x1b ? QUESTION_MARK : code, into, out);
  }
  return out;
}

/** Whether the valid content of a string has an escape for half of a surrogate pair, without the other half. */
export function hasHalfPair(bytes: Uint8Array, start: number, end: number): boolean {
  const unitAt = (at: number): number =>
    at < end && bytes[at] === Byte.Backslash && bytes[at + 1] === Byte.LetterU ? hexUnit(bytes, at + 2) : 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] !== Byte.Backslash) continue;
    const isPair = unitAt(at) >> 10 === 0x36 && unitAt(at + 6) >> 10 === 0x37;
    if (!isPair && unitAt(at) >> 11 === 0x1b) return true;
    at += isPair ? 11 : 1;
  }
  return false;
}

/** As `unescapedText`, with each half of a pair kept. */
export function unescapedUnits(content: string): string {
  return content.replace(/\\(?:u(.{4})|([^]))/g, (_, hex: string | undefined, letter: string) =>
    String.fromCharCode(hex ? parseInt(hex, 16) : ESCAPED[letter.charCodeAt(0)] || letter.charCodeAt(0)),
  );
}

const spare = new Uint8Array(2 ** 12);

export function unescapedText(bytes: Uint8Array, start: number, end: number): string {
  const into = end - start <= spare.length ? spare : new Uint8Array(end - start);
  return decodeUtf8(into.subarray(0, unescapeBytes(bytes, start, end, into, 0)));
}

/** For each byte that must be escaped, the letter after its backslash. */
