// application/x-www-form-urlencoded, as Java's URLEncoder and URLDecoder have it.
import { widthAt } from './code-points.js';
import { digitValueAt, hexText } from './hex.js';
import { decodeUtf8, encodeUtf8, repairText } from './utf8.js';

const ESCAPES = Array.from({ length: 256 }, (_, byte) => (byte === 0x20 ? '+' : `%${hexText(Uint8Array.of(byte))}`));
const IS_PLAIN = ESCAPES.map((_, byte) => /[\w.*-]/.test(String.fromCharCode(byte)));

export function formEncode(given: string): string {
  const text = repairText(given);
  let encoded = '';
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x80 && IS_PLAIN[code]) continue;
    encoded += text.slice(start, at);
    start = at + widthAt(text, at);
    if (code < 0x80) encoded += ESCAPES[code];
    else for (const byte of encodeUtf8(text.slice(at, start))) encoded += ESCAPES[byte];
    at = start - 1;
  }
  return encoded + text.slice(start);
}

/** The text of a run of escapes. */
function unescaped(text: string, start: number, end: number): string {
  const bytes = new Uint8Array((end - start) / 3);
  for (let index = 0, at = start; at < end; index++, at += 3) {
    const high = digitValueAt(text, at + 1);
    bytes[index] = (high < 16 ? 16 * high : 0) + digitValueAt(text, at + 2);
  }
  return repairText(decodeUtf8(bytes));
}

/** Gives `null` for a malformed escape. Java reads the two characters as a number, so a sign passes. */
export function formDecode(text: string): string | null {
  if (/%(?![\da-f+][\da-f]|-0)/i.test(text)) return null;
  let decoded = '';
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] !== '+' && text[at] !== '%') continue;
    decoded += text.slice(start, at);
    start = at + 1;
    if (text[at] === '+') decoded += ' ';
    else {
      for (start = at; start < text.length && text[start] === '%';) start += 3;
      decoded += unescaped(text, at, start);
      at = start - 1;
    }
  }
  return decoded + text.slice(start);
}
