// The replacement text of Java's Matcher: `$1`, `${name}`, and a backslash before any character.
import { invalidReplacement } from '../../errors/patterns.js';
import { type JavaRegex, withoutHalves } from './java-regex.js';

/** Text, and the numbers of groups. */
export type Replacement = readonly (string | number)[];

export function parseReplacement(text: string, { groupCount, names }: JavaRegex): Replacement {
  const parts: (string | number)[] = [];
  for (const [token, escaped, digits, name] of text.matchAll(/[^\\$]+|\\(.)|\$(\d+)|\$\{([a-zA-Z\d]+)\}|./gs)) {
    if (digits !== undefined) {
      // A further digit belongs to the number only while there is such a group.
      let length = 1;
      while (length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++;
      const group = Number(digits.slice(0, length));
      if (group > groupCount) throw invalidReplacement(text, `refers to group ${group}, which the pattern lacks`);
      parts.push(group, digits.slice(length));
    } else if (name !== undefined) {
      const group = names.get(name);
      if (group === undefined) throw invalidReplacement(text, 'names a group that the pattern lacks');
      parts.push(group);
    } else if (token === '$' || token === '\\') throw invalidReplacement(text, `has a stray ${token}`);
    else parts.push(escaped ?? token);
  }
  return parts;
}

/** As in Java, a faulty replacement goes unnoticed until something matches: `replacement` is asked only then. */
export function replaceMatches(
  text: string,
  regex: JavaRegex,
  replacement: () => Replacement,
  checkSize: (size: number) => void,
): string {
  let match = regex.find(text);
  if (!match) return text;
  const parts = replacement();
  let result = '';
  let start = 0;
  let cutsPairs = false;
  for (; match; match = regex.findNext(text, match)) {
    cutsPairs ||= match[0] === '';
    result += text.slice(start, match.index);
    for (const part of parts) {
      result += typeof part === 'string' ? part : (match[part] ?? '');
      if (result.length > text.length) checkSize(result.length);
    }
    start = match.index + match[0].length;
  }
  result += text.slice(start);
  return cutsPairs ? withoutHalves(result) : result;
}
