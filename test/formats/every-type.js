/** Columns of every type, by the formats that hold them. Row 0 has extremes, row 1 NULLs inside, and row 2 is NULL. */
const COLUMNS = {
  flag: ['true', 'false'],
  whole: ['2147483647', '-2147483648'],
  big: ['9223372036854775807L', '-9007199254740993L'],
  single: ['1.1F', "float('-Infinity')"],
  double: ["double('NaN')", '-0.1D'],
  cents: ['1234567.89', '-0.01'],
  money: ['1234567890123456.78', '-0.01'],
  wide: ['12345678901234567890.123456789012345678', '-0.000000000000000001'],
  text: ["'héron 🦩'", "''"],
  bytes: ["X'00FF10'", "X''"],
  day: ["DATE '0001-01-01'", "DATE '9999-12-31'"],
  instant: ["TIMESTAMP '9999-12-31 23:59:59.999999'", "TIMESTAMP '1969-12-31 23:59:59.999999'"],
  wall: ["TIMESTAMP_NTZ '2024-03-10 02:30:00.000001'", "TIMESTAMP_NTZ '1901-01-01 00:00:00'"],
  months: ["INTERVAL '2-3' YEAR TO MONTH", "INTERVAL '-0-1' YEAR TO MONTH"],
  span: ["INTERVAL '1 02:03:04.000005' DAY TO SECOND", "INTERVAL '-0 00:00:01' DAY TO SECOND"],
  lists: ['array(array(1, NULL), NULL, array())', 'array()'],
  lookup: ["map('a', array(1.5), 'b', NULL)", 'map()'],
  nested: [
    "named_struct('p', named_struct('x', 1L), 'q', array(named_struct('y', 'z')))",
    "named_struct('p', NULL, 'q', array(NULL))",
  ],
};
const NOT_IN_AVRO = {
  tiny: ['127Y', '-128Y'],
  small: ['32767S', '-32768S'],
  numbered: ['map(1, 2L)', 'map(3, NULL)'],
  anything: [`parse_json('{"a": [1, 2.50, null]}')`, `parse_json('"text"')`],
};

export function everyType(format) {
  const columns = Object.entries({ ...COLUMNS, ...(format === 'avro' ? {} : NOT_IN_AVRO) });
  const cases = columns.map(
    ([name, [first, second]]) => `CASE id WHEN 0 THEN ${first} WHEN 1 THEN ${second} END AS ${name}`,
  );
  return `SELECT id, ${cases.join(', ')} FROM range(3)`;
}
