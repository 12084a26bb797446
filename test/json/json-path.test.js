import test from 'ava';
import { sql } from 'flintframe';

const shop = '{"items": [{"id": 9007199254740993, "price": 2.50}, {"id": 2, "2": "b", "1": "a"}], "__proto__": 1}';
const matches = async (json, path) => (await sql`SELECT json_path(${json}, ${path}) AS found`.first()).found;

test('matches keep their digits and the order of their keys', async (t) => {
  t.is(await matches(shop, '$..id'), '[9007199254740993,2]');
  t.is(await matches(shop, '$.items[0].price'), '[2.50]');
  t.is(await matches(shop, '$.items[-1:]'), '[{"id":2,"2":"b","1":"a"}]');
  t.is(await matches(shop, '$.__proto__'), '[1]');
});

test('no match is an empty array, and malformed JSON is NULL', async (t) => {
  t.is(await matches(shop, '$.constructor'), '[]');
  t.is(await matches('{"items"', '$.items'), null);
});

test('a filter is refused', async (t) => {
  const error = await t.throwsAsync(matches(shop, '$.items[?(@.id > 1)]'));
  t.is(error.condition, 'INVALID_JSON_PATH');
});
