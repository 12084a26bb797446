import { literalText } from '../../lib/plan/literal-text.js';
import { latin1Bytes, latin1Text } from '../../lib/values/text/charsets.js';
import { countCharacters, sliceCharacters } from '../../lib/values/text/code-points.js';
import { BINARY, INT, STRING, literal, optional, sameAs, scalar, sizeCheck } from '../define/index.js';
import { TEXT, TEXT_OR_BYTES, bytesOnlyTogether, isBytes } from './parameters.js';

const ZERO_BYTE = Uint8Array.of(0);

function padding(side: 'start' | 'end') {
  return scalar({
    args: [TEXT_OR_BYTES, INT, optional(literal(TEXT_OR_BYTES))],
    coerce: (call) =>
      call.settings.flag('spark.sql.legacy.lpadRpadAlwaysReturnString')
        ? call.types.map(({ kind }) => (kind === 'binary' ? STRING : undefined))
        : bytesOnlyTogether(0, 2)(call),
    copiesText: true,
    returns: sameAs(0),
    display([value, size, filler], call) {
      return `${call.name}(${value}, ${size}, ${filler ?? (isBytes(call) ? literalText(BINARY, ZERO_BYTE) : ' ')})`;
    },
    prepare(call) {
      const checkSize = sizeCheck(call);
      const pad = (text: string, size: number, filler = ' '): string => {
        const missing = size - countCharacters(text);
        if (missing <= 0 || filler === '') return sliceCharacters(text, 0, Math.max(0, size));
        checkSize(size);
        const width = countCharacters(filler);
        const fill = filler.repeat(Math.floor(missing / width)) + sliceCharacters(filler, 0, missing % width);
        return side === 'start' ? fill + text : text + fill;
      };
      if (!isBytes(call)) return pad;
      return (bytes: Uint8Array, size: number, filler: Uint8Array = ZERO_BYTE) =>
        latin1Bytes(pad(latin1Text(bytes), size, latin1Text(filler)));
    },
  });
}

/**
 * A string or a binary value, filled from the left to a size, or cut to it.
 * @param value The string or binary value.
 * @param size The result's length, in characters or bytes.
 * @param [filler] What fills it, over and over: by default a space, or a zero byte.
 * @returns BINARY if `value` and `filler` are, and otherwise STRING.
 * @example fromColumns({ code: ['42', '1234567'] }).select(F.lpad('code', 5, '0')) // 00042; 12345
 * @example sql`SELECT lpad('42', 5, '0')` // 00042
 */
export const lpad = padding('start');

/**
 * As {@link lpad}, but it fills from the right.
 * @example fromColumns({ item: ['tea', 'rice'] }).select(F.rpad('item', 8, '.')) // tea.....; rice....
 * @example sql`SELECT rpad('ab', 7, '.-')` // ab.-.-.
 */
export const rpad = padding('end');

function repeated(text: string, count: number, checkSize: (size: number) => void): string {
  checkSize(text.length * count);
  return text.repeat(Math.max(0, count));
}

/**
 * `text`, `count` times over.
 * @param text The text.
 * @param count How many times. Less than 1 gives `''`.
 * @example fromColumns({ stars: [1, 3] }).select(F.repeat(lit('*'), 'stars')) // *; ***
 * @example sql`SELECT repeat('na', 4)` // nananana
 */
export const repeat = scalar({
  args: [TEXT, INT],
  copiesText: true,
  returns: TEXT,
  prepare(call) {
    const checkSize = sizeCheck(call);
    return (text: string, count: number) => repeated(text, count, checkSize);
  },
});

/**
 * A string of `count` spaces.
 * @param count How many. Less than 1 gives `''`.
 * @example fromColumns({ depth: [0, 2] }).select(F.concat(lit('|'), F.space('depth'), lit('item'))) // |item; |  item
 * @example sql`SELECT concat('[', space(3), ']')` // [   ]
 */
export const space = scalar({
  args: [INT],
  returns: STRING,
  prepare(call) {
    const checkSize = sizeCheck(call);
    return (count: number) => repeated(' ', count, checkSize);
  },
});
