// Numbers and bytes as digits of other bases.
import { arithmeticOverflow } from '../../lib/errors/numeric.js';
import { add, fitsLong, multiply, negate } from '../../lib/values/exact.js';
import { bytesOfHex, digitValueAt, hexText } from '../../lib/values/text/hex.js';
import { buildText } from '../../lib/values/text/units.js';
import { encodeUtf8 } from '../../lib/values/text/utf8.js';
import { TEXT } from '../define/collations.js';
import { BIGINT, BINARY, type Exact, INT, STRING, oneOf, scalar } from '../define/index.js';

const ALL_BITS = 2n ** 64n - 1n;

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** A negative value counts as its 64 bits. */
function unsignedText(value: Exact, base: number): string {
  if (typeof value !== 'number' || value < 0) return BigInt.asUintN(64, BigInt(value)).toString(base).toUpperCase();
  // A number's own `toString` is several times slower, since it allows for a fraction.
  const units: number[] = [];
  do {
    const rest = Math.floor(value / base);
    units.push(DIGITS.charCodeAt(value - rest * base));
    value = rest;
  } while (value > 0);
  return buildText(units.length, (index) => units[units.length - 1 - index]);
}

/**
 * An integer in binary digits. A negative one shows all 64 bits.
 * @param value The integer.
 * @example fromColumns({ n: [5, 255] }).select(F.bin('n')) // 101; 11111111
 * @example sql`SELECT bin(10)` // 1010
 */
export const bin = scalar({ args: [BIGINT], returns: STRING, kernel: (value) => unsignedText(value, 2) });

/**
 * An integer, or the bytes of a string or a binary value, in hexadecimal digits.
 * @param value An integer, a binary value, or text, which stands for its UTF-8.
 * @see base64
 * @example fromColumns({ n: [10, 48879] }).select(F.hex('n')) // A; BEEF
 * @example sql`SELECT hex(255), hex('Az')` // (FF, 417A)
 */
export const hex = scalar({
  args: [oneOf(BIGINT, BINARY, STRING)],
  returns: TEXT,
  prepare: ({ types: [{ kind }] }) =>
    kind === 'bigint'
      ? (value: Exact) => unsignedText(value, 16)
      : (value: string | Uint8Array) => hexText(typeof value === 'string' ? encodeUtf8(value) : value),
});

/**
 * The bytes that hexadecimal digits stand for, or NULL if the text has another character.
 * @param digits Hexadecimal digits, in either case. An odd count gets a leading zero.
 * @see to_binary
 * @example fromColumns({ digits: ['4F4B', 'no'] }).select(F.unhex('digits').cast('string')) // OK; NULL
 * @example sql`SELECT string(unhex('4F4B'))` // OK
 */
export const unhex = scalar({ args: [STRING], returns: BINARY, nullable: true, kernel: bytesOfHex });

function convertBase(given: string, from: number, to: number, strict: boolean): string | null {
  const text = given.replace(/^ +|(?<! ) +$/g, '');
  if (from < 2 || from > 36 || Math.abs(to) < 2 || Math.abs(to) > 36 || text === '') return null;
  let negative = text.startsWith('-');
  let value: Exact = 0;
  for (let at = Number(negative); at < text.length && digitValueAt(text, at) < from; at++) {
    value = add(multiply(value, from), digitValueAt(text, at));
    if (typeof value === 'bigint' && value > ALL_BITS) {
      if (strict) throw arithmeticOverflow('The number to convert');
      value = ALL_BITS;
      break;
    }
  }
  const topBitSet = !fitsLong(value);
  if (negative && to > 0) value = topBitSet ? ALL_BITS : negate(value);
  if (to < 0 && topBitSet) [value, negative] = [negate(value), true];
  return (negative && to < 0 ? '-' : '') + unsignedText(value, Math.abs(to));
}

/**
 * A whole number, rewritten from one base to another. It has 64 bits.
 * @param digits The number's digits.
 * @param from Their base, from 2 to 36.
 * @param to The new base, from 2 to 36. With a minus before it, the result has a sign.
 * @nulls The result is NULL too for a base out of range.
 * @ansi A number beyond 64 bits fails. With ANSI mode off it becomes the greatest that they hold.
 * @example fromColumns({ colour: ['ff', '1a'] }).select(F.conv('colour', 16, 10)) // 255; 26
 * @example sql`SELECT conv('ff', 16, 2)` // 11111111
 */
export const conv = scalar({
  args: [STRING, INT, INT],
  returns: TEXT,
  nullable: true,
  prepare:
    ({ settings }) =>
    (digits: string, from: number, to: number) =>
      convertBase(digits, from, to, settings.ansi),
});
