// Java's positions and line ends, as JS source.
import { shorthand, sourceOf } from './character-sets.js';

const ENDS = '\\n\\r\\x85\\u2028\\u2029';
const NOT_WITHIN_CRLF = '(?!(?<=\\r)\\n)';

export const LINE_BREAK = `(?:\\r\\n|[\\v\\f${ENDS}])`;

export function dot(flags: string): string {
  return flags.includes('s') ? '[^]' : flags.includes('d') ? '[^\\n]' : `[^${ENDS}]`;
}

export function lineStart(flags: string): string {
  if (!flags.includes('m')) return '^';
  return flags.includes('d') ? '(?<=^|\\n)(?!$)' : `(?<=^|[${ENDS}])${NOT_WITHIN_CRLF}(?!$)`;
}

/** Outside multiline mode, the end of the text or the place before its last line end. */
export function lineEnd(flags: string, multiline = flags.includes('m')): string {
  if (flags.includes('d')) return multiline ? '(?=\\n|$)' : '(?=\\n?$)';
  return `${multiline ? `(?=[${ENDS}]|$)` : `(?=(?:\\r\\n|[${ENDS}])?$)`}${NOT_WITHIN_CRLF}`;
}

/** As in Java 17, the letters and digits of every script make words, and so do the accents on them. */
export function wordBoundary(flags: string, negated: boolean): string {
  const unicode = flags.includes('U') && shorthand('w', true);
  const word = unicode ? sourceOf(unicode) : '(?:[\\p{L}\\p{Nd}_]|\\p{Mn}(?<=[\\p{L}\\p{Nd}]\\p{Mn}+))';
  const [afterWord, afterOther] = negated ? '=!' : '!=';
  return `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))`;
}
