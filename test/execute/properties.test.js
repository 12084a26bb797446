import { inspect } from 'node:util';
import test from 'ava';
import fc from 'fast-check';
import { Session } from 'flintframe';
import { SCHEMA, query, table } from './queries.js';

const RUNS = { seed: 40, numRuns: 300 };

function answer(text, left, right, conf) {
  const session = new Session({ conf });
  session.createDataFrame(left, SCHEMA).createOrReplaceTempView('l');
  session.createDataFrame(right, SCHEMA).createOrReplaceTempView('r');
  const rows = session.sql(text).collectSync();
  return rows.map((row) => inspect(Object.values(row)));
}

const changesNoAnswer = test.macro((t, conf, arrange = (rows) => rows) => {
  const property = fc.property(query, table, table, conf, (text, left, right, settings) => {
    return String(arrange(answer(text, left, right, settings))) === String(arrange(answer(text, left, right, {})));
  });
  t.notThrows(() => fc.assert(property, RUNS));
});

test('generated loops agree with closures', changesNoAnswer, fc.constant({ 'flintframe.codegen.minRows': 1 }));

test(
  'going from closures to a generated loop changes no answer',
  changesNoAnswer,
  fc.constant({ 'flintframe.batchSize': 3, 'flintframe.codegen.minRows': 7 }),
);

test(
  'the batch size changes no answer',
  changesNoAnswer,
  fc.record({ 'flintframe.batchSize': fc.constantFrom('1', '2', '7', '25') }, { noNullPrototype: true }),
);

test(
  'the optimiser changes no answer',
  changesNoAnswer,
  fc.constant({ 'flintframe.optimizer.enabled': 'false' }),
  (rows) => rows.toSorted(),
);
