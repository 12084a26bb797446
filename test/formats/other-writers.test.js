// Small files that other programs wrote. Each test says which, and from what values.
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
