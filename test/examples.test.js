import test from 'ava';
import * as flintframe from 'flintframe';
import { functionComments } from '../scripts/reference/comments.js';
import { functionDefinitions } from '../scripts/reference/definitions.js';
import { asText, caseFiles, readCases, sameText } from './support/cases.js';
import { evaluateExample, resultText } from './support/examples.js';

const comments = functionComments();
const definitions = await functionDefinitions();
const scope = { ...flintframe, F: flintframe.functions };
const names = Object.keys(flintframe.functions);

/** Declares a test that fails with the names of the functions that `holds` is not true of. */
function every(title, holds) {
  test(`every function ${title}`, (t) => {
    t.deepEqual(
      [...comments.values()]
        .filter((comment) => !holds(comment, definitions.get(comment.name)))
        .map(({ name }) => name),
      [],
    );
  });
}

test('every function has a comment, and no comment lacks its function', (t) => {
  t.deepEqual([...comments.keys()].sort(), names.toSorted());
});

every('has a description', ({ description }) => description !== '');

every('has a fluent example that calls it', ({ name, examples }) =>
  examples.some(({ language, code }) => language === 'js' && new RegExp(`\\b${name}\\(`).test(code)),
);

every('has a SQL example', ({ examples }) => examples.some(({ language }) => language === 'sql'));

every('has a name and a text for each parameter', ({ name, parameters, model }, own) => {
  const isDistinct = new Set(parameters.map((parameter) => parameter.name)).size === parameters.length;
  if (!isDistinct || parameters.some(({ text }) => text === '')) return false;
  const definition = own ?? definitions.get(model);
  if (!definition) return parameters.length >= flintframe.functions[name].length;
  const leading = parameters.filter(({ rest }) => !rest);
  return (
    leading.every(({ optional }, index) => optional === definition.parameters[index]?.optional) &&
    (definition.rest ? parameters.at(-1)?.rest : parameters.length === definition.parameters.length) &&
    leading.length === parameters.length - (definition.rest ? 1 : 0)
  );
});

every('calls its parameters what SQL does, where it takes named arguments', ({ parameters }, definition) =>
  (definition?.names ?? []).every((name, index) => parameters[index]?.name === name),
);

every('says what it returns, if its type is not fixed', ({ returns, model }, own) =>
  Boolean(returns ?? (own ?? definitions.get(model))?.returns),
);

every('that came after Spark 4.0 says when', ({ description }, definition) =>
  definition?.since ? description.includes(`Since Spark ${definition.since}.`) : true,
);

every('refers only to functions that exist', ({ see, description }) =>
  [...see, ...(description.match(/(?<=\{@link )\w+/g) ?? [])].every((name) => comments.has(name)),
);

test('every example gives the result that it shows', async (t) => {
  const faults = [];
  for (const { code, result: shown } of [...comments.values()].flatMap(({ examples }) => examples)) {
    const run = async () => asText(await evaluateExample(code, scope));
    const result = await run().then(
      ({ rows }) => resultText(rows),
      (error) => `fails with ${error.condition ?? error}`,
    );
    const agrees = shown === 'varies' ? !result.startsWith('fails') : sameText(result, shown.replace(/^ours: /, ''));
    if (!agrees) faults.push(`${code} gives ${result}`);
  }
  t.deepEqual(faults, []);
});

test('every function that Spark has is in a recorded case', (t) => {
  const programs = caseFiles().flatMap((file) => readCases(file).map(({ sql, js }) => sql ?? js));
  const words = new Set(programs.join(' ').toLowerCase().match(/\w+/g));
  const isOurs = (name) => comments.get(name)?.examples.some(({ result }) => result.startsWith('ours: '));
  t.deepEqual(
    names.filter((name) => !words.has(name.toLowerCase()) && !isOurs(name)),
    [],
  );
});
