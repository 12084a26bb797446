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

/** Under the default collation only a space starts a word. The others follow Unicode's word breaks. */
export function wordCapitalizer({ family, locale }: Collation): (text: string) => string {
  if (family === 'binary') return (text) => text.toLowerCase().replace(/(?<![^ ])[^ ]/gu, titleCase);
  const words = new Intl.Segmenter(locale, { granularity: 'word' });
  const capitalize = (word: string): string => word.toLowerCase().replace(/[\p{L}\p{N}\p{S}]/u, titleCase);
  return (text) => Array.from(words.segment(text), ({ segment }) => capitalize(segment)).join('');
}
