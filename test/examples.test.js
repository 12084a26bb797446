import { compileFunction } from 'node:vm';
import test from 'ava';
import * as flintframe from 'flintframe';
import { asText, caseFiles, readCases, sameText } from './support/cases.js';
import { EXAMPLE, docComments, resultText } from './support/examples.js';

const comments = docComments();
const scope = { ...flintframe, F: flintframe.functions };
const names = Object.keys(flintframe.functions);

test('every function has a description and an example', (t) => {
  const isDocumented = (comment = '') => /^\/\*\*[\s*]+[^@\s*]/.test(comment) && comment.match(EXAMPLE);
  t.deepEqual(
    names.filter((name) => !isDocumented(comments.get(name))),
    [],
  );
});

test('every example gives the result that it shows', async (t) => {
  const faults = [];
  for (const { groups } of [...comments.values()].flatMap((comment) => [...comment.matchAll(EXAMPLE)])) {
    const run = async () =>
      asText(await compileFunction(`return ${groups.code}`, Object.keys(scope))(...Object.values(scope)));
    const result = await run().then(
      ({ rows }) => resultText(rows),
      (error) => `fails with ${error.condition ?? error}`,
    );
    const agrees =
      groups.result === 'varies' ? !result.startsWith('fails') : sameText(result, groups.result.replace(/^ours: /, ''));
    if (!agrees) faults.push(`${groups.code} gives ${result}`);
  }
  t.deepEqual(faults, []);
});

test('every function that Spark has is in a recorded case', (t) => {
  const programs = caseFiles().flatMap((file) => readCases(file).map(({ sql, js }) => sql ?? js));
  const words = new Set(programs.join(' ').toLowerCase().match(/\w+/g));
  const isOurs = (name) => comments.get(name)?.includes('// ours: ');
  t.deepEqual(
    names.filter((name) => !words.has(name.toLowerCase()) && !isOurs(name)),
    [],
  );
});
