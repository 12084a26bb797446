import { readFileSync } from 'node:fs';
import test from 'ava';
import * as flintframe from 'flintframe';
import { EXAMPLE, exampleCode } from '../../scripts/reference/comments.js';
import { asText, sameText } from '../support/cases.js';
import { evaluateExample, resultText } from '../support/examples.js';

const FILES = [
  'functions/column.ts',
  ...['data-frame', 'subsets', 'actions', 'grouped-data', 'na', 'stat'].map((name) => `dataframe/${name}.ts`),
];
const MEMBER = /^ {2}(\/\*\*(?:(?!\*\/).)*\*\/)\n {2}(?:async |get |override )?(\w+)[<(]/gms;

const members = FILES.flatMap((file) => [...readFileSync(file, 'utf8').matchAll(MEMBER)])
  .filter(([, comment]) => !comment.includes('@internal'))
  .map(([, comment, name]) => ({ name, examples: [...comment.matchAll(EXAMPLE)].map(({ groups }) => groups) }));

test('every method of DataFrame and Column has an example that calls it', (t) => {
  const namesOf = (type) =>
    type.name ? [...Object.getOwnPropertyNames(type.prototype), ...namesOf(Object.getPrototypeOf(type))] : [];
  const hidden = ['constructor', 'derive', 'backend', 'identity', 'relationOf', 'combine', 'slice', 'createView'];
  const methods = [flintframe.DataFrame, flintframe.Column].flatMap(namesOf);
  t.deepEqual(
    methods.filter((method) => !hidden.includes(method) && !members.some(({ name }) => name === method)),
    [],
  );
  const lacking = members.filter(({ name, examples }) => !examples.some(({ code }) => code.includes(`.${name}`)));
  t.deepEqual(lacking, []);
});

test('every example gives the result that it shows', async (t) => {
  const { log } = console;
  t.teardown(() => (console.log = log));
  const faults = [];
  for (const { code, result } of members.flatMap(({ examples }) => examples)) {
    let printed = '';
    console.log = (text) => (printed += text);
    const scope = { ...flintframe, F: flintframe.functions };
    const value = await evaluateExample(code.includes('await ') ? `(async () => ${code})()` : exampleCode(code), scope);
    const given =
      value instanceof flintframe.DataFrame ? resultText((await asText(value)).rows) : JSON.stringify(value);
    const shown = result.replace(/^ours: /, '');
    const agrees = shown.startsWith('prints ')
      ? printed.includes(shown.slice('prints '.length))
      : sameText(given ?? '', shown);
    if (!agrees && shown !== 'varies') faults.push(`${code} gives ${given ?? printed}`);
  }
  t.deepEqual(faults, []);
});
