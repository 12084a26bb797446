import { kernels } from '../../lib/expression/vector-kernels.js';
import { widthAt, widthBefore } from '../../lib/values/text/code-points.js';
import { withoutTrailingSpaces } from '../../lib/values/text/collation.js';
import { type Call, optional, scalar } from '../define/index.js';
import { TEXT, searchedCollation } from './parameters.js';

type Side = 'LEADING' | 'TRAILING' | 'BOTH';

function trimSpaces(side: Side): (text: string) => string {
  return (text) => {
    let start = 0;
    let end = text.length;
    if (side !== 'TRAILING') while (start < end && text.charCodeAt(start) === 32) start++;
    if (side !== 'LEADING') while (end > start && text.charCodeAt(end - 1) === 32) end--;
    return text.slice(start, end);
  };
}

function trimCharacters(side: Side, call: Call): (text: string, unwanted: string) => string {
  const { family, compare, ignoresTrailingSpaces } = searchedCollation(call);
  const isIn = (unwanted: string, character: string): boolean =>
    unwanted.includes(character) ||
    (family !== 'binary' && [...unwanted].some((other) => compare(other, character) === 0));
  return (text, unwanted) => {
    // Spaces that the collation ignores stay, and what precedes them is trimmed.
    const last = ignoresTrailingSpaces && !unwanted.includes(' ') ? withoutTrailingSpaces(text).length : text.length;
    let start = 0;
    let end = last;
    while (side !== 'TRAILING' && start < end && isIn(unwanted, text.slice(start, start + widthAt(text, start))))
      start += widthAt(text, start);
    while (side !== 'LEADING' && end > start && isIn(unwanted, text.slice(end - widthBefore(text, end), end)))
      end -= widthBefore(text, end);
    return text.slice(start, end) + text.slice(last);
  };
}

/** SQL names the characters before the text, and PySpark after it. */
function trimming(side: Side) {
  return scalar({
    args: [TEXT, optional(TEXT)],
    returns: TEXT,
    copiesText: true,
    fluent: (args) => args.toReversed(),
    display: (args, { name }) => (args.length === 1 ? `${name}(${args[0]})` : `TRIM(${side} ${args.join(' FROM ')})`),
    prepare(call) {
      if (call.args.length === 1) return trimSpaces(side);
      const trimmed = trimCharacters(side, call);
      return (unwanted: string, text: string) => trimmed(text, unwanted);
    },
    vectorized: ({ args }) =>
      args.length === 1 ? kernels().vectorTrim(side !== 'TRAILING', side !== 'LEADING') : undefined,
  });
}

/**
 * A text without the spaces at its ends, or without some other characters there.
 * @param text The text to trim.
 * @param [characters] The characters to remove, in any order: by default the space, but no tab or line break.
 * @sql trim([characters, ]text)
 * @sql trim([BOTH | LEADING | TRAILING] [characters] FROM text)
 * @example fromColumns({ code: ['00420', '7'] }).select(F.trim('code', lit('0'))) // 42; 7
 * @example sql`SELECT trim(BOTH '*-' FROM '-*note*-')` // note
 */
export const trim = trimming('BOTH');

/**
 * As {@link trim}, at the start only.
 * @sql ltrim([characters, ]text)
 * @example fromColumns({ code: ['00420', '7'] }).select(F.ltrim('code', lit('0'))) // 420; 7
 * @example sql`SELECT ltrim('0', '00420')` // 420
 */
export const ltrim = trimming('LEADING');

/**
 * As {@link trim}, at the end only.
 * @sql rtrim([characters, ]text)
 * @example fromColumns({ code: ['00420', '7'] }).select(F.rtrim('code', lit('0'))) // 0042; 7
 * @example sql`SELECT rtrim('0', '00420')` // 0042
 */
export const rtrim = trimming('TRAILING');

/**
 * As {@link trim}, with `characters` after `text` in SQL too.
 * @example fromColumns({ code: ['00420', '7'] }).select(F.btrim('code', lit('0'))) // 42; 7
 * @example sql`SELECT btrim('00420', '0')` // 42
 */
export const btrim = scalar({
  args: [TEXT, optional(TEXT)],
  copiesText: true,
  returns: TEXT,
  prepare: (call) => (call.args.length === 1 ? trimSpaces('BOTH') : trimCharacters('BOTH', call)),
  vectorized: ({ args }) => (args.length === 1 ? kernels().vectorTrim(true, true) : undefined),
});
