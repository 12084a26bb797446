// Small files that other programs wrote. Each test says which, and from what values.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { read, sql } from 'flintframe';
import { asText } from '../support/cases.js';

const file = (name) => fileURLToPath(new URL(`files/${name}`, import.meta.url));

test("pyarrow's Zstandard stream is read, though its buffers unpack to unaligned places", async (t) => {
  t.deepEqual(await read.arrow(file('zstandard.arrows')).collect(), [
    { n: 1, x: 0.5 },
    { n: 2, x: null },
    { n: 3, x: 2.5 },
  ]);
});

for (const name of ['time-units.parquet', 'int96.parquet']) {
  test(`pyarrow's nanoseconds and milliseconds in ${name} become microseconds`, async (t) => {
    const micros = read.parquet(file(name)).selectExpr('unix_micros(nanos) AS nanos', 'unix_micros(millis) AS millis');
    t.deepEqual(await micros.collect(), [
      { nanos: 1_700_000_000_123_456, millis: 1_700_000_000_123_000 },
      { nanos: null, millis: null },
      { nanos: -1, millis: -1000 },
    ]);
  });
}

test('nested dates that Spark wrote to Avro in the rebase mode LEGACY keep their day', async (t) => {
  const written = sql(
    "SELECT array(DATE'1000-01-01') a, map('k', named_struct('t', TIMESTAMP'1000-01-01 12:00:00')) m",
  );
  t.deepEqual(await asText(read.avro(file('julian.avro'))), await asText(written));
});

const rowsOf = async (frame) => (await asText(frame)).rows.map((row) => row.map(String).join('|'));

for (const [writer, name, rows] of [
  ['Polars, with no stream inside', 'polars_default.arrow', ['1|Ada', '2|null', '3|a name of more than twelve bytes']],
  ['arrow-rs, which pads the magic', 'arrow_rs.arrow', ['1|a', '2|null']],
  [
    'pyarrow, adding to a dictionary and replacing it',
    'growing-dictionary.arrows',
    ['a', 'b', 'null', 'c', 'a', 'z', 'null'],
  ],
  ['DuckDB, with unsigned deltas', 'duckdb_v2_uint.parquet', ['3232235777', '3232235778', '3232235779', '3232235780']],
  ['DuckDB, with a number shredded', 'variant_partial.parquet', ['0|{"a":1,"b":"x"}', '1|{"a":2,"b":"y"}']],
  [
    'DuckDB, with text shredded',
    'variant_partial2.parquet',
    ['0|{"kind":"click","page":"home"}', '1|{"kind":"view","ms":12}'],
  ],
  ["pyarrow, which kept Spark's note of other columns", 'stale_add.parquet', ['1|Ada|9.5|19.0', '2|Bo|3.0|6.0']],
  ['pandas, with a column of only None in one file', 'daily_notes', ['1|null', '2|late']],
  ['pandas, with only empty lists in one file', 'daily_tags', ['1|[]', '2|[a]']],
  ['pandas, which escapes UTF-8 in folders', 'by_city', ['2|Oslo', '3|São Paulo', '1|Zürich']],
])
  test(`${name} from ${writer}`, async (t) => t.deepEqual(await rowsOf(read.load(file(name))), rows));

test("pyarrow's delta encodings and split streams are read", async (t) => {
  const written = sql(`SELECT if(id % 7 = 0, NULL, id * id), 'key' || id div 3, string(id), id / 4, id % 3 = 0,
    array_repeat(id, int(id % 3)), if(id % 2 = 0, 'a', 'b') FROM range(40)`);
  t.deepEqual(await rowsOf(read.parquet(file('encodings.parquet'))), await rowsOf(written));
});

test('one of two columns of the same name does not stand for both', async (t) => {
  const twins = { message: /COLUMN_ALREADY_EXISTS/ };
  await t.throwsAsync(async () => read.parquet(file('same_name.parquet')).collect(), twins);
});

for (const [name, column, type, rows] of [
  ['uuid.parquet', 'u', 'BINARY', ['550E8400E29B41D4A716446655440000']],
  ['time-of-day.parquet', 'time', 'BIGINT', ['3723000000', 'null']],
  ['foreign.arrows', 'time', 'BIGINT', ['3723000000', 'null']],
]) {
  test(`the foreign column of ${name} blocks no other, and a schema reads it as its error says`, async (t) => {
    const stored = read.load(file(name));
    t.deepEqual((await stored.select('id').collect())[0], { id: 1 });
    await t.throwsAsync(stored.select(column).collect(), { message: new RegExp(`the type "?${type}"? in a schema`) });
    t.deepEqual(await rowsOf(read.schema(`${column} ${type}`).load(file(name))), rows);
  });
}

test("Arrow's nanoseconds are never dropped, and a timestamp's can be had as its error says", async (t) => {
  await t.throwsAsync(read.arrow(file('foreign.arrows')).select('span').collect(), { message: /NANOSECONDS_LOST/ });
  await t.throwsAsync(read.arrow(file('nanos.feather')).collect(), { message: /NANOSECONDS_LOST.*BIGINT/ });
  t.deepEqual(await rowsOf(read.schema('t BIGINT').arrow(file('nanos.feather'))), ['1700000000123456789', 'null']);
});

test('big-endian Arrow data is refused', async (t) => {
  // A schema leaves out its default byte order. This points that field at two bytes that are not zero.
  const bytes = readFileSync(file('foreign.arrows'));
  const fieldsOf = (table) => table - bytes.readInt32LE(table) + 4;
  const message = 8 + bytes.readInt32LE(8);
  const pointer = message + bytes.readInt16LE(fieldsOf(message) + 4);
  const slots = fieldsOf(pointer + bytes.readInt32LE(pointer));
  bytes.writeInt16LE(bytes.readInt16LE(slots + 2), slots);
  await t.throwsAsync(async () => read.arrow(bytes).collect(), { message: /Big-endian/ });
});

test("an Avro file's symbol that the reader's enum lacks takes the default that the error asks for", async (t) => {
  const under = (more) => {
    const type = { type: 'enum', name: 'E', symbols: ['A', 'U'], ...more };
    const avroSchema = JSON.stringify({ type: 'record', name: 'r', fields: [{ name: 'e', type }] });
    return read.avro(file('enum_default.avro'), { avroSchema });
  };
  await t.throwsAsync(under({}).collect(), { message: /give the enum a default/ });
  t.deepEqual(await rowsOf(under({ default: 'U' })), ['A', 'U']);
});
