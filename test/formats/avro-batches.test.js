import test from 'ava';
import fc from 'fast-check';
import { importSource } from '../support/source.js';

const source = await importSource(
  'lib/formats/avro/binary.ts',
  'lib/formats/avro/encode-batch.ts',
  'lib/formats/avro/schema.ts',
  'lib/types/data-type.ts',
  'lib/values/exact.ts',
  'lib/vector/int64.ts',
  'lib/vector/text.ts',
  'lib/vector/vector.ts',
);
const { AvroInput, AvroOutput, BIGINT, STRING, StructType } = source;
const { asInt64, asUtf8, batchEncoderFor, boxed, exact, parseAvroSchema } = source;

const longs = fc.oneof(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), fc.integer().map(BigInt)).map(exact);

test("longs have the bytes that Avro's specification lists, and are read back", (t) => {
  const output = new AvroOutput();
  for (const value of [0, -1, 1, -2, 2, -64, 64]) output.long(value);
  t.deepEqual([...output.take()], [0, 1, 2, 3, 4, 0x7f, 0x80, 1]);
  fc.assert(
    fc.property(longs, (value) => (output.long(value), new AvroInput(output.take()).long() === value)),
    { seed: 1, numRuns: 2000 },
  );
});

test('text and longs go straight from their vectors, and give the bytes that values do', (t) => {
  const type = new StructType([
    { name: 'text', dataType: STRING },
    { name: 'long', dataType: BIGINT },
  ]);
  const fields = [
    { name: 'long', type: ['long', 'null'] },
    { name: 'absent', type: ['null', 'int'] },
    { name: 'text', type: ['null', 'string'] },
  ];
  const encode = batchEncoderFor(type, parseAvroSchema(JSON.stringify({ type: 'record', name: 'row', fields })));
  function encoded(columns, isDirect) {
    const output = new AvroOutput();
    if (isDirect) output.bytes = () => t.fail('a text was made a value');
    encode({ length: columns[0].values.length, columns }, output);
    return output.take();
  }
  const rows = fc.array(fc.tuple(fc.option(fc.string({ unit: 'grapheme' })), fc.option(longs)), { minLength: 1 });
  fc.assert(
    fc.property(rows, (own) => {
      const [texts, numbers] = [0, 1].map((column) => boxed(own.map((row) => row[column])));
      t.deepEqual(encoded([asUtf8(texts), asInt64(numbers)], true), encoded([texts, numbers]));
    }),
    { seed: 1, numRuns: 200 },
  );
});
