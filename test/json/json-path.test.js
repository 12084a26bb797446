import test from 'ava';
import { Session, sql } from 'flintframe';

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

const letters = JSON.stringify([...'abcdefg']);
const picked = async (path) => JSON.parse(await matches(letters, path)).join('');

test('indexes, slices and unions follow RFC 9535', async (t) => {
  const expected = {
    '$[-1]': 'g',
    '$[-7,-8,7]': 'a',
    '$[:0]': '',
    '$[::-1]': 'gfedcba',
    '$[5:1:-2]': 'fd',
    '$[1:5:2]': 'bd',
    '$[::0]': '',
    '$[-100:2]': 'ab',
    '$[100:4:-1]': 'gf',
    '$[-2::-9007199254740991]': 'f',
    '$[ 0 , 3 ]': 'ad',
    '$ [0:2, 5, 0]': 'abfa',
    '$[ 1 : 3 : ]': 'bc',
    "$['0']": '',
    '$.length': '',
    '$[0][0]': '',
  };
  for (const [path, text] of Object.entries(expected)) t.is(await picked(path), text, path);
});

test('a quoted name is only a name', async (t) => {
  const names = ['*', '..', 'a,b', 'a.b', '$', '^', '~', "it's", 'a]', '', ' x ', '1:2', '?(x)', '😀', 'a\n', '\\'];
  const json = JSON.stringify(Object.fromEntries(names.map((name, index) => [name, index])));
  for (const [index, name] of names.entries()) t.is(await matches(json, `$[${JSON.stringify(name)}]`), `[${index}]`);
  t.is(await matches(json, String.raw`$['it\'s', 'a,b', '\uD83D\ude00']`), '[7,2,13]');
  t.is(await matches('{"0": 1}', '$[0]'), '[]');
});

test('descent visits each value before what it holds, in the order of the text', async (t) => {
  const json = '{"o": {"j": 1, "k": 2}, "a": [5, 3, [{"j": 4}, {"k": 6}]], "7": {"j": null}}';
  t.is(await matches(json, '$..j'), '[1,4,null]');
  t.is(await matches(json, '$..[0]'), '[5,{"j":4}]');
  t.is(await matches(json, '$.a..[-1]'), '[[{"j":4},{"k":6}],{"k":6}]');
  t.is(await matches(json, '$.o..[*, *]'), '[1,2,1,2]');
  t.is(await matches('[[1], 2]', '$..*'), '[[1],2,1]');
  t.is(await matches('{"a": 1}', '$..a'), '[1]');
});

test('simple names need no quotes', async (t) => {
  const json = '{"first-name": "Al", "@id": 1, "tags": ["x"], "é": 2}';
  t.is(await matches(json, '$[first-name, @id, é]'), '["Al",1,2]');
  t.is(await matches(json, '$.tags.0'), '["x"]');
});

test('a malformed path is refused, whatever the JSON', async (t) => {
  const paths = String.raw`|a| $|$ |$a|$.|$..|$...a|$. a|$.a b|$[|$[]|$[0|$0]|$[0,]|$[,0]|$[0 1]|$[01]|$[-0]|$[+1]|$[1.5]|$[1a]|$[1:2:3:4]|$['a]|$['a'b]|$["\'"]|$['\ud83d']|$.a^|$.[0]|$[9007199254740992]`;
  for (const path of paths.split('|')) {
    t.is((await t.throwsAsync(matches('1', path), undefined, path)).condition, 'INVALID_JSON_PATH', path);
  }
});

test('a path that multiplies its matches meets the limit on a value', async (t) => {
  const session = new Session({ conf: { 'flintframe.limit.valueSize': 1000 } });
  const [json, path] = [`${'['.repeat(40)}${']'.repeat(40)}`, `$${'[0,0]'.repeat(39)}`];
  const error = await t.throwsAsync(session.sql`SELECT json_path(${json}, ${path})`.collect());
  t.is(error.condition, 'LIMIT_EXCEEDED');
});
