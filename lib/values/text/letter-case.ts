import { widthAt } from './code-points.js';
import type { Collation } from './collation.js';

/** The letters whose title case is not the first character of their upper case followed by the lower case of the rest. */
const DIGRAPHS = new Map(Object.entries({ Ǆ: 'ǅ', Ǉ: 'ǈ', Ǌ: 'ǋ', Ǳ: 'ǲ', ʼN: 'ʼN' }));
const GEORGIAN = /[\u10d0-\u10ff]/;
const IOTA_BELOW = '\u0345';

function titleCase(letter: string): string {
  if (letter < '\x80') return letter.toUpperCase();
  if (GEORGIAN.test(letter)) return letter;
  const parts = letter.normalize('NFD');
  if (parts.length > 1 && parts.endsWith(IOTA_BELOW))
    return (parts.slice(0, -1).toUpperCase() + IOTA_BELOW).normalize();
  const upper = letter.toUpperCase();
  const [initial] = upper;
  return DIGRAPHS.get(upper) ?? initial + upper.slice(initial.length).toLowerCase();
}

function capitalized(word: string, at: number): string {
  const initial = word.slice(at, at + widthAt(word, at));
  // The whole word is lowered, because the form of a sigma depends on what precedes it.
  return word.slice(0, at) + titleCase(initial) + word.toLowerCase().slice(at + initial.toLowerCase().length);
}

/** Under the default collation only a space starts a word. The others follow Unicode's word breaks. */
export function wordCapitalizer({ family, locale }: Collation): (text: string) => string {
  if (family === 'binary') return (text) => text.replace(/[^ ]+/g, (word) => capitalized(word, 0));
  const words = new Intl.Segmenter(locale, { granularity: 'word' });
  const capitalize = (word: string): string => capitalized(word, Math.max(0, word.search(/[\p{L}\p{N}\p{S}]/u)));
  return (text) => Array.from(words.segment(text), ({ segment }) => capitalize(segment)).join('');
}
