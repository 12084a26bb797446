import { invalidGroupIndex } from '../../lib/errors/patterns.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import type { JavaRegex } from '../../lib/values/regex/java-regex.js';
import type { Match } from '../../lib/values/regex/syntax.js';
import { countCharacters } from '../../lib/values/text/code-points.js';
import { TEXT } from '../define/collations.js';
import { ArrayType, BOOLEAN, INT, STRING, literal, scalar, synonym, withDefault } from '../define/index.js';
import { REGEX, checkPatternCollation as check, constantRegex } from './parameters.js';

/** As in Spark, a wrong group number goes unnoticed until something matches. */
function groupText(name: string, { groupCount }: JavaRegex, match: Match, group: number): string {
  if (group < 0 || group > groupCount) throw invalidGroupIndex(name, group, groupCount);
  return match[group] ?? '';
}

/**
 * Whether a regular expression matches anywhere in `text`.
 * @param text The text to search.
 * @param pattern A Java regular expression.
 * @see like
 * @example fromColumns({ sign: ['gate B12', 'exit'] }).select(F.rlike('sign', lit('[0-9]+'))) // true; false
 * @example sql`SELECT 'gate B12' RLIKE '[A-C][0-9]+'` // true
 */
export const rlike = scalar({
  args: [STRING, REGEX],
  returns: BOOLEAN,
  check,
  display: (args, { name }) => `${name.toUpperCase()}(${args.join(', ')})`,
  kernel: (text, regex) => regex.find(text) !== null,
  vectorized: (call) => kernels().vectorMatches(constantRegex(call)),
});

/**
 * Another name for {@link rlike}.
 * @example fromColumns({ sign: ['gate B12', 'exit'] }).select(F.regexp('sign', lit('[0-9]+'))) // true; false
 * @example sql`SELECT regexp('gate B12', '^B')` // false
 */
export const regexp = synonym(rlike);

/**
 * Another name for {@link rlike}.
 * @example fromColumns({ sign: ['gate B12', 'exit'] }).select(F.regexp_like('sign', lit('[0-9]+'))) // true; false
 * @example sql`SELECT regexp_like('gate B12', '(?i)GATE')` // true
 */
export const regexp_like = synonym(rlike);

/**
 * How often in `text` a regular expression matches.
 * @param text The text to search.
 * @param pattern A Java regular expression.
 * @example fromColumns({ stock: ['3 cats, 12 dogs', 'none'] }).select(F.regexp_count('stock', lit('[0-9]+'))) // 2; 0
 * @example sql`SELECT regexp_count('3 cats, 12 dogs', '[0-9]+')` // 2
 */
export const regexp_count = scalar({
  args: [STRING, REGEX],
  returns: INT,
  check,
  kernel(text, regex) {
    let count = 0;
    for (let match = regex.find(text); match; match = regex.findNext(text, match)) count++;
    return count;
  },
});

/**
 * Where in `text` the first match of a regular expression starts, counted from 1, or 0 if there is none.
 * @param text The text to search.
 * @param pattern A Java regular expression.
 * @param [group] As in Spark, it has no effect.
 * @see instr
 * @example fromColumns({ stock: ['3 cats, 12 dogs', 'none'] }).select(F.regexp_instr('stock', lit('[0-9]+'))) // 1; 0
 * @example sql`SELECT regexp_instr('gate B12', '[0-9]')` // 7
 */
export const regexp_instr = scalar({
  args: [STRING, REGEX, withDefault(literal(INT), 0)],
  returns: INT,
  check,
  prepare: () => (text: string, regex: JavaRegex) => {
    const match = regex.find(text);
    return match ? countCharacters(text, match.index) + 1 : 0;
  },
});

/**
 * The first match in `text` of a regular expression.
 * @param text The text to search.
 * @param pattern A Java regular expression.
 * @nulls The result is NULL too if there is no match, or an empty one.
 * @example fromColumns({ stock: ['3 cats, 12 dogs', 'none'] })
 *   .select(F.regexp_substr('stock', lit('[0-9]+'))) // 3; NULL
 * @example sql`SELECT regexp_substr('gate B12', '[0-9]+')` // 12
 */
export const regexp_substr = scalar({
  args: [STRING, REGEX],
  returns: TEXT,
  nullable: true,
  check,
  kernel: (text, regex) => regex.find(text)?.[0] || null,
});

/**
 * One group of the first match in `text` of a regular expression, or `''` if nothing matches.
 * @param text The text to search.
 * @param pattern A Java regular expression.
 * @param [group] The group's number: by default 1. The whole match is 0.
 * @see regexp_replace
 * @example fromColumns({ css: ['width: 42px', 'top: 3em', null] })
 *   .select(F.regexp_extract('css', '([0-9]+)([a-z]+)', 2)) // px; em; NULL
 * @example sql`SELECT regexp_extract('size=42px', '([0-9]+)([a-z]+)', 2)` // px
 */
export const regexp_extract = scalar({
  args: [STRING, literal(REGEX), withDefault(INT, 1)],
  returns: TEXT,
  check,
  kernel(text, regex, group) {
    const match = regex.find(text);
    return match ? groupText('regexp_extract', regex, match, group) : '';
  },
  vectorized: (call) => kernels().vectorGroup(constantRegex(call), call.constant(2)),
});

/**
 * As {@link regexp_extract}, for every match.
 * @example fromColumns({ query: ['a=1&b=22', 'none'] })
 *   .select(F.regexp_extract_all('query', lit('=([0-9]+)'))) // [1, 22]; []
 * @example sql`SELECT regexp_extract_all('a=1, b=22', '=([0-9]+)')` // [1, 22]
 */
export const regexp_extract_all = scalar({
  args: [STRING, REGEX, withDefault(literal(INT), 1)],
  returns: new ArrayType(TEXT),
  check,
  kernel(text, regex, group) {
    const found: string[] = [];
    for (let match = regex.find(text); match; match = regex.findNext(text, match))
      found.push(groupText('regexp_extract_all', regex, match, group));
    return found;
  },
});
