// Reads the doc comments of the functions in the catalogue. docs/architecture.md describes their tags.
import { readFileSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FUNCTIONS = fileURLToPath(new URL('../../functions/', import.meta.url));
const DOCUMENTED = /(\/\*\*(?:(?!\*\/).)*\*\/)\n(?:export )?(?:const|function) (\w+)/gs;
const SYNONYM = /^(Another name for|PySpark's name for|The same as) \{@link \w+\}\.$/;

/**
 * An example is code, perhaps with indented further lines, and after `//` its result. `varies` has none, and one
 * marked `ours:` has no twin in Spark.
 */
export const EXAMPLE = /^(?<lead> +\* @example )(?<code>(?:.*\n +\* {2})*?.*?[`)]) \/\/ (?<result>.*)$/gm;

/** The code of a match of `EXAMPLE`, without the comment's margin. */
export const exampleCode = (code) => code.replace(/\n +\* /g, '\n');

function examplesIn(comment) {
  return [...comment.matchAll(EXAMPLE)].map(({ groups }) => {
    const code = exampleCode(groups.code);
    return { language: /sql`[^]*`$/.test(code) ? 'sql' : 'js', code, result: groups.result };
  });
}

/** `[name]` may be left out, and `...name` stands for any number of arguments. */
function parameterOf(tagText) {
  const [, mark, name, text] = /^(\[|\.\.\.)?(\w+)\]?\s*(.*)$/s.exec(tagText);
  return { name, text, optional: mark === '[', rest: mark === '...' };
}

function parseComment(comment) {
  const body = comment.slice('/**'.length, -'*/'.length).replace(/^ \* ?/gm, '');
  const [description, ...tags] = body.split(/^@/m).map((part) => part.trim());
  const texts = (name) =>
    tags.filter((tag) => tag.startsWith(`${name} `)).map((tag) => tag.slice(name.length + 1).replace(/\s*\n\s*/g, ' '));
  return {
    description,
    parameters: texts('param').map(parameterOf),
    returns: texts('returns')[0],
    nulls: texts('nulls')[0],
    ansi: texts('ansi')[0],
    syntax: texts('sql'),
    see: texts('see').flatMap((names) => names.split(/,\s*/)),
    examples: examplesIn(comment),
  };
}

function commentsIn(file) {
  const source = readFileSync(FUNCTIONS + file, 'utf8');
  const renamed = new Map([...source.matchAll(/(\w+) as (\w+)(?=[^{}]*\};)/g)].map(([, own, name]) => [own, name]));
  return [...source.matchAll(DOCUMENTED)]
    .filter(([, comment]) => comment.includes('@example'))
    .map(([, comment, local]) => ({
      name: renamed.get(local) ?? local,
      local,
      file,
      family: file.split('/')[0],
      ...parseComment(comment),
    }));
}

/** A comment with no `@param` takes what it leaves unsaid from the first function that it links to. */
function withInherited(own, comments) {
  const linked = comments.get(/\{@link (\w+)\}/.exec(own.description)?.[1]);
  if (!linked || own.parameters.length > 0) return own;
  const model = withInherited(linked, comments);
  return {
    ...own,
    model: model.name,
    synonymOf: SYNONYM.test(own.description) ? (model.synonymOf ?? model.name) : undefined,
    parameters: model.parameters,
    returns: own.returns ?? model.returns,
    nulls: own.nulls ?? model.nulls,
    // A `try_` function is the same in both modes.
    ansi: own.ansi ?? (own.name.startsWith('try_') ? undefined : model.ansi),
  };
}

/** The parsed comment of each exported function, by its name. */
export function functionComments() {
  const files = readdirSync(FUNCTIONS, { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /^(?!define|generated|typing)\w+\/.*\.ts$/.test(file))
    .sort();
  const comments = new Map(files.flatMap(commentsIn).map((comment) => [comment.name, comment]));
  return new Map([...comments].map(([name, comment]) => [name, withInherited(comment, comments)]));
}
