// Sentences and words as java.text.BreakIterator finds them, which is not by Unicode's rules.

const CLOSING = `[\\p{Pe}\\p{Pf}"']`;
const OPENING = `[\\p{Ps}\\p{Pi}"']`;
const SPACE = '[\\t\\n\\f\\r\\p{Zs}\\p{Zl}]';
const SENTENCE_END = [
  '\\u2029',
  `[!?！？。](?:[!?！？。.．]|${CLOSING})*${SPACE}*\\u2029?`,
  `[।॥]${SPACE}*`,
  // A period ends a sentence only before two spaces, or before one and a word that is capitalised or in quotes.
  `[.．](?:[.．]|${CLOSING})*${SPACE}(?:${SPACE}+|(?=[\\p{Lu}\\p{Lt}\\p{Lo}]|${OPENING}+\\p{L}))`,
].join('|');

const HAN = '[\\u3005\\u4e00-\\u9fa5\\uf900-\\ufa2d]';
const KATAKANA = '[\\u30a1-\\u30fa\\u30fd\\u30fe]';
const HIRAGANA = '[\\u3041-\\u3094\\u309d\\u309e]';
const KANA_MARK = '[\\u3099-\\u309c\\u30fb\\u30fc]';
const LETTERS = `(?:(?!${HAN}|${KATAKANA}|${HIRAGANA}|${KANA_MARK})[\\p{L}\\p{Mc}][\\p{Mn}\\p{Me}\\p{Cf}]*)+`;
const WORD = `${LETTERS}(?:[\\p{Pd}\\p{Pc}\\u2027"'.]${LETTERS})*[।॥]?`;
const NUMBER = `\\p{N}+(?:["',\\u066b.]\\p{N}+)*`;
const TOKEN = [
  `(?:(?!¢)[\\p{Sc}#.](?=\\p{N}))?(?:${WORD}|${NUMBER})+(?:(?<=\\p{N})[%&¢\\u066a‰‱])?`,
  `(?:${KATAKANA}|${KANA_MARK})+`,
  `(?:${HIRAGANA}|${KANA_MARK})+`,
  `${HAN}+`,
].join('|');

export function createSentenceSplitter(): (text: string) => string[][] {
  const sentences = new RegExp(`[^]*?(?:${SENTENCE_END})|[^]+`, 'gu');
  const tokens = new RegExp(TOKEN, 'gu');
  const wordsOf = (sentence: string): string[] =>
    (sentence.match(tokens) ?? []).filter((token) => /^(?=[\0-\uffff])[\p{L}\p{Nd}]/u.test(token));
  return (text) => (text.match(sentences) ?? []).map(wordsOf);
}
