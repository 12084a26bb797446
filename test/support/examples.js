// Reads the TSDoc of the functions in the catalogue.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const FUNCTIONS = fileURLToPath(new URL('../../functions', import.meta.url));

/** An example is code, and after `//` its result. `varies` has none, and one marked `ours:` has no twin in Spark. */
export const EXAMPLE = /^(?<lead> \* @example )(?<code>.*?[`)]) \/\/ (?<result>.*)$/gm;

export const sourceFiles = () =>
  readdirSync(FUNCTIONS, { recursive: true })
    .filter((name) => /^(?!define|typing)\w+[\\/].*\.ts$/.test(name))
    .map((name) => join(FUNCTIONS, name));

/** The doc comment of each exported name. */
export function docComments() {
  const comments = new Map();
  for (const source of sourceFiles().map((file) => readFileSync(file, 'utf8'))) {
    const renamed = new Map(
      [...source.matchAll(/(\w+) as '?([^\s',]+)'?(?=[^{}]*\};)/g)].map(([, own, name]) => [own, name]),
    );
    for (const [, comment, name] of source.matchAll(
      /(\/\*\*(?:(?!\*\/).)*)\*\/\n(?:export )?(?:const|function) (\w+)/gs,
    )) {
      const exported = renamed.get(name) ?? name;
      if (!comments.get(exported)?.includes('@example')) comments.set(exported, comment);
    }
  }
  return comments;
}

/** Rows as an example shows them: `(a, b); (c, d)`. */
export function resultText(rows) {
  const rowText = (cells) => (cells.length > 1 ? `(${cells.join(', ')})` : cells[0]);
  return rows.map((row) => rowText(row.map((cell) => cell ?? 'NULL'))).join('; ');
}
