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
 * From `url`, the `part` PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF, as it is written. With QUERY, a
 * `key` picks one parameter. An invalid URL fails, or with ANSI mode off gives NULL.
 * @example sql`SELECT parse_url('https://example.org/find?q=flint&page=2', 'QUERY', 'page')` // 2
 */
export const parse_url = urlParser(false);

/**
 * As {@link parse_url}, but always NULL for an invalid URL.
 * @example sql`SELECT try_parse_url('https://example.org/a b', 'HOST')` // NULL
 */
export const try_parse_url = urlParser(true);
