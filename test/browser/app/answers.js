// A little of everything that differs by platform or loads a library.
import { createDataFrame, functions as F, read, sql } from 'flintframe';

const EXPRESSIONS = [
  "sha2('flint', 256)",
  "string(aes_decrypt(aes_encrypt('flint', '0123456789abcdef'), '0123456789abcdef'))",
  "get_json_object('{\"a\":[1,2]}', '$.a[1]')",
  "xpath_string('<a><b>flint</b></a>', 'a/b')",
  "string(from_utc_timestamp(TIMESTAMP '2024-07-01 12:00:00', 'Europe/Oslo'))",
  'string(1.10 * 3)',
];
const FILES = [
  ['csv', { compression: 'gzip' }],
  ['json'],
  ['xml', { rowTag: 'pet' }],
  ['parquet'],
  ['parquet', { compression: 'gzip' }],
  ['arrow'],
  ['avro'],
];

function mayGenerateCode() {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
}

export async function answers() {
  const pets = createDataFrame([
    { kind: 'dog', age: 3 },
    { kind: 'cat', age: 5 },
    { kind: 'dog', age: 8 },
  ]);
  const values = [await sql(`SELECT ${EXPRESSIONS.join()}`).collect()];
  for (const [format, options = {}] of FILES) {
    const file = new Blob([await pets.write.format(format).toBytes(options)]);
    const frame = read.format(format).load(file, { rowTag: options.rowTag });
    values.push(await frame.groupBy('kind').agg(F.sum('age')).orderBy('kind').collect());
  }
  return { values, mayGenerateCode: mayGenerateCode() };
}
