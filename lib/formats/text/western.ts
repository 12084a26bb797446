// Any bytes can be read as windows-1252. These tell whether the result is Western text, or another code page's.
import { quoteValue } from '../../errors/text.js';

/** Western languages put few accented letters in a row. */
export function mayBeWestern(text: string): boolean {
  const inRuns = text.match(/[^\p{ASCII}\s€…–—•]{4,}/gu)?.join('').length ?? 0;
  return !text.includes('\ufffd') && 2 * inRuns <= (text.match(/\P{ASCII}/gu)?.length ?? 0);
}

/** Signs where letters belong, and letters where no Western language has them. */
const oddSpelling = (): RegExp =>
  new RegExp(
    [
      // A sign or a capital after a small letter, but for units, ordinals and marks at the end of a word.
      '[a-z][^\\p{ASCII}\\sß-ÿœšž’‘“”«»´–—·…°®™€£×\\xad²³ºª½¼¾©]',
      '[a-z][²³ºª½¼¾©]\\p{L}|\\p{L}[a-ln-su-z]³|[aeiou]³|\\p{Lu}[¹³¿]\\p{L}|\\p{L}{3}º',
      // Polish Ł, Ż, Ź, Ś, ś, ż, ń, ę and ć.
      '[£¯¥¦¬Ÿ]\\p{L}{2}|[®©]\\p{Ll}{2}|[Œœ][^uiUIsd\\P{L}]|(?<!\\p{L})[¿¶][a-zó]+(?![^\\n]*\\?)|ñ(?![aeiouáéíóú])|[zjk]ê|ê[dbkg]|[iœ]æ(?!\\p{L})',
      // Czech and Croatian č, ě, ň, ř and ů.
      '(?<!\\p{L})[Èè][aeioulrá]|è[aeiouáíý]|[aiu]è(?!\\p{L})|[ìù]\\p{L}|[dlmnpv]ì(?<![a-z]{2}[dl]ì)|eò|ò[aeuá]|ø[áíé]|[áíéý]\\p{L}*ø|(?<!\\p{L})[PT]øe',
      // Hungarian ő and ű, Romanian ă and ţ, and Turkish ı, ğ and ş.
      'õ(?!e)|û(?!\\p{L})|ã[b-dfghj-np-rt-z]|\\p{L}[þý]|[aeiou]ð[aeiu]',
    ].join('|'),
    'u',
  );

/** Whether the bytes are Shift JIS, with a kana or a common kanji whose first byte is not just an apostrophe or a dash. */
function mayBeShiftJis(text: string, bytes: Uint8Array): boolean {
  if (!/[‚ƒˆ‰‹‘•—˜™›]|[ŠŒŽ’“”–šœžŸ]\P{ASCII}|(?<![\p{L}\d])[’“”–ŠŒŽ][@-~](?!\p{L})/u.test(text)) return false;
  try {
    // A piece may end between the two bytes of a character.
    const japanese = new TextDecoder('shift_jis', { fatal: true }).decode(bytes, { stream: true });
    return /[\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Han}]/u.test(japanese);
  } catch {
    return false;
  }
}

function wordAt(text: string, at: number): string {
  const before = /[^\s,;|"]*$/.exec(text.slice(Math.max(0, at - 20), at))?.[0] ?? '';
  return before + (/^[^\s,;|"]*/.exec(text.slice(at, at + 20))?.[0] ?? '');
}

/** The warning for some bytes that gave this text, if they may be in another encoding. */
export function doubtOfWestern(text: string, bytes: Uint8Array): string | undefined {
  const isJapanese = mayBeShiftJis(text, bytes);
  const at = text.search(isJapanese ? /\P{ASCII}/u : oddSpelling());
  if (at < 0) return undefined;
  const others = isJapanese ? "'shift_jis'" : "'windows-1250' or 'iso-8859-2' for Central European text";
  return (
    `It was read as windows-1252, which gives odd words such as ${quoteValue(wordAt(text, at))}. ` +
    `Give its encoding with the option \`encoding\`, such as ${others}, or 'windows-1252' to confirm.`
  );
}
