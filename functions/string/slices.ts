import { noCommonType } from '../../lib/errors/arguments.js';
import { partZero } from '../../lib/errors/text-functions.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { latin1Bytes, latin1Text } from '../../lib/values/text/charsets.js';
import { countCharacters, sliceCharacters } from '../../lib/values/text/code-points.js';
import { cutAtDelimiter, splitOn } from '../../lib/values/text/search.js';
import { INT, literal, sameAs, scalar, synonym, withDefault } from '../define/index.js';
import { TEXT, TEXT_OR_BYTES, isBytes, searchOf, forText, withNeedle } from './parameters.js';

const TO_THE_END = 2 ** 31 - 1;

function sliceText(text: string, position: number, count: number): string {
  const start = position < 0 ? countCharacters(text) + position : Math.max(0, position - 1);
  return count <= 0 ? '' : sliceCharacters(text, Math.max(0, start), Math.max(0, start + count));
}

function sliceBytes(bytes: Uint8Array, position: number, count: number): Uint8Array {
  const start = position < 0 ? bytes.length + position : Math.max(0, position - 1);
  return bytes.subarray(Math.max(0, start), Math.max(0, start + count));
}

function overlayText(text: string, patch: string, position: number, count: number): string {
  const resumed = (position + (count >= 0 ? count : countCharacters(patch))) | 0;
  return sliceText(text, 1, (position - 1) | 0) + patch + sliceText(text, resumed, TO_THE_END);
}

/**
 * A part of a string or a binary value.
 * @param value The string or binary value.
 * @param position Where the part starts, counted from 1, or from -1 at the end.
 * @param [count] How many characters or bytes it has at most: by default all the rest.
 * @returns BINARY for a binary value, and otherwise STRING.
 * @sql substring(value, position[, count])
 * @sql substring(value FROM position [FOR count])
 * @see regexp_extract
 * @example fromColumns({ code: ['NO-0150', 'GB-BA1'] }).select(F.substring('code', 4, 3)) // 015; BA1
 * @example sql`SELECT substring('flintframe', -5, 3)` // fra
 */
export const substring = scalar({
  args: [TEXT_OR_BYTES, INT, withDefault(INT, TO_THE_END)],
  copiesText: true,
  returns: sameAs(0),
  prepare: (call) => (isBytes(call) ? sliceBytes : sliceText),
  vectorized: forText(() => kernels().vectorSubstring),
});

/**
 * Another name for {@link substring}.
 * @example fromColumns({ code: ['NO-0150', 'GB-BA1'] }).select(F.substr('code', 4, 3)) // 015; BA1
 * @example sql`SELECT substr('flintframe', 6)` // frame
 */
export const substr = synonym(substring);

/**
 * The first `count` characters or bytes of `value`.
 * @param value The string or binary value.
 * @param count How many to keep.
 * @returns BINARY for a binary value, and otherwise STRING.
 * @example fromColumns({ code: ['NO-0150', 'GB-BA1'] }).select(F.left('code', 2)) // NO; GB
 * @example sql`SELECT left('flintframe', 5)` // flint
 */
export const left = scalar({
  args: [TEXT_OR_BYTES, INT],
  copiesText: true,
  returns: sameAs(0),
  kernel: (value, count) => (typeof value === 'string' ? sliceText(value, 1, count) : sliceBytes(value, 1, count)),
  vectorized: forText(() => kernels().vectorEdge('left')),
});

/**
 * The last `count` characters of `text`.
 * @param text The text.
 * @param count How many to keep.
 * @example fromColumns({ code: ['NO-0150', 'GB-BA1'] }).select(F.right('code', 2)) // 50; A1
 * @example sql`SELECT right('flintframe', 5)` // frame
 */
export const right = scalar({
  args: [TEXT, INT],
  copiesText: true,
  returns: TEXT,
  nullable: true,
  kernel: (text, count) => (count <= 0 ? '' : sliceText(text, -count, TO_THE_END)),
  vectorized: () => kernels().vectorEdge('right'),
});

/**
 * A string or a binary value with another written over a part of it.
 * @param value The string or binary value.
 * @param patch What to write there.
 * @param position Where the part starts, counted from 1.
 * @param [count] How many characters or bytes it replaces: by default as many as `patch` has.
 * @returns BINARY for a binary value, and otherwise STRING.
 * @sql overlay(value, patch, position[, count])
 * @sql overlay(value PLACING patch FROM position [FOR count])
 * @example fromColumns({ phone: ['555-0100'] }).select(F.overlay('phone', lit('***'), 1)) // ***-0100
 * @example sql`SELECT overlay('2024-01-15', '12', 6)` // 2024-12-15
 */
export const overlay = scalar({
  args: [TEXT_OR_BYTES, TEXT_OR_BYTES, INT, withDefault(INT, -1)],
  returns: sameAs(0),
  check({ name, types }) {
    if (types[0].kind !== types[1].kind) throw noCommonType(name, types.slice(0, 2));
  },
  prepare(call) {
    if (!isBytes(call)) return overlayText;
    return (bytes: Uint8Array, patch: Uint8Array, position: number, count: number) =>
      latin1Bytes(overlayText(latin1Text(bytes), latin1Text(patch), position, count));
  },
});

/**
 * The part of a text before some occurrence of a delimiter, or after it.
 * @param text The text.
 * @param delimiter What parts it.
 * @param count Which occurrence. A negative one counts from the end, and gives the part after it. If there are too few,
 *   the text is kept whole.
 * @example fromColumns({ host: ['docs.example.org', 'localhost'] })
 *   .select(F.substring_index('host', '.', -2)) // example.org; localhost
 * @example sql`SELECT substring_index('usr/local/bin', '/', -2)` // local/bin
 */
export const substring_index = scalar({
  args: [TEXT, literal(TEXT), INT],
  returns: TEXT,
  prepare(call) {
    const search = searchOf(call);
    return (text: string, delimiter: string, count: number) => cutAtDelimiter(search, text, delimiter, count);
  },
  vectorized: withNeedle(1, (needle) => kernels().vectorCutAtDelimiter(needle), 1),
});

/**
 * One piece of a text that is cut at each delimiter, or `''` if there is no such piece.
 * @param text The text.
 * @param delimiter What parts it: plain text, not a pattern.
 * @param part Which piece, counted from 1, or from -1 at the end. 0 fails.
 * @example fromColumns({ email: ['ada@example.org'] }).select(F.split_part('email', lit('@'), 2)) // example.org
 * @example sql`SELECT split_part('usr/local/bin', '/', 2)` // local
 */
export const split_part = scalar({
  args: [TEXT, TEXT, INT],
  returns: TEXT,
  prepare(call) {
    const search = searchOf(call);
    return (text: string, delimiter: string, part: number) => {
      if (part === 0) throw partZero();
      return splitOn(search, text, delimiter).at(part > 0 ? part - 1 : part) ?? '';
    };
  },
  vectorized: withNeedle(1, (needle) => kernels().vectorSplitPart(needle), 1),
});
