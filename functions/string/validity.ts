import { invalidUtf8 } from '../../lib/errors/text-functions.js';
import { isValidText, repairText } from '../../lib/values/text/utf8.js';
import { BOOLEAN, scalar } from '../define/index.js';
import { TEXT } from './parameters.js';

/**
 * Whether `text` is valid UTF-8. A string that was cast from BINARY may not be.
 * @param text The text, or bytes that are taken as text.
 * @example fromColumns({ data: ['C3A5', '61FF'] }).select(F.is_valid_utf8(F.unhex('data'))) // true; false
 * @example sql`SELECT is_valid_utf8(X'61FF')` // false
 */
export const is_valid_utf8 = scalar({ args: [TEXT], returns: BOOLEAN, nullable: true, kernel: isValidText });

/**
 * `text` with U+FFFD for each sequence of bytes that is not UTF-8.
 * @param text The text, or bytes that are taken as text.
 * @example fromColumns({ data: ['C3A5', '61FF'] }).select(F.make_valid_utf8(F.unhex('data'))) // å; a�
 * @example sql`SELECT hex(make_valid_utf8(X'61FF'))` // 61EFBFBD
 */
export const make_valid_utf8 = scalar({ args: [TEXT], returns: TEXT, nullable: true, kernel: repairText });

/**
 * `text` if it is valid UTF-8. Otherwise it fails.
 * @param text The text, or bytes that are taken as text.
 * @example fromColumns({ data: ['C3A5'] }).select(F.validate_utf8(F.unhex('data'))) // å
 * @example sql`SELECT validate_utf8(X'C3A5')` // å
 */
export const validate_utf8 = scalar({
  args: [TEXT],
  returns: TEXT,
  nullable: true,
  kernel(text) {
    if (!isValidText(text)) throw invalidUtf8(repairText(text));
    return text;
  },
});

/**
 * `text` if it is valid UTF-8, otherwise NULL.
 * @param text The text, or bytes that are taken as text.
 * @example fromColumns({ data: ['C3A5', '61FF'] }).select(F.try_validate_utf8(F.unhex('data'))) // å; NULL
 * @example sql`SELECT try_validate_utf8(X'61FF')` // NULL
 */
export const try_validate_utf8 = scalar({
  args: [TEXT],
  returns: TEXT,
  nullable: true,
  kernel: (text) => (isValidText(text) ? text : null),
});
