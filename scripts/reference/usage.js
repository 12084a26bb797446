// How a function is written in SQL, and its help as plain text.

/** Such as `split(text, pattern[, limit])`, unless the comment has `@sql` tags. */
export function usagesOf({ name, parameters, syntax }) {
  if (syntax.length > 0) return syntax;
  const list = parameters.map(
    ({ name, optional, rest }, index) => `${optional ? '[' : ''}${index > 0 ? ', ' : ''}${name}${rest ? '...' : ''}`,
  );
  return [`${name}(${list.join('')}${']'.repeat(parameters.filter(({ optional }) => optional).length)})`];
}

/** Links become names in backticks, and the lines of a paragraph become one. */
export const plainText = (text) => text.replace(/\{@link (\w+)\}/g, '`$1`').replace(/(?<!\n)\n(?![\n-]) */g, ' ');

/** The query of an example that is one `sql` template, without the template's escapes. */
export const queryOf = ({ code }) => /^sql`((?:[^`\\$]|\\.|\$(?!\{))*)`$/.exec(code)?.[1].replace(/\\([\\`$])/g, '$1');

export function helpOf(comment) {
  const { description, parameters, returns, nulls, ansi, examples } = comment;
  const width = Math.max(...parameters.map(({ name }) => name.length));
  const notes = Object.entries({ Returns: returns, NULL: nulls, 'ANSI mode': ansi }).filter(([, text]) => text);
  const resultOf = ({ result }) => (result === 'varies' ? '' : ` -- ${result.replace(/^ours: /, '')}`);
  return [
    usagesOf(comment),
    [plainText(description)],
    parameters.map(({ name, text }) => `  ${name.padEnd(width)}  ${plainText(text)}`),
    notes.map(([title, text]) => `${title}: ${plainText(text)}`),
    examples.filter(queryOf).map((example) => `${queryOf(example)};${resultOf(example)}`),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
