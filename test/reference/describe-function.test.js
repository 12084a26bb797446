import test from 'ava';
import { Session, functions, udf } from 'flintframe';

const described = (name, session = new Session()) =>
  session
    .sql(`DESCRIBE FUNCTION ${name}`)
    .collectSync()
    .map((row) => row.function_desc);

test('gives the signature, with optional and repeated parameters', (t) => {
  t.deepEqual(described('SPLIT'), ['Function: split', 'Type: built-in', 'Usage: split(text, pattern[, limit])']);
  t.is(described('concat_ws')[2], 'Usage: concat_ws(separator, values...)');
  t.is(described('pi')[2], 'Usage: pi()');
});

test('gives a synonym its own name', (t) => t.is(described('ucase')[2], 'Usage: ucase(text)'));

test("gives SQL's own order and syntax", (t) => {
  t.deepEqual(described('position').slice(2), [
    'Usage: position(part, text[, start])',
    'Usage: position(part IN text)',
  ]);
  t.is(described('ltrim')[2], 'Usage: ltrim([characters, ]text)');
  t.is(described('between')[2], 'Usage: value [NOT] BETWEEN lower AND upper');
});

test('has a signature for every function that the fluent API has too', async (t) => {
  const session = new Session();
  const names = (await session.catalog.listFunctions()).map(({ name }) => name).filter((name) => name in functions);
  t.true(names.length > 400);
  t.deepEqual(
    names.filter((name) => described(name, session).length < 3),
    [],
  );
});

test('gives none for a function that hides a built-in one', (t) => {
  const session = new Session();
  session.udf.register('upper', udf(String));
  t.deepEqual(described('upper', session), ['Function: upper', 'Type: temporary']);
});
