import { withAsciiDigits } from '../../lib/values/text/unicode-digits.js';
import { repairText } from '../../lib/values/text/utf8.js';
import { BIGINT, BOOLEAN, INT, STRING, scalar, synonym } from '../define/index.js';

/**
 * The code point of the first character of `text`, or 0 if it is empty.
 * @example sql`SELECT ascii('€5')` // 8364
 */
export const ascii = scalar({
  args: [STRING],
  returns: INT,
  kernel: (text) => repairText(text.slice(0, 2)).codePointAt(0) ?? 0,
});

/**
 * The character whose code is `code` modulo 256, or `''` if `code` is negative.
 * @example sql`SELECT chr(229)` // å
 */
export const chr = scalar({
  args: [BIGINT],
  returns: STRING,
  kernel: (code) => (code < 0 ? '' : String.fromCharCode(typeof code === 'number' ? code % 256 : Number(code % 256n))),
});

/**
 * Another name for {@link chr}.
 * @example sql`SELECT char(70)` // F
 */
export const char = synonym(chr);

/**
 * Whether `digits` has only digits, and passes the Luhn checksum of card numbers.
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
