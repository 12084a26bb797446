import { withAsciiDigits } from '../../lib/values/text/unicode-digits.js';
import { repairText } from '../../lib/values/text/utf8.js';
import { BIGINT, BOOLEAN, INT, STRING, scalar, synonym } from '../define/index.js';

/**
 * The code point of the first character of `text`, or 0 if it is empty.
 * @param text The text.
 * @example fromColumns({ word: ['Az', 'å'] }).select(F.ascii('word')) // 65; 229
 * @example sql`SELECT ascii('€5')` // 8364
 */
export const ascii = scalar({
  args: [STRING],
  returns: INT,
  kernel: (text) => repairText(text.slice(0, 2)).codePointAt(0) ?? 0,
});

/**
 * The character of a code below 256.
 * @param code The code, which is taken modulo 256. A negative one gives `''`.
 * @example fromColumns({ code: [65, 229] }).select(F.chr('code')) // A; å
 * @example sql`SELECT chr(229)` // å
 */
export const chr = scalar({
  args: [BIGINT],
  returns: STRING,
  kernel: (code) => (code < 0 ? '' : String.fromCharCode(typeof code === 'number' ? code % 256 : Number(code % 256n))),
});

/**
 * Another name for {@link chr}.
 * @example fromColumns({ code: [65, 229] }).select(F.char('code')) // A; å
 * @example sql`SELECT char(70)` // F
 */
export const char = synonym(chr);

/**
 * Whether `digits` has only digits, and passes the Luhn checksum of card numbers.
 * @param digits The number as text, with no spaces.
 * @example fromColumns({ card: ['4111111111111111', '4111111111111112'] }).select(F.luhn_check('card')) // true; false
 * @example sql`SELECT luhn_check('4111111111111111')` // true
 */
export const luhn_check = scalar({
  args: [STRING],
  returns: BOOLEAN,
  kernel(text) {
    const digits = withAsciiDigits(text);
    if (!/^\d+$/.test(digits)) return false;

    let sum = 0;
    for (let at = 0; at < digits.length; at++) {
      const value = (digits.charCodeAt(at) - 48) * ((digits.length - at) % 2 === 0 ? 2 : 1);
      sum += value > 9 ? value - 9 : value;
    }
    return sum % 10 === 0;
  },
});
