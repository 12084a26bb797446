import test from 'ava';
import { Session } from 'flintframe';
import { importChangedSource } from '../support/source.js';
import { differences, twins } from './composed.js';

test('two calls that differ in one argument are never taken for one', (t) => {
  const { found, compared } = differences(Session, twins(3), (pair, shape) => (pair + shape) % 5 === 0);
  t.deepEqual(found, []);
  t.true(compared > 500, `Only ${compared} pairs could be compared.`);
});

test('the generator notices if compiled patterns all look alike', async (t) => {
  const faulty = await importChangedSource('dataframe/index.ts', 'lib/plan/fingerprint.ts', (text) =>
    text.replace(/^function describe\(.*$/m, "$&\n  if (node.kind === 'invoke' && node.compiles) return tupleOf([]);"),
  );
  const patterns = twins(6).filter(({ calls }) =>
    /^CAST\((date_format|trunc|regexp_extract|like|rlike)\(/.test(calls[0]),
  );
  t.not(differences(faulty.Session, patterns).found.length, 0);
  t.deepEqual(differences(Session, patterns).found, []);
});
