import test from 'ava';
import { Decimal as HostDecimal } from 'decimal.js';
import { Decimal, SparkError, createDataFrame, sql } from 'flintframe';

const valueOf = (expression, options) => sql(`SELECT ${expression} AS v`).collectSync(options)[0].v;

test('json: true gives what JSON.stringify keeps whole', (t) => {
  for (const [expression, expected] of [
    ['9007199254740991L', 9007199254740991],
    ['-9007199254740993L', '-9007199254740993'],
    ['CAST(1.5 AS DECIMAL(9, 2))', '1.50'],
    ['0.00000001', '0.00000001'],
    ["array(double('NaN'), float('-Infinity'), 2D, NULL)", ['NaN', '-Infinity', 2, null]],
    ["X'00FF'", 'AP8='],
    ["DATE '2024-02-29'", '2024-02-29'],
    ["TIMESTAMP '2024-03-10 09:58:00.000001'", '2024-03-10T09:58:00.000001Z'],
    ["INTERVAL '1-2' YEAR TO MONTH", "INTERVAL '1-2' YEAR TO MONTH"],
    ["map('__proto__', map(1, 2.5))", { ['__proto__']: { 1: '2.5' } }],
    ["map(array(1, 2), named_struct('big', 9007199254740993L))", { '[1,2]': { big: '9007199254740993' } }],
    [
      `parse_json('{"a": [1.25, 9007199254740993, 0.12345678901234567891, null]}')`,
      { a: [1.25, '9007199254740993', '0.12345678901234567891', null] },
    ],
  ]) {
    const value = valueOf(expression, { json: true });
    t.deepEqual(value, expected, expression);
    t.deepEqual(JSON.parse(JSON.stringify(value)), expected, expression);
  }
});

test('the other options apply beside json', (t) => {
  t.deepEqual(valueOf('struct(1L AS id, 1.5 AS price)', { json: true, bigint: true, decimals: 'number' }), {
    id: '1',
    price: 1.5,
  });
  const keys = 'map(1.00000000000000000001, 1, 1.00000000000000000002, 2)';
  t.is(Object.keys(valueOf(keys, { json: true, decimals: 'number' })).length, 2);
});

test('decimals come as numbers or as text', (t) => {
  t.deepEqual(valueOf('array(19.90, -0.07)', { decimals: 'number' }), [19.9, -0.07]);
  t.deepEqual(valueOf('array(19.90, -0.07)', { decimals: 'string' }), ['19.90', '-0.07']);
  t.throws(() => valueOf('1', { decimals: 'float' }), { instanceOf: SparkError });
});

test.serial("a program's Decimal.set changes no result", (t) => {
  t.deepEqual(valueOf('12345.678'), new Decimal('12345.678'));
  t.teardown(() => HostDecimal.set({ defaults: true }));
  HostDecimal.set({ precision: 2, toExpPos: 1, maxE: 3 });
  const value = valueOf('12345.678');
  t.true(value instanceof HostDecimal);
  t.deepEqual([String(value), String(value.plus(1))], ['12345.678', '12346.678']);
});

test('under a schema, BIGINT takes its digits as text', (t) => {
  const ids = (...texts) => createDataFrame([...texts.map((id) => [id]), [3]], 'id BIGINT').collectSync();
  t.deepEqual(ids('-9223372036854775808', '42'), [{ id: -(2n ** 63n) }, { id: 42 }, { id: 3 }]);
  for (const text of ['9223372036854775808', '1.5', '', ' 1', '0x10', '1e3'])
    t.is(t.throws(() => ids(text)).condition, 'FIELD_DATA_TYPE_UNACCEPTABLE', text);
});

test('under a schema, VARIANT takes JS data', (t) => {
  const frame = (v) => createDataFrame([{ v }], 'v VARIANT');
  const text = (v) => frame(v).selectExpr('to_json(v) AS text').collectSync()[0].text;
  const data = { b: [1, 2.5, 'x', null, true], a: new Map([['n', 2n ** 70n]]), gone: undefined };
  t.is(text(data), '{"a":{"n":1180591620717411303424},"b":[1,2.5,"x",null,true]}');
  t.is(text('{"a":1}'), JSON.stringify('{"a":1}'));
  const loop = [];
  loop.push(loop);
  t.is(t.throws(() => frame(loop)).condition, 'CIRCULAR_VALUE');
  t.is(t.throws(() => frame(new Map([[1, 2]]))).condition, 'INVALID_ARGUMENT');
});
