// What the playground lists of each function, from its doc comment.
import { functionComments } from '../scripts/reference/comments.js';

/** The example's template may have escapes, which SQL in the editor must not. */
function programOf({ code }) {
  const template = /^sql(`(?:[^`\\$]|\\.|\$(?!\{))*`)$/.exec(code)?.[1];
  return template
    ? { language: 'sql', code: template.slice(1, -1).replace(/\\([\\`$])/g, '$1') }
    : { language: 'js', code };
}

export function functionEntries() {
  return [...functionComments().values()]
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .map(({ name, family, description, examples }) => ({
      name,
      family,
      description: description.replace(/\{@link ([^}]+)\}/g, '`$1`').replace(/\s+/g, ' '),
      examples: examples.map(programOf),
    }));
}
