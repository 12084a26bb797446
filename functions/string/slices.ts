import { noCommonType } from '../../lib/errors/arguments.js';
import { partZero } from '../../lib/errors/text-functions.js';
import { latin1Bytes, latin1Text } from '../../lib/values/text/charsets.js';
import { countCharacters, sliceCharacters } from '../../lib/values/text/code-points.js';
import { cutAtDelimiter, splitOn } from '../../lib/values/text/search.js';
import { INT, literal, sameAs, scalar, synonym, withDefault } from '../define/index.js';
import { TEXT, TEXT_OR_BYTES, isBytes, searchOf } from './parameters.js';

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
 * The part of a string or a binary `value` that starts at `position` and has `count` characters or bytes, by default
 * all the rest. Positions count from 1, or from -1 at the end.
 * @example sql`SELECT substring('flintframe', -5, 3)` // fra
 */
export const substring = scalar({
  args: [TEXT_OR_BYTES, INT, withDefault(INT, TO_THE_END)],
  copiesText: true,
  returns: sameAs(0),
  prepare: (call) => (isBytes(call) ? sliceBytes : sliceText),
});

/**
 * Another name for {@link substring}.
 * @example sql`SELECT substr('flintframe', 6)` // frame
 */
export const substr = synonym(substring);

/**
 * The first `count` characters or bytes of `value`.
 * @example sql`SELECT left('flintframe', 5)` // flint
 */
export const left = scalar({
  args: [TEXT_OR_BYTES, INT],
  copiesText: true,
  returns: sameAs(0),
  kernel: (value, count) => (typeof value === 'string' ? sliceText(value, 1, count) : sliceBytes(value, 1, count)),
});

/**
 * The last `count` characters of `text`.
 * @example sql`SELECT right('flintframe', 5)` // frame
 */
export const right = scalar({
  args: [TEXT, INT],
  copiesText: true,
  returns: TEXT,
  nullable: true,
  kernel: (text, count) => (count <= 0 ? '' : sliceText(text, -count, TO_THE_END)),
});

/**
 * `value` with `patch` written over it at `position`, in place of `count` characters or bytes: by default as many as
 * the patch has.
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
 * The part of `text` before the occurrence of `delimiter` numbered `count`. A negative `count` goes from the end, and
 * gives the part after it.
 * @example sql`SELECT substring_index('usr/local/bin', '/', -2)` // local/bin
 */
export const substring_index = scalar({
  args: [TEXT, literal(TEXT), INT],
  returns: TEXT,
  prepare(call) {
    const search = searchOf(call);
    return (text: string, delimiter: string, count: number) => cutAtDelimiter(search, text, delimiter, count);
  },
});

/**
 * Cuts `text` at each `delimiter`, and gives the piece numbered `part`, or `''` if there is none. Parts count from 1,
 * or from -1 at the end.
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
});
