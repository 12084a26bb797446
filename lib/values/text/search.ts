// Looking for one text in another, under a collation. Offsets are in UTF-16 units.
import { advance, widthAt, widthBefore } from './code-points.js';
import { type Collation, collationOf, foldCase } from './collation.js';

export interface Search {
  /** The end of a match of `needle` that starts at `at`, or -1. */
  endOfMatch(text: string, needle: string, at: number): number;
  /** The start of the first match at `from` or later, or -1. */
  indexOf(text: string, needle: string, from: number): number;
}

const EXACT: Search = {
  endOfMatch: (text, needle, at) => (text.startsWith(needle, at) ? at + needle.length : -1),
  indexOf: (text, needle, from) => text.indexOf(needle, from),
};

/** A match may be longer than the needle, by accents and by letters that expand, but not without bound. */
const longestMatch = (needle: string): number => 4 * needle.length + 8;
const MARK = /\p{M}/uy;

function comparing({ name, family }: Collation): Search {
  // A trailing space counts within a text, whatever the collation says of its end.
  const { compare } = collationOf(name.replace(/_RTRIM$/, ''));
  const splitsLetter = (text: string, at: number): boolean => {
    MARK.lastIndex = at;
    return family === 'linguistic' && at > 0 && MARK.test(text);
  };
  const endOfMatch: Search['endOfMatch'] = (text, needle, at) => {
    if (needle === '') return at;
    if (splitsLetter(text, at)) return -1;
    const limit = Math.min(
      text.length,
      at + (family === 'linguistic' ? longestMatch(needle) : foldCase(needle).length),
    );
    for (let end = at; end < limit;) {
      end += widthAt(text, end);
      if (!splitsLetter(text, end) && compare(text.slice(at, end), needle) === 0) return end;
    }
    return -1;
  };
  return {
    endOfMatch,
    indexOf(text, needle, from) {
      // A dotted capital I is the one letter whose lower case is longer, and so moves the offsets.
      if (family === 'lowercase' && from === 0 && !text.includes('İ')) return foldCase(text).indexOf(foldCase(needle));
      for (let at = from; at <= text.length; at += widthAt(text, at)) if (endOfMatch(text, needle, at) >= 0) return at;
      return -1;
    },
  };
}

export function searchFor(collation: Collation): Search {
  return collation.family === 'binary' ? EXACT : comparing(collation);
}

export function hasSuffix(search: Search, text: string, suffix: string): boolean {
  const earliest = Math.max(0, text.length - longestMatch(suffix));
  for (let at = text.length; at >= earliest; at -= widthBefore(text, at)) {
    if (search.endOfMatch(text, suffix, at) === text.length) return true;
  }
  return false;
}

/** As `text.split`, which is slower on short text. */
export function splitText(text: string, delimiter: string): string[] {
  return splitOn(EXACT, text, delimiter);
}

export function splitOn(search: Search, text: string, delimiter: string, mostParts = Infinity): string[] {
  if (delimiter === '') return [text];

  const parts: string[] = [];
  let start = 0;
  for (let at; (at = search.indexOf(text, delimiter, start)) >= 0; start = search.endOfMatch(text, delimiter, at)) {
    if (parts.length + 1 >= mostParts) break;
    parts.push(text.slice(start, at));
  }
  parts.push(text.slice(start));
  return parts;
}

/** The text before the `count`th delimiter, or after it if `count` is negative. Delimiters may overlap. */
export function cutAtDelimiter(search: Search, text: string, delimiter: string, count: number): string {
  if (delimiter === '' || count === 0) return '';
  let left = Math.abs(count);
  if (count > 0) {
    for (let at = 0; (at = search.indexOf(text, delimiter, at)) >= 0; at += widthAt(text, at)) {
      if (--left === 0) return text.slice(0, at);
    }
    return text;
  }
  for (let at = text.length; at > 0;) {
    at -= widthBefore(text, at);
    const end = search.endOfMatch(text, delimiter, at);
    if (end >= 0 && --left === 0) return text.slice(end);
  }
  return text;
}

/**
 * The offset of a match, or -1. Matches may overlap.
 * @param start The character at which the first may start, from 1. If negative, it counts and searches from the end.
 */
export function nthMatch(search: Search, text: string, needle: string, start: number, occurrence: number): number {
  let left = occurrence;
  if (start > 0) {
    for (let at = advance(text, 0, start - 1); (at = search.indexOf(text, needle, at)) >= 0; at += widthAt(text, at)) {
      if (--left === 0) return at;
    }
  }
  for (let at = text.length, back = -1; start < 0 && at > 0; back--) {
    at -= widthBefore(text, at);
    if (back <= start && search.endOfMatch(text, needle, at) >= 0 && --left === 0) return at;
  }
  return -1;
}
