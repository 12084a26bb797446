import test from 'ava';
import dayjs from 'dayjs';
import { Decimal } from 'decimal.js';
import { CalendarInterval, DayTimeInterval, Session, SparkError, VariantValue, YearMonthInterval } from 'flintframe';
import { col, createDataFrame, fromColumns, lit, range, sql, types } from 'flintframe';
import { List, Map as ImmutableMap, Record } from 'immutable';

const typeOf = (values) =>
  createDataFrame(values.map((v) => ({ v })))
    .schemaSync()
    .fields[0].dataType.simpleString();
const through = (values, schema, options) =>
  createDataFrame(
    values.map((v) => ({ v })),
    schema,
  )
    .collectSync(options)
    .map(({ v }) => v);
const fails = (t, attempt, condition) => {
  const error = t.throws(attempt, { instanceOf: SparkError });
  t.is(error.condition, condition);
  return error;
};

const noon = new Date('2024-03-10T12:00:00.125Z');

for (const [type, values] of [
  ['bigint', [1, null, -(2 ** 31) - 1, 2 ** 53 - 1]],
  ['bigint', [7, 2n ** 63n - 1n]],
  ['double', [1, 2, 0.5, NaN, -Infinity]],
  ['double', [1, 1e21]],
  ['decimal(25,5)', [new Decimal('12345678901234567890.1'), new Decimal('-0.00001')]],
  ['string', ['', 'é😀', null, '']],
  ['boolean', [null, true, false]],
  ['timestamp', [noon, new Date(-1), new Date('9999-12-31')]],
  ['binary', [new Uint8Array([0, 255])]],
  ['array<array<double>>', [[[1], []], [[0.5, null]], []]],
  [
    'map<bigint,string>',
    [
      new Map([
        [2, 'b'],
        [1, null],
      ]),
      new Map(),
    ],
  ],
  ['struct<a:bigint,b:struct<c:string>>', [{ a: 1, b: { c: 'x' } }, null]],
  ['interval year to month', [new YearMonthInterval(-14)]],
  ['interval day to second', [new DayTimeInterval(2n ** 60n)]],
  ['interval', [new CalendarInterval(1, 2, 3)]],
  ['void', [null]],
]) {
  test(`${type} is inferred from ${values.length} values, which come back as they went in`, (t) => {
    t.is(typeOf(values), type);
    t.deepEqual(through(values), values);
  });
}

test('inference looks at every row', (t) => {
  const rows = Array.from({ length: 100_000 }, (_, n) => ({ n, text: `t${n}` }));
  rows.push({ late: true, n: 0.5 });
  const out = createDataFrame(rows).collectSync();
  t.deepEqual(out[70_000], { n: 70_000, text: 't70000', late: null });
  t.deepEqual(out.at(-1), { n: 0.5, text: null, late: true });
});

test('Immutable.js collections and Day.js dates go in', (t) => {
  const Point = Record({ x: 0, y: 0 });
  const Row = Record({ list: null, map: null, point: null, day: null });
  const row = Row({ list: List([1, 2]), map: ImmutableMap({ k: 'v' }), point: Point({ y: 2 }), day: dayjs(noon) });
  t.deepEqual(createDataFrame(List([row])).collectSync(), [
    { list: [1, 2], map: new Map([['k', 'v']]), point: { x: 0, y: 2 }, day: noon },
  ]);
});

test('a schema converts text, and options choose how values come out', (t) => {
  const exact = ['2024-03-10T12:00:00.000001Z'];
  t.deepEqual(through(exact, 'v TIMESTAMP', { dates: 'string' }), exact);
  t.deepEqual(through(['2024-02-29', noon], 'v DATE'), [new Date('2024-02-29'), new Date('2024-03-10')]);
  t.true(through([noon], 'v TIMESTAMP_NTZ', { dates: 'dayjs' })[0].isSame(dayjs(noon)));
  t.deepEqual(through([0.1, '2.345', 3n], 'v DECIMAL(5,2)').map(String), ['0.1', '2.35', '3']);
  t.deepEqual(through([[1]], 'v ARRAY<BIGINT>', { bigint: true }), [[1n]]);
  const oslo = new Session({ conf: { 'spark.sql.session.timeZone': 'Europe/Oslo' } });
  t.deepEqual(oslo.createDataFrame([['2024-01-01 01:00:00']], 'at TIMESTAMP').collectSync(), [
    { at: new Date('2024-01-01') },
  ]);
});

test('rows may be arrays or plain values, and a schema may be names or a type', (t) => {
  t.deepEqual(createDataFrame([[1, 'a']]).collectSync(), [{ _1: 1, _2: 'a' }]);
  t.deepEqual(createDataFrame([[1, 'a']], ['n', 's']).collectSync(), [{ n: 1, s: 'a' }]);
  t.deepEqual(createDataFrame([3], 'int').collectSync(), [{ value: 3 }]);
  const schema = types.StructType([types.StructField('n', types.ArrayType(types.ByteType()), false)]);
  t.deepEqual(createDataFrame([], schema).schemaSync(), schema);
});

test('typed arrays give their own types', async (t) => {
  const df = fromColumns({
    a: Int8Array.of(-1),
    b: Uint32Array.of(2 ** 32 - 1),
    c: Float32Array.of(0.5),
    d: BigInt64Array.of(2n ** 60n),
    e: ['x'],
  });
  t.deepEqual(
    (await df.dtypes()).map(([, type]) => type),
    ['tinyint', 'bigint', 'float', 'bigint', 'string'],
  );
  t.deepEqual(await df.toColumns(), { a: [-1], b: [2 ** 32 - 1], c: [0.5], d: [2n ** 60n], e: ['x'] });
  fails(t, () => fromColumns({ a: [1], b: [] }), 'AXIS_LENGTH_MISMATCH');
});

test('a variant keeps its digits', (t) => {
  const json = '{"n":12345678901234567890}';
  t.is(String(through([VariantValue.parseJson(json)])[0]), json);
  t.is(JSON.stringify(sql`SELECT parse_json('[1]') AS v`.collectSync()), '[{"v":[1]}]');
});

test('a value that does not fit names its column and its row', (t) => {
  t.regex(fails(t, () => through([1, 'two']), 'CANNOT_MERGE_TYPE').message, /`v`, at index 1/);
  t.regex(fails(t, () => through([1, 2, 128], 'v TINYINT'), 'FIELD_DATA_TYPE_UNACCEPTABLE').message, /`v`, at index 2/);
  fails(t, () => through([1.5], 'v INT'), 'FIELD_DATA_TYPE_UNACCEPTABLE');
  fails(t, () => through([new Date(NaN)]), 'FIELD_DATA_TYPE_UNACCEPTABLE');
  fails(t, () => through([0.5, 2n ** 60n + 1n]), 'CANNOT_MERGE_TYPE');
  fails(t, () => through([1, null], 'v INT NOT NULL'), 'FIELD_NOT_NULLABLE');
  fails(t, () => through([() => 1]), 'UNSUPPORTED_DATA_TYPE');
  fails(t, () => through([col('a')]), 'UNSUPPORTED_DATA_TYPE');
  fails(t, () => createDataFrame([]), 'CANNOT_INFER_EMPTY_SCHEMA');
});

test('circular values are refused', (t) => {
  const loop = { items: [] };
  loop.items.push(loop);
  fails(t, () => createDataFrame([loop]), 'CIRCULAR_VALUE');
  fails(t, () => lit(loop), 'CIRCULAR_VALUE');
});

test('any name is a plain property', (t) => {
  const text = '[{"__proto__":{"__proto__":1},"constructor":"c","a\\"\\n${b}":2}]';
  const rows = createDataFrame(JSON.parse(text)).collectSync();
  t.is(JSON.stringify(rows), text);
  t.is(Object.getPrototypeOf(rows[0]), Object.prototype);
  t.deepEqual(createDataFrame([{}], 'toString STRING').collectSync(), [{ toString: null }]);
});

test('large results are plain objects too, whatever their names', (t) => {
  for (const names of [
    ['__proto__', 'b'],
    ['toString', '"]; throw 1; //'],
  ]) {
    const rows = range(2000).select('id', 'id').toDF(names).collectSync();
    t.deepEqual(
      Object.entries(rows[1999]),
      names.map((name) => [name, 1999]),
    );
    t.is(Object.getPrototypeOf(rows[0]), Object.prototype);
  }
});

test('neither inputs nor results are shared', (t) => {
  const make = () => ({ list: [1], bytes: new Uint8Array([1]), at: new Date(0), point: { x: 1 } });
  const spoil = (row) => [row.list.push(2), row.bytes.fill(9), row.at.setTime(5), (row.point.x = 9)];
  const [input, numbers] = [make(), Int32Array.of(1)];
  const df = createDataFrame([input])
    .crossJoin(fromColumns({ n: numbers }))
    .cache();
  t.deepEqual(input, make());
  spoil(input);
  numbers[0] = 2;
  spoil(df.collectSync()[0]);
  t.deepEqual(df.collectSync(), [{ ...make(), n: 1 }]);
});

test('two columns of one name fail with advice', (t) => {
  t.regex(fails(t, () => range(1).select('id', 'id').collectSync(), 'COLUMN_ALREADY_EXISTS').message, /alias/);
});
