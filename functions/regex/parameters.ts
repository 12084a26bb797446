import { unexpectedInputType } from '../../lib/errors/arguments.js';
import { type JavaRegex, compileJavaRegex } from '../../lib/values/regex/java-regex.js';
import { type Call, STRING, compiled } from '../define/index.js';
import { collationAt } from '../string/parameters.js';

/** A `check`: patterns cannot follow a language's collation. */
export function checkPatternCollation(call: Call): void {
  const index = call.args.findIndex((_, at) => collationAt(call, at).family === 'linguistic');
  if (index >= 0)
    throw unexpectedInputType(call.name, index, 'a STRING in UTF8_BINARY or UTF8_LCASE', call.args[index]);
}

export const ignoresCase = (call: Call): boolean => collationAt(call).family === 'lowercase';

export const REGEX = compiled(STRING, (pattern, call) => compileJavaRegex(pattern, ignoresCase(call)));

/** The second argument, if that is a constant pattern. */
export function constantRegex(call: Call): JavaRegex | undefined {
  const pattern = call.constant(1);
  return typeof pattern === 'string' ? compileJavaRegex(pattern, ignoresCase(call)) : undefined;
}
