// A Spark STRING is bytes, which need not be valid UTF-8. Here it is a JS string in which each byte that is no part of
// a valid sequence stands as a lone surrogate, U+DC80 to U+DCFF. So a cast from BINARY and back loses nothing.
import { buildText } from './units.js';

const STRAY_BASE = 0xdc00;
const STRAY_BYTES = /[\udc80-\udcff]+/gu;
const STRAY_OR_HALF = /[\udc80-\udcff]/;
const LONE_SURROGATE = /[\ud800-\udfff]/u;
/** Below this length a loop is faster than a call into the platform. */
const SHORT = 48;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

export const isStray = (code: number): boolean => code >= 0xdc80 && code <= 0xdcff;

export function isValidText(text: string): boolean {
  return !LONE_SURROGATE.test(text);
}

/** The number of bytes that `encodeUtf8` gives. */
export function utf8Length(text: string): number {
  let length = text.length;
  for (let index = 0; index < text.length; index++) {
    if (text.charCodeAt(index) < 0x80) continue;
    const code = text.codePointAt(index) as number;
    if (code > 0xffff) index++;
    if (code < 0x800) length += 1;
    else if (code < 0xd800 || code > 0xdfff) length += 2;
  }
  return length;
}

/** Any other lone surrogate than a stray byte becomes `?`, as in Java. */
export function encodeUtf8(text: string): Uint8Array {
  if (text.length > SHORT && isValidText(text)) return encoder.encode(text);
  const bytes = new Uint8Array(utf8Length(text));
  for (let index = 0, at = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    const code = unit < 0xd800 ? unit : (text.codePointAt(index) as number);
    if (code < 0x80) bytes[at++] = code;
    else if (code >= 0xd800 && code <= 0xdfff) bytes[at++] = isStray(code) ? code - STRAY_BASE : 0x3f;
    else {
      let following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
      if (following === 3) index++;
      bytes[at++] = (0xff80 >> following) | (code >> (6 * following));
      while (following-- > 0) bytes[at++] = 0x80 | ((code >> (6 * following)) & 0x3f);
    }
  }
  return bytes;
}

/** The length of the valid sequence that starts at `at`, or 0. */
export function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (!(bytes[at + 1] >= lowest && bytes[at + 1] <= highest)) return 0;
  for (let next = 2; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  return length;
}

/** Nothing unless each character is valid and has one or two bytes. */
function decodeShort(bytes: Uint8Array): string | undefined {
  let count = 0;
  for (let at = 0; at < bytes.length; at++, count++) {
    if (bytes[at] >= 0x80 && sequenceLength(bytes, at++) !== 2) return undefined;
  }
  let at = 0;
  return buildText(count, () => (bytes[at] < 0x80 ? bytes[at++] : ((bytes[at++] & 0x1f) << 6) | (bytes[at++] & 0x3f)));
}

/** Keeps the bytes that are not valid UTF-8. `repairText` turns them into U+FFFD. */
export function decodeUtf8(bytes: Uint8Array): string {
  const short = bytes.length <= SHORT ? decodeShort(bytes) : undefined;
  if (short !== undefined) return short;
  const plain = decoder.decode(bytes);
  if (!plain.includes('\ufffd')) return plain;
  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    if (length === 0) {
      if (at > start) text += decoder.decode(bytes.subarray(start, at));
      text += String.fromCharCode(STRAY_BASE + bytes[at]);
      start = at + 1;
    }
    at += length || 1;
  }
  return text + decoder.decode(bytes.subarray(start));
}

/** Stray bytes that meet may make a character. */
export function joinTexts(left: string, right: string): string {
  const joined = left + right;
  return right !== '' && isStray(right.charCodeAt(0)) ? decodeUtf8(encodeUtf8(joined)) : joined;
}

/** The same for a text that was put together from any number of parts. */
export function withStraysJoined(text: string): string {
  return STRAY_OR_HALF.test(text) ? text.replace(STRAY_BYTES, (stray) => decodeUtf8(encodeUtf8(stray))) : text;
}

/** Text as it leaves the engine: U+FFFD stands for each broken sequence of bytes. */
export function repairText(text: string): string {
  return STRAY_OR_HALF.test(text) ? text.replace(STRAY_BYTES, (stray) => decoder.decode(encodeUtf8(stray))) : text;
}
