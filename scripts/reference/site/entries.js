// All that the reference says of each function: its comment, what its definition declares, and its examples' tables.
import * as flintframe from 'flintframe';
import { format } from 'prettier';
import { asText } from '../../../test/support/cases.js';
import { evaluateExample } from '../../../test/support/examples.js';
import { functionDefinitions } from '../definitions.js';
import { queryOf, usagesOf } from '../usage.js';
import { familyOf } from './families.js';

const SCOPE = { ...flintframe, F: flintframe.functions };
/** Of a file with more functions than this, not all are kin. */
const MOST_SIBLINGS = 12;

/** The example as a whole program, which prints its result. */
function programOf(code) {
  const used = Object.keys(SCOPE).filter((name) => new RegExp(`(?<![\\w.'])${name}[(.\`]`).test(code));
  const imports = used.map((name) => (name === 'F' ? 'functions as F' : name)).sort();
  const start = code.lastIndexOf(';\n') + 1;
  const text = `import { ${imports} } from 'flintframe';\n\n${code.slice(0, start)}await ${code.slice(start).trim()}.show()`;
  return format(text, { parser: 'babel', singleQuote: true, printWidth: 88 });
}

async function exampleOf(example) {
  const query = queryOf(example);
  return {
    title: example.language === 'sql' ? 'SQL' : 'TypeScript',
    language: query ? 'sql' : 'ts',
    source: query?.replace(/ (FROM VALUES|GROUP BY|ORDER BY \w+[^)]*$)/g, '\n$1') ?? (await programOf(example.code)),
    table: await asText(evaluateExample(example.code, SCOPE)),
    origin: example.result === 'varies' ? 'varies' : example.result.startsWith('ours: ') ? 'ours' : 'spark',
  };
}

const linksOf = ({ description, see }) => [...see, ...(description.match(/(?<=\{@link )\w+/g) ?? [])];

/** Those that it names, those that name it, and those of its file. */
function relatedTo(comment, originals) {
  const siblings = originals.filter(({ file }) => file === comment.file);
  const kin = [
    ...originals.filter((other) => linksOf(other).includes(comment.name)),
    ...(siblings.length > MOST_SIBLINGS ? [] : siblings),
  ];
  return [...new Set([...linksOf(comment), ...kin.map(({ name }) => name)])].filter((name) => name !== comment.name);
}

async function entryOf(comment, comments, definitions) {
  const all = [...comments.values()];
  const original = comments.get(comment.synonymOf) ?? comment;
  const definition = definitions.get(comment.name) ?? definitions.get(comment.model);
  const isFluentName = comment !== original && !definitions.has(comment.name);
  const declared = ({ rest }, index) => (rest ? undefined : definition?.parameters[index]) ?? definition?.rest;
  return {
    ...comment,
    family: familyOf(comment.family),
    originalDescription: comment === original ? undefined : original.description,
    usages: usagesOf(isFluentName ? original : comment),
    parameters: comment.parameters.map((parameter, index) => ({ ...parameter, declared: declared(parameter, index) })),
    returns: comment.returns ?? `${definition?.returns}.`,
    synonyms: all.filter(({ synonymOf }) => synonymOf === comment.name).map(({ name }) => name),
    related: relatedTo(
      original,
      all.filter(({ synonymOf }) => !synonymOf),
    ),
    examples: await Promise.all(comment.examples.map(exampleOf)),
  };
}

/** By name, in alphabetical order. */
export async function functionEntries(comments) {
  const definitions = await functionDefinitions();
  const entries = new Map();
  for (const name of [...comments.keys()].sort((left, right) => left.localeCompare(right, 'en')))
    entries.set(name, await entryOf(comments.get(name), comments, definitions));
  return entries;
}
