// What is wrong with a JSON record, in words.
import { excerpt, quoteName } from '../../errors/text.js';
import { sqlName } from '../../types/type-text.js';
import type { JsonParser } from '../../values/json/parse.js';
import { sourceJson } from '../../values/json/text.js';
import { formatOptionOf } from '../options.js';
import type { Flaw } from '../parse-mode.js';
import type { Misfit } from './convert.js';

/** The parser's last fault, in the text that begins at the byte `start`. */
export function syntaxFlaw(parser: JsonParser, start = 0): Flaw {
  const { offset, problem, option } = parser.fault;
  const before = parser.textOf(start, offset);
  const column = before.length - Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r'));
  return {
    problem: `The JSON is malformed at column ${column}: ${problem}.`,
    advice: option && `The option ${quoteName(option)} accepts that.`,
  };
}

export function misfitFlaw({ json, type, field }: Misfit): Flaw {
  const place = field === undefined ? '' : ` of ${quoteName(field)}`;
  const option = formatOptionOf(type);
  return {
    problem: `The value ${excerpt(sourceJson(json))}${place} is no ${excerpt(sqlName(type))}.`,
    advice: option ? `The option ${quoteName(option)} gives its pattern.` : 'The type STRING takes any value.',
  };
}
