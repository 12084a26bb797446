import { typeMismatch } from '../../lib/errors/arguments.js';
import { invalidArgument } from '../../lib/errors/general.js';
import { malformedCoding, notInEncoding } from '../../lib/errors/text-functions.js';
import { quoteValue } from '../../lib/errors/text.js';
import { decodeBase32, encodeBase32 } from '../../lib/values/text/base32.js';
import { decodeBase64, decodeStrictBase64, encodeBase64, encodeMimeBase64 } from '../../lib/values/text/base64.js';
import { charsetOf } from '../../lib/values/text/charsets.js';
import { bytesOfHex } from '../../lib/values/text/hex.js';
import { encodeUtf8, repairText } from '../../lib/values/text/utf8.js';
import type { Column } from '../column.js';
import {
  ANY,
  BINARY,
  type RewrittenCall,
  STRING,
  type Unknown,
  compiled,
  constant,
  literal,
  optional,
  register,
  rewrite,
  ruled,
  scalar,
} from '../define/index.js';
import { callOf } from '../../lib/plan/expression.js';
import type { Bound } from '../../lib/plan/bound.js';

const CHARSET = compiled(literal(STRING), charsetOf);

/**
 * `bytes` in Base64, with a line break after every 76 characters.
 * @param bytes A binary value, or text, which stands for its UTF-8.
 * @example fromColumns({ word: ['flint'] }).select(F.base64('word')) // ZmxpbnQ=
 * @example sql`SELECT base64('flint')` // ZmxpbnQ=
 */
export const base64 = scalar({
  args: [BINARY],
  returns: STRING,
  prepare: ({ settings }) => (settings.flag('spark.sql.chunkBase64String.enabled') ? encodeMimeBase64 : encodeBase64),
});

/**
 * The bytes that the Base64 `text` stands for. Characters outside its alphabet are skipped.
 * @param text The Base64 text.
 * @example fromColumns({ data: ['ZmxpbnQ='] }).select(F.unbase64('data').cast('string')) // flint
 * @example sql`SELECT string(unbase64('ZmxpbnQ='))` // flint
 */
export const unbase64 = scalar({
  args: [STRING],
  returns: BINARY,
  kernel(text) {
    const bytes = decodeBase64(text);
    if (!bytes) throw invalidArgument(`The Base64 text ${quoteValue(text)} is cut short or wrongly padded.`);
    return bytes;
  },
});

/**
 * Text as bytes in a character set.
 * @param text The text. A character that the set lacks fails.
 * @param charset US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE or UTF-32.
 * @example fromColumns({ word: ['blå'] }).select(F.encode('word', 'ISO-8859-1')) // 626CE5
 * @example sql`SELECT hex(encode('å', 'UTF-16LE'))` // E500
 */
export const encode = scalar({
  args: [STRING, CHARSET],
  returns: BINARY,
  nullable: true,
  kernel(text, charset) {
    const bytes = charset.encode(repairText(text));
    if (!bytes) throw malformedCoding('encode', charset.name);
    return bytes;
  },
});

const decodeBytes = scalar({
  args: [BINARY, CHARSET],
  returns: STRING,
  nullable: true,
  kernel(bytes, charset) {
    const text = charset.decode(bytes);
    if (text === null) throw malformedCoding('decode', charset.name);
    return text;
  },
});
register({ decodeBytes });

function lookUp([value, ...cases]: readonly Column[], call: RewrittenCall): Bound {
  const isKey = (index: number): boolean => index % 2 === 0 && index < cases.length - 1;
  const branches = cases.map((item, index) => (isKey(index) ? value.eqNullSafe(item) : item).expression);
  return call.analyze(callOf('when', ...branches));
}

/**
 * With two arguments, the text that bytes stand for in a character set. With more, it looks `value` up among pairs of a
 * key and a result, and gives the first match's result, or else a last unpaired argument, or NULL.
 * @param value The bytes to read, or the value to look up.
 * @param charset A character set that {@link encode} knows, or the first key.
 * @param ...cases The first key's result, then further keys and results.
 * @returns STRING, or for a look-up the common type of the results.
 * @nulls In a look-up, NULL matches NULL.
 * @sql decode(bytes, charset)
 * @sql decode(value, key, result[, key, result]...[, otherwise])
 * @example fromColumns({ data: ['626CE5'] }).select(F.decode(F.unhex('data'), 'ISO-8859-1')) // blå
 * @example sql`SELECT decode(X'E5', 'ISO-8859-1')` // å
 * @example sql`SELECT decode(2, 1, 'low', 2, 'high', 'unknown')` // high
 */
export const decode = rewrite({
  args: [ANY, literal(ANY)],
  rest: literal(ANY),
  returns: ruled<Unknown>(),
  into: (args, call) => (args.length === 2 ? decodeBytes(args[0], args[1]) : lookUp(args, call)),
});

const DECODERS = new Map<string, (text: string) => Uint8Array | null>([
  ['hex', bytesOfHex],
  ['base64', decodeStrictBase64],
  ['utf-8', (text) => encodeUtf8(repairText(text))],
  ['utf8', (text) => encodeUtf8(repairText(text))],
]);

function toBinary(orNull: boolean) {
  return scalar({
    args: [STRING, optional(constant(STRING))],
    returns: BINARY,
    nullable: true,
    prepare(call) {
      const format = String(call.constant(1) ?? 'hex').toLowerCase();
      const decoder = DECODERS.get(format);
      if (orNull) return decoder ?? (() => null);
      if (!decoder)
        throw typeMismatch(
          'INVALID_ARG_VALUE',
          `\`to_binary\` reads hex, base64 and utf-8, not ${quoteValue(format)}.`,
        );
      return (text: string) => {
        const bytes = decoder(text);
        if (!bytes) throw notInEncoding(text, format);
        return bytes;
      };
    },
  });
}

/**
 * The bytes that text stands for. Text that does not fit the format fails.
 * @param text The text.
 * @param [format] `'hex'` (the default), `'base64'` or `'utf-8'`.
 * @example fromColumns({ data: ['b2s='] }).select(F.to_binary('data', lit('base64'))) // 6F6B
 * @example sql`SELECT string(to_binary('6F6B'))` // ok
 */
export const to_binary = toBinary(false);

/**
 * As {@link to_binary}, but NULL where that fails.
 * @example fromColumns({ data: ['b2s=', 'no!'] }).select(F.try_to_binary('data', lit('base64'))) // 6F6B; NULL
 * @example sql`SELECT try_to_binary('no!', 'base64')` // NULL
 */
export const try_to_binary = toBinary(true);

/**
 * Bytes as base 32 text, with padding. Since Spark 4.3.
 * @param bytes The bytes, or text as UTF-8.
 * @example fromColumns({ word: ['flint'] }).select(F.to_base32('word')) // MZWGS3TU
 * @example sql`SELECT to_base32(X'FF')` // 74======
 */
export const to_base32 = scalar({ since: '4.3', args: [BINARY], returns: STRING, kernel: encodeBase32 });

/**
 * The bytes that base 32 text spells. Since Spark 4.3.
 * @param text The text, in either letter case. Characters that are not of the alphabet are skipped.
 * @example fromColumns({ code: ['MZWGS3TU'] }).select(F.from_base32('code').cast('string')) // flint
 * @example sql`SELECT from_base32('74======')` // FF
 */
export const from_base32 = scalar({ since: '4.3', args: [STRING], returns: BINARY, kernel: decodeBase32 });

/**
 * `text` in single quotes, with a backslash before each that it holds. Backslashes are left as they are, so the result
 * is not safe to splice into SQL. Since Spark 4.1.
 * @param text The text.
 * @example fromColumns({ name: ["O'Neil"] }).select(F.quote('name')) // 'O\'Neil'
 * @example sql`SELECT quote('tea')` // 'tea'
 */
export const quote = scalar({
  since: '4.1',
  args: [STRING],
  returns: STRING,
  kernel: (text) => `'${text.replaceAll("'", "\\'")}'`,
});
