import { invalidUrl } from '../../lib/errors/text-functions.js';
import { boundedCache } from '../../lib/values/bounded-cache.js';
import { compileJavaRegex } from '../../lib/values/regex/java-regex.js';
import { type Uri, parseUri } from '../../lib/values/text/uri.js';
import { STRING, exactly, optional, scalar } from '../define/index.js';

const PARTS = new Map<string, (uri: Uri) => string | undefined>([
  ['PROTOCOL', (uri) => uri.scheme],
  ['AUTHORITY', (uri) => uri.authority],
  ['USERINFO', (uri) => uri.userInfo],
  ['HOST', (uri) => uri.host],
  ['PATH', (uri) => uri.path],
  ['QUERY', (uri) => uri.query],
  ['FILE', ({ path, query }) => (query === undefined ? path : `${path}?${query}`)],
  ['REF', (uri) => uri.fragment],
]);

/** Spark reads the key as a regular expression. */
const parameterPattern = boundedCache(64, (key: string) => compileJavaRegex(`(&|^)${key}=([^&]*)`));

function urlParser(orNull: boolean) {
  return scalar({
    args: [exactly(STRING), exactly(STRING), optional(exactly(STRING))],
    returns: STRING,
    nullable: true,
    prepare({ settings }) {
      return (url: string, part: string, key?: string) => {
        if (key !== undefined && part !== 'QUERY') return null;
        const uri = parseUri(url);
        if (!uri && !orNull && settings.ansi) throw invalidUrl(url);
        const text = (uri && PARTS.get(part)?.(uri)) ?? null;
        return key === undefined || text === null ? text : (parameterPattern(key).find(text)?.[2] ?? null);
      };
    },
  });
}

/**
 * One part of a URL, as it is written there.
 * @param url The URL.
 * @param part PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF.
 * @param [key] With QUERY, the one parameter to give.
 * @nulls The result is NULL too if the URL has no such part.
 * @ansi An invalid URL fails. With ANSI mode off it gives NULL.
 * @see url_decode
 * @example fromColumns({ link: ['https://example.org/find?q=flint'] })
 *   .select(F.parse_url('link', lit('HOST'))) // example.org
 * @example sql`SELECT parse_url('https://example.org/find?q=flint&page=2', 'QUERY', 'page')` // 2
 */
export const parse_url = urlParser(false);

/**
 * As {@link parse_url}, but always NULL for an invalid URL.
 * @example fromColumns({ link: ['https://example.org/find', 'no link'] })
 *   .select(F.try_parse_url('link', lit('PATH'))) // /find; NULL
 * @example sql`SELECT try_parse_url('https://example.org/a b', 'HOST')` // NULL
 */
export const try_parse_url = urlParser(true);
