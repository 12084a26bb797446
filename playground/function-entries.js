// What the playground lists of each function, from its doc comment.
import { functionComments } from '../scripts/reference/comments.js';
import { plainText, queryOf } from '../scripts/reference/usage.js';

function programOf(example) {
  const query = queryOf(example);
  return query ? { language: 'sql', code: query } : { language: 'js', code: example.code };
}

export function functionEntries() {
  return [...functionComments().values()]
    .sort((left, right) => (left.name < right.name ? -1 : 1))
    .map(({ name, family, description, examples }) => ({
      name,
      family,
      description: plainText(description),
      examples: examples.map(programOf),
    }));
}
