// Spark counts and orders text by code point, where JS goes by UTF-16 unit.
import { encodeUtf8, isStray } from './utf8.js';

const SURROGATE = /[\ud800-\udfff]/;

export function hasSurrogates(text: string): boolean {
  return SURROGATE.test(text);
}

/** The number of UTF-16 units in the character at `offset`. */
export function widthAt(text: string, offset: number): number {
  return (text.codePointAt(offset) as number) > 0xffff ? 2 : 1;
}

export function widthBefore(text: string, offset: number): number {
  return offset >= 2 ? widthAt(text, offset - 2) : 1;
}

/** The number of characters before the offset `end`. */
export function countCharacters(text: string, end = text.length): number {
  if (!hasSurrogates(text)) return end;
  let count = 0;
  for (let offset = 0; offset < end; offset += widthAt(text, offset)) count++;
  return count;
}

/** The offset that lies `count` characters after `from`, or the end of the text. */
export function advance(text: string, from: number, count: number): number {
  let offset = from;
  for (let left = count; left > 0 && offset < text.length; left--) offset += widthAt(text, offset);
  return offset;
}

/** The characters from `start` to before `end`, counted from 0. Neither is negative. */
export function sliceCharacters(text: string, start: number, end: number): string {
  if (!hasSurrogates(text)) return text.slice(start, end);
  const from = advance(text, 0, start);
  return text.slice(from, advance(text, from, end - start));
}

/** Lifts surrogates above the rest of the basic plane, where the characters that they encode belong. */
const rank = (unit: number): number => (unit >= 0xe000 ? unit - 0x800 : unit + 0x2000);

function compareAsBytes(left: string, right: string): number {
  const [first, second] = [encodeUtf8(left), encodeUtf8(right)];
  const index = first.findIndex((byte, at) => byte !== second[at]);
  return index < 0 || index >= second.length ? first.length - second.length : first[index] - second[index];
}

/** The order of UTF-8, invalid bytes included. */
export function compareCodePoints(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const a = left.charCodeAt(index);
    const b = right.charCodeAt(index);
    if (a === b) continue;
    if (a < 0xd800 && b < 0xd800) return a - b;
    // The unit before may be the first half of a pair.
    if (isStray(a) || isStray(b))
      return compareAsBytes(left.slice(index && index - 1), right.slice(index && index - 1));
    return a >= 0xd800 && b >= 0xd800 ? rank(a) - rank(b) : a - b;
  }
  return left.length - right.length;
}
