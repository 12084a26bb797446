// The fluent examples of the functions that came after Spark 4.0, on the server.
import test from 'ava';
import * as flintframe from 'flintframe';
import { functionComments } from '../../scripts/reference/comments.js';
import { functionDefinitions } from '../../scripts/reference/definitions.js';
import { asText, sameText } from '../support/cases.js';
import { evaluateExample, resultText } from '../support/examples.js';
import { IS_NEWER, remoteSession } from './support.js';

const comments = functionComments();
const examples = [...(await functionDefinitions())]
  .filter(([, { since }]) => since)
  .flatMap(([name]) => comments.get(name).examples.filter(({ language }) => language === 'js'));

test(`a newer function ${IS_NEWER ? 'gives the result of its example' : 'is refused by an older server'}`, async (t) => {
  const spark = await remoteSession(t);
  const makers = ['fromColumns', 'createDataFrame', 'range', 'sql'].map((name) => [name, spark[name].bind(spark)]);
  const scope = { ...flintframe, F: flintframe.functions, ...Object.fromEntries(makers) };
  for (const { code, result: shown } of examples) {
    const result = await asText(evaluateExample(code, scope)).then(
      ({ rows }) => resultText(rows),
      (error) => `fails with ${error.condition ?? error}`,
    );
    t.true(sameText(result, IS_NEWER ? shown : 'fails with UNRESOLVED_ROUTINE'), `${code} gives ${result}`);
  }
});
