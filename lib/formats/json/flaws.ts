// What is wrong with a JSON record, in words.
import { excerpt, quoteName } from '../../errors/text.js';
import { sqlName } from '../../types/type-text.js';
import type { JsonFault } from '../../values/json/parse.js';
import { sourceJson } from '../../values/json/text.js';
import { formatOptionOf } from '../options.js';
import type { Flaw } from '../parse-mode.js';
import type { Misfit } from './convert.js';

export function syntaxFlaw({ offset, problem, option }: JsonFault, text: string): Flaw {
  const before = text.slice(0, offset);
  const column = offset - Math.max(before.lastIndexOf('\n'), before.lastIndexOf('\r'));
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
