import { invalidParameter } from '../../lib/errors/arguments.js';
import type { SpanTest } from '../../lib/expression/kernels/search.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { literalOf } from '../../lib/plan/expression.js';
import { latin1Text } from '../../lib/values/text/charsets.js';
import { advance, countCharacters } from '../../lib/values/text/code-points.js';
import { withoutTrailingSpaces } from '../../lib/values/text/collation.js';
import { type Search, hasSuffix, nthMatch, splitText } from '../../lib/values/text/search.js';
import {
  BOOLEAN,
  type Call,
  DEFAULT_COLLATION,
  INT,
  literal,
  optional,
  orNull,
  scalar,
  withDefault,
} from '../define/index.js';
import type { ParameterLike } from '../define/parameter.js';
import { TEXT, TEXT_OR_BYTES, bytesOnlyTogether, collationAt, isBytes, searchOf, withNeedle } from './parameters.js';

type Test = (text: string, part: string) => boolean;

function partTest(exact: Test, collated: (search: Search, text: string, part: string) => boolean, inBytes: SpanTest) {
  return scalar({
    args: [TEXT_OR_BYTES, TEXT_OR_BYTES],
    coerce: bytesOnlyTogether(0, 1),
    returns: BOOLEAN,
    cannotFail: true,
    selective: true,
    prepare(call) {
      if (isBytes(call)) return (bytes: Uint8Array, part: Uint8Array) => exact(latin1Text(bytes), latin1Text(part));
      const { name, ignoresTrailingSpaces } = collationAt(call);
      if (name === DEFAULT_COLLATION) return exact;
      const search = searchOf(call);
      const trimmed = ignoresTrailingSpaces ? withoutTrailingSpaces : String;
      return (text: string, part: string) => collated(search, trimmed(text), trimmed(part));
    },
    vectorized: withNeedle(1, (needle) => kernels().vectorTest(inBytes(needle))),
  });
}

/**
 * Whether a string or a binary `value` has `part` in it.
 * @param value The string or binary value to test.
 * @param part What to look for.
 * @see like, rlike, array_contains
 * @example fromColumns({ file: ['report.csv', 'notes.txt'] }).select(F.contains('file', lit('port'))) // true; false
 * @example sql`SELECT contains('flintframe', 'tf')` // true
 */
export const contains = partTest(
  (text, part) => text.includes(part),
  (search, text, part) => search.indexOf(text, part, 0) >= 0,
  (needle) => kernels().hasPart(needle),
);

/**
 * Whether a string or a binary `value` starts with `prefix`.
 * @param value The string or binary value to test.
 * @param prefix What it should start with.
 * @example fromColumns({ file: ['report.csv', 'notes.txt'] }).select(F.startswith('file', lit('notes'))) // false; true
 * @example sql`SELECT startswith('flintframe', 'frame')` // false
 */
export const startswith = partTest(
  (text, part) => text.startsWith(part),
  (search, text, part) => search.endOfMatch(text, part, 0) >= 0,
  (needle) => kernels().hasPrefix(needle),
);

/**
 * Whether a string or a binary `value` ends with `suffix`.
 * @param value The string or binary value to test.
 * @param suffix What it should end with.
 * @example fromColumns({ file: ['report.csv', 'notes.txt'] }).select(F.endswith('file', lit('.csv'))) // true; false
 * @example sql`SELECT endswith('flintframe', 'frame')` // true
 */
export const endswith = partTest(
  (text, part) => text.endsWith(part),
  hasSuffix,
  (needle) => kernels().hasEnding(needle),
);

function positionFinder(call: Call): (text: string, part: string, start?: number) => number {
  const search = searchOf(call);
  const { ignoresTrailingSpaces } = collationAt(call);
  return (text, part, start = 1) => {
    if (part === '') return 1;
    const offset = search.indexOf(
      text,
      ignoresTrailingSpaces ? withoutTrailingSpaces(part) : part,
      advance(text, 0, start - 1),
    );
    return offset < 0 ? 0 : countCharacters(text, offset) + 1;
  };
}

function occurrenceFinder(call: Call): (text: string, part: string, start: number, occurrence?: number) => number {
  const search = searchOf(call);
  const { ignoresTrailingSpaces } = collationAt(call);
  return (text, part, start, occurrence = 1) => {
    if (occurrence < 1) throw invalidParameter('OCCURRENCE', `\`instr\` counts matches from 1, not ${occurrence}.`);
    const needle = ignoresTrailingSpaces ? withoutTrailingSpaces(part) : part;
    if (needle === '') return 1;
    const offset = nthMatch(search, text, needle, start, occurrence);
    return offset < 0 ? 0 : countCharacters(text, offset) + 1;
  };
}

const firstPositions = withNeedle(
  1,
  (needle) =>
    ([texts]) =>
      kernels().positionsIn(texts, needle),
);

/**
 * Where in `text` `part` starts, counted from 1, or 0 if it is not there.
 * @param text The text to search.
 * @param part What to look for.
 * @param [start] The character to search from: by default 1. A negative one counts from the end, and the search then
 *   goes backwards. Since Spark 4.3.
 * @param [occurrence] Which match to give: by default the first.
 * @example fromColumns({ email: ['ada@example.org', 'none'] }).select(F.instr('email', '@')) // 4; 0
 * @example sql`SELECT instr('flintframe', 'fr')` // 6
 */
export const instr = scalar({
  args: [TEXT, literal(TEXT), optional(INT), optional(INT)],
  returns: INT,
  fluent: (args) =>
    args.map((arg, index) =>
      index === 2 && args.length > 3 && arg.kind === 'literal' && arg.value === null ? literalOf(INT, 1) : arg,
    ),
  display: (args) => `instr(${args.join(', ')}${args.length === 3 ? ', 1' : ''})`,
  prepare: (call) => (call.args.length > 2 ? occurrenceFinder(call) : positionFinder(call)),
  vectorized: (call) => (call.args.length > 2 ? undefined : firstPositions(call)),
});

function locating<Part extends ParameterLike>(part: Part) {
  return scalar({
    args: [part, orNull(TEXT), orNull(withDefault(INT, 1))],
    returns: INT,
    nullable: ({ args }) => args[0].nullable || args[1].nullable,
    prepare(call) {
      const positionOf = positionFinder(call);
      return (needle: string | null, text: string | null, start: number | null) => {
        if (start === null) return 0;
        if (needle === null || text === null) return null;
        return start < 1 ? 0 : positionOf(text, needle, start);
      };
    },
    vectorized: withNeedle(
      0,
      (needle) =>
        ([, texts, starts]) =>
          kernels().positionsIn(texts, needle, starts),
    ),
  });
}

/**
 * Where `part` first occurs in `text` at `start` or later, counted from 1, or 0 if it does not.
 * @param part What to look for.
 * @param text The text to search.
 * @param [start] Where the search begins: by default 1, the first character.
 * @nulls A NULL `start` gives 0. Any other NULL gives NULL.
 * @example fromColumns({ path: ['/usr/bin', '/tmp'] }).select(F.locate('/', 'path', 2)) // 5; 0
 * @example sql`SELECT locate('f', 'flintframe', 2)` // 6
 */
export const locate = locating(literal(orNull(TEXT)));

/**
 * As {@link locate}, except that in the fluent function a bare string for `part` names a column.
 * @sql position(part, text[, start])
 * @sql position(part IN text)
 * @example fromColumns({ path: ['usr/bin', 'tmp'] }).select(F.position(lit('/'), 'path')) // 4; 0
 * @example sql`SELECT position('n', 'flintframe')` // 4
 */
export const position = locating(orNull(TEXT));

/**
 * The place of `item` in the comma-separated `list`, counted from 1, or 0 if it is not there.
 * @param item What to look for. One with a comma is never found.
 * @param list Items with commas between them.
 * @see array_position
 * @example fromColumns({ day: ['tue', 'sun'] }).select(F.find_in_set('day', lit('mon,tue,wed'))) // 2; 0
 * @example sql`SELECT find_in_set('tue', 'mon,tue,wed')` // 2
 */
export const find_in_set = scalar({
  args: [TEXT, TEXT],
  returns: INT,
  prepare(call) {
    const { compare } = collationAt(call);
    return (item: string, list: string) => splitText(list, ',').findIndex((entry) => compare(entry, item) === 0) + 1;
  },
});
