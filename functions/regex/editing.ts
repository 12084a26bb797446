import { typeMismatch } from '../../lib/errors/arguments.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import type { JavaRegex } from '../../lib/values/regex/java-regex.js';
import { type Replacement, parseReplacement, replaceMatches } from '../../lib/values/regex/replacement.js';
import { advance } from '../../lib/values/text/code-points.js';
import { isValidText, repairText } from '../../lib/values/text/utf8.js';
import { ArrayType, INT, STRING, constant, literal, scalar, sizeCheck, withDefault } from '../define/index.js';
import { TEXT } from '../string/parameters.js';
import { REGEX, checkPatternCollation, constantRegex } from './parameters.js';

/** A result of this size can be checked after it is made. */
const SURELY_SMALL = 2 ** 16;

/**
 * `text` with each match of a regular expression replaced.
 * @param text The text to change.
 * @param pattern A Java regular expression.
 * @param replacement What takes a match's place. `$1` and `${name}` stand for groups, and a backslash makes the next
 *   character plain.
 * @param [position] Where the search begins: by default 1, the first character.
 * @see replace, translate, regexp_extract
 * @example fromColumns({ phone: ['(555) 010', '555-011'] })
 *   .select(F.regexp_replace('phone', '[^0-9]', '')) // 555010; 555011
 * @example sql`SELECT regexp_replace('Hopper, Grace', '(.+), (.+)', '$2 $1')` // Grace Hopper
 */
export const regexp_replace = scalar({
  args: [TEXT, literal(REGEX), literal(TEXT), constant(withDefault(INT, 1))],
  returns: TEXT,
  check(call) {
    checkPatternCollation(call);
    if (Number(call.constant(3) ?? 1) < 1)
      throw typeMismatch('VALUE_OUT_OF_RANGE', 'The position of `regexp_replace` must be 1 or more.');
  },
  prepare(call) {
    const checkSize = sizeCheck(call);
    let last: { regex: JavaRegex; source: string; parsed: Replacement } | undefined;
    const replaceFrom = (text: string, regex: JavaRegex, source: string, position: number): string => {
      const replacement = (): Replacement => {
        if (last?.regex !== regex || last.source !== source)
          last = { regex, source, parsed: parseReplacement(source, regex) };
        return last.parsed;
      };
      if (position === 1) return replaceMatches(text, regex, replacement, checkSize);
      const start = advance(text, 0, position - 1);
      if (start === text.length) return text;
      return text.slice(0, start) + replaceMatches(text.slice(start), regex, replacement, checkSize);
    };
    const given = call.constant(2);
    if (typeof given !== 'string' || /[$\\]/.test(given) || call.constant(3) !== 1 || !isValidText(given))
      return (text: string, regex: JavaRegex, source: string, position: number) =>
        replaceFrom(repairText(text), regex, repairText(source), position);
    return (stored: string, regex: JavaRegex) => {
      const text = repairText(stored);
      const isSmall = text.length * (given.length + 1) <= SURELY_SMALL;
      return (isSmall ? regex.replaceQuickly(text, given) : undefined) ?? replaceFrom(text, regex, given, 1);
    };
  },
  vectorized: (call) =>
    call.constant(3) === 1 ? kernels().vectorReplaceMatches(constantRegex(call), call.constant(2)) : undefined,
});

/**
 * The parts of `text` between the matches of a regular expression.
 * @param text The text to cut up.
 * @param pattern A Java regular expression. An empty one gives the characters.
 * @param [limit] If it is positive, the most parts that there may be. The last holds the rest.
 * @see split_part, array_join, explode
 * @example fromColumns({ path: ['usr/local/bin', 'tmp'] }).select(F.split('path', '/', 2)) // [usr, local/bin]; [tmp]
 * @example sql`SELECT split('a, b;c', '[,;] *')` // [a, b, c]
 */
export const split = scalar({
  args: [STRING, literal(REGEX), withDefault(INT, -1)],
  returns: new ArrayType(TEXT, false),
  check: checkPatternCollation,
  kernel(text, regex, limit) {
    if (regex.pattern === '' && text !== '') return [...text].slice(0, limit > 0 ? limit : undefined);
    return regex.split(text, limit);
  },
  vectorized(call) {
    const delimiter = kernels().needleOf(constantRegex(call)?.plainText);
    return delimiter && Number(call.constant(2)) <= 0 ? kernels().vectorSplit(delimiter) : undefined;
  },
});
