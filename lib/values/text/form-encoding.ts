// application/x-www-form-urlencoded, as Java's URLEncoder and URLDecoder have it.
import { decodeUtf8, encodeUtf8, repairText } from './utf8.js';

const percent = (byte: number): string => (byte === 32 ? '+' : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`);

export function formEncode(text: string): string {
  return repairText(text).replace(/[^\w.*-]+/g, (run) => Array.from(encodeUtf8(run), percent).join(''));
}

/** Gives `null` for a malformed escape. Java reads the two characters as a number, so a sign passes. */
export function formDecode(text: string): string | null {
  if (/%(?![\da-f+][\da-f]|-0)/i.test(text)) return null;
  return text.replace(/\+|(?:%..)+/g, (run) => {
    if (run === '+') return ' ';
    return repairText(decodeUtf8(Uint8Array.from(run.slice(1).split('%'), (digits) => parseInt(digits, 16))));
  });
}
