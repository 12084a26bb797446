// What release 0.1.0 wrote the files of this folder from. Neither these queries nor the files ever change.

/** Row 0 has extremes, row 1 NULLs inside, and row 2 is NULL. */
export const SIMPLE = {
  flag: ['true', 'false'],
  whole: ['2147483647', '-2147483648'],
  big: ['9223372036854775807L', '-9007199254740993L'],
  single: ['1.1F', "float('-Infinity')"],
  double: ["double('NaN')", '-0.1D'],
  cents: ['1234567.89', '-0.01'],
  money: ['1234567890123456.78', '-0.01'],
  wide: ['12345678901234567890.123456789012345678', '-0.000000000000000001'],
  text: ["'héron 🦩'", `'a,"b" <c> & d\\ne'`],
  day: ["DATE '0001-01-01'", "DATE '9999-12-31'"],
  instant: ["TIMESTAMP '9999-12-31 23:59:59.999999'", "TIMESTAMP '1969-12-31 23:59:59.999999'"],
  wall: ["TIMESTAMP_NTZ '2024-03-10 02:30:00.000001'", "TIMESTAMP_NTZ '1901-01-01 00:00:00'"],
};
const NARROW = { tiny: ['127Y', '-128Y'], small: ['32767S', '-32768S'] };
const INTERVALS = {
  months: ["INTERVAL '2-3' YEAR TO MONTH", "INTERVAL '-0-1' YEAR TO MONTH"],
  span: ["INTERVAL '1 02:03:04.000005' DAY TO SECOND", "INTERVAL '-0 00:00:01' DAY TO SECOND"],
};
const NESTED = {
  bytes: ["X'00FF10'", "X''"],
  lists: ['array(array(1, NULL), NULL, array())', 'array()'],
  lookup: ["map('a', array(1.5), 'b', NULL)", 'map()'],
  nested: [
    "named_struct('p', named_struct('x', 1L), 'q', array(named_struct('y', 'z')))",
    "named_struct('p', NULL, 'q', array(NULL))",
  ],
};
const VARIANT = { anything: [`parse_json('{"a": [1, 2.50, null]}')`, `parse_json('"text"')`] };
const COLUMNAR = {
  ...SIMPLE,
  ...NARROW,
  ...INTERVALS,
  ...NESTED,
  ...VARIANT,
  numbered: ['map(1, 2L)', 'map(3, NULL)'],
};
const ARROW_ONLY = { nothing: ['NULL', 'NULL'], calendar: ['make_interval(1, 2, 0, 3, 4)', 'make_interval(0, -1)'] };
const ELEMENTS = {
  list: ['array(1, 2)', 'array(3)'],
  lookup: ["map('a', 1.5)", "map('b', 2.5)"],
  nested: ["named_struct('x', 1L, 'y', 'z')", "named_struct('x', 2L, 'y', NULL)"],
};

function rowsOf(columns) {
  const cases = Object.entries(columns).map(
    ([name, [first, second]]) => `CASE id WHEN 0 THEN ${first} WHEN 1 THEN ${second} END AS ${name}`,
  );
  return `SELECT id, ${cases.join(', ')} FROM range(3)`;
}

/** Enough for dictionaries, runs and several pages or blocks. */
const REPEATING = `SELECT int(id div 500) AS run, 'k' || id % 7 AS few, nullif(id % 3 = 0, id % 5 = 0) AS flag,
  array_repeat(nullif(id % 5, 1), int(id % 4)) AS list FROM range(20000)`;

/** Each file's name, its query, and the options that it was written with. */
export const FILES = [
  ['types.csv', rowsOf({ ...SIMPLE, ...NARROW, ...INTERVALS })],
  ['types.csv.gz', rowsOf(SIMPLE)],
  ['types.json', rowsOf({ ...SIMPLE, ...NARROW, ...INTERVALS, ...NESTED, ...VARIANT })],
  ['types.json.zip', rowsOf(SIMPLE)],
  ['types.xml', rowsOf({ ...SIMPLE, ...NARROW, ...ELEMENTS }), { rowTag: 'row' }],
  ['snappy.parquet', rowsOf(COLUMNAR), { compression: 'snappy' }],
  ['gzip.parquet', rowsOf(COLUMNAR), { compression: 'gzip' }],
  ['none.parquet', rowsOf(COLUMNAR), { compression: 'none' }],
  ['empty.parquet', `${rowsOf(COLUMNAR)} WHERE id < 0`],
  ['repeating.parquet', REPEATING],
  ['snappy.avro', rowsOf({ ...SIMPLE, ...INTERVALS, ...NESTED }), { compression: 'snappy' }],
  ['deflate.avro', REPEATING, { compression: 'deflate' }],
  ['none.avro', rowsOf({ ...SIMPLE, ...INTERVALS, ...NESTED }), { compression: 'none' }],
  ['file.arrow', rowsOf({ ...COLUMNAR, ...ARROW_ONLY }), { ipc: 'file' }],
  ['stream.arrow', rowsOf({ ...COLUMNAR, ...ARROW_ONLY }), { ipc: 'stream' }],
  ['file.arrows', rowsOf(SIMPLE), { ipc: 'file' }],
  ['empty.arrow', `${rowsOf(COLUMNAR)} WHERE id < 0`],
];

/** Written with `partitionBy('key')` into the folder `partitioned`. */
export const PARTITIONED = `SELECT * FROM VALUES (1, 'plain'), (2, 'São Paulo'), (3, 'a/b=%C3%A9:'), (4, NULL) t(n, key)`;

/** The rows of `sketches.json`. The counts give each form of an HLL sketch: a list, a set and registers. */
export const SKETCHES = `SELECT size, hex(hll_sketch_agg(id, 8)) AS numbers, hex(hll_sketch_agg('v' || id, 10)) AS texts,
    hex(count_min_sketch(id, 0.5D, 0.9D, 7)) AS counts, hex(bitmap_construct_agg(id)) AS bitmap
  FROM VALUES (3), (60), (5000) sizes(size) JOIN range(5000) ON id < size GROUP BY size`;
