// What the playground lists of each function, from its TSDoc.
import { readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { functions } from 'flintframe';
import { EXAMPLE, docComments, sourceFiles } from '../test/support/examples.js';

function descriptionOf(comment) {
  return comment
    .split(/^ \* @/m)[0]
    .replace(/^\s*\/?\*+/gm, '')
    .replace(/\{@link ([^}]+)\}/g, '`$1`')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The example's template may have escapes, which SQL in the editor must not. */
function programOf(code) {
  const template = /^sql(`(?:[^`\\$]|\\.|\$(?!\{))*`)$/.exec(code)?.[1];
  return template
    ? { language: 'sql', code: template.slice(1, -1).replace(/\\([\\`$])/g, '$1') }
    : { language: 'js', code };
}

export function functionEntries() {
  const comments = docComments();
  const sources = sourceFiles().map((file) => ({ file, text: readFileSync(file, 'utf8') }));
  return Object.keys(functions)
    .filter((name) => comments.has(name))
    .map((name) => {
      const comment = comments.get(name);
      const parts = sources.find(({ text }) => text.includes(comment)).file.split(sep);
      return {
        name,
        family: parts[parts.lastIndexOf('functions') + 1],
        description: descriptionOf(comment),
        examples: [...comment.matchAll(EXAMPLE)].map(({ groups }) => programOf(groups.code)),
      };
    });
}
