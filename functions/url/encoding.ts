import { undecodableUrl } from '../../lib/errors/text-functions.js';
import { formDecode, formEncode } from '../../lib/values/text/form-encoding.js';
import { STRING, scalar } from '../define/index.js';

/**
 * `text` as an HTML form sends it: `+` for a space, and `%` escapes of UTF-8.
 * @param text The text to escape.
 * @example fromColumns({ query: ['tea & buns'] }).select(F.url_encode('query')) // tea+%26+buns
 * @example sql`SELECT url_encode('blåbær & co')` // bl%C3%A5b%C3%A6r+%26+co
 */
export const url_encode = scalar({ args: [STRING], returns: STRING, nullable: true, kernel: formEncode });

/**
 * The reverse of {@link url_encode}. It fails on a malformed escape.
 * @param text The escaped text.
 * @example fromColumns({ query: ['50%25+off'] }).select(F.url_decode('query')) // 50% off
 * @example sql`SELECT url_decode('50%25+off')` // 50% off
 */
export const url_decode = scalar({
  args: [STRING],
  returns: STRING,
  nullable: true,
  kernel(text) {
    const decoded = formDecode(text);
    if (decoded === null) throw undecodableUrl(text);
    return decoded;
  },
});

/**
 * As {@link url_decode}, but NULL for a malformed escape.
 * @example fromColumns({ query: ['50%25+off', '50% off'] }).select(F.try_url_decode('query')) // 50% off; NULL
 * @example sql`SELECT try_url_decode('50% off')` // NULL
 */
export const try_url_decode = scalar({ args: [STRING], returns: STRING, nullable: true, kernel: formDecode });
