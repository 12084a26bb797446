import { invalidEscapeCharacter } from '../../lib/errors/patterns.js';
import { kernels } from '../../lib/expression/vector-kernels.js';
import { compileLike } from '../../lib/values/regex/like.js';
import { foldCase } from '../../lib/values/text/collation.js';
import { BOOLEAN, type Call, STRING, compiled, optional, scalar } from '../define/index.js';
import { isOnPlainText } from '../string/parameters.js';
import { checkPatternCollation, ignoresCase } from './parameters.js';

const BACKSLASH = '\\';

function escapeOf(call: Call): string {
  const escape = call.args.length > 2 ? call.constant(2) : BACKSLASH;
  if (typeof escape !== 'string' || escape.length !== 1) throw invalidEscapeCharacter(call.args[2].text);
  return escape;
}

function check(call: Call): void {
  checkPatternCollation(call);
  escapeOf(call);
}

/**
 * Whether all of `text` fits a pattern with wildcards.
 * @param text The text to test.
 * @param pattern In it, `_` is any one character and `%` any run of them.
 * @param [escape] The character that makes a wildcard after it plain: by default a backslash.
 * @see rlike, contains, startswith
 * @example fromColumns({ file: ['report.csv', 'REPORT.CSV'] }).select(F.like('file', lit('%.csv'))) // true; false
 * @example sql`SELECT 'report.csv' LIKE 'rep%.c_v'` // true
 */
export const like = scalar({
  args: [
    STRING,
    compiled(STRING, (pattern, call) => compileLike(pattern, escapeOf(call), ignoresCase(call) ? foldCase : undefined)),
    optional(STRING),
  ],
  cannotFail: true,
  selective: true,
  returns: BOOLEAN,
  check,
  display: ([text, pattern], call) =>
    `${text} LIKE ${pattern}${escapeOf(call) === BACKSLASH ? '' : ` ESCAPE '${escapeOf(call)}'`}`,
  prepare: () => (text: string, matches: (text: string) => boolean) => matches(text),
  vectorized: (call) => (isOnPlainText(call) ? kernels().vectorLike(call.constant(1), escapeOf(call)) : undefined),
});

/**
 * As {@link like}, without regard to case.
 * @example fromColumns({ file: ['report.csv', 'REPORT.CSV'] }).select(F.ilike('file', lit('%.csv'))) // true; true
 * @example sql`SELECT 'REPORT.CSV' ILIKE '%.csv'` // true
 */
export const ilike = scalar({
  args: [
    STRING,
    compiled(STRING, (pattern, call) => compileLike(pattern.toLowerCase(), escapeOf(call))),
    optional(STRING),
  ],
  cannotFail: true,
  selective: true,
  returns: BOOLEAN,
  check,
  display: ([text, pattern]) => `ilike(${text}, ${pattern})`,
  prepare: () => (text: string, matches: (text: string) => boolean) => matches(text.toLowerCase()),
  vectorized(call) {
    const pattern = call.constant(1);
    const matches = kernels().vectorLike(typeof pattern === 'string' ? pattern.toLowerCase() : pattern, escapeOf(call));
    const lower = kernels().vectorCaseChange((text) => text.toLowerCase());
    return (
      matches &&
      ((args, plain) => {
        const lowered = lower(args, plain);
        return lowered && matches([lowered], plain);
      })
    );
  },
});
