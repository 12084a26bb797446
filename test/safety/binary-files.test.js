import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { Session } from 'flintframe';
import { faultsOf, fuzzSession, oneOf, sample } from './fuzz.js';

const ROWS = `SELECT id, int(id) i, id / 3 d, id % 2 = 0 b, 'v' || id % 3 s, binary(string(id)) y, date_add('2024-01-01', int(id)) t,
  decimal(id) n, array(id, NULL) a, map('k', id) m, struct(id, nullif(id, 1) z) r FROM range(5)`;

const written = (format, options) => () => new Session().sql(ROWS).write.format(format).toBytes(options);
const stored = (name) => () => new Uint8Array(readFileSync(new URL(`../formats/${name}`, import.meta.url)));

// Our Parquet pages have checksums, so damage gets to the decoders only in files that have none.
for (const [format, kind, bytesOf] of [
  ['parquet', 'ours', written('parquet', { compression: 'snappy' })],
  ['parquet', 'uncompressed', stored('released/none.parquet')],
  ['parquet', 'snappy', stored('released/snappy.parquet')],
  ['parquet', 'deltas and a page index', stored('files/encodings.parquet')],
  ['avro', 'uncompressed', written('avro', { compression: 'none' })],
  ['avro', 'snappy', written('avro', { compression: 'snappy' })],
  ['avro', 'deflate', written('avro', { compression: 'deflate' })],
  ['arrow', 'dictionaries', stored('files/growing-dictionary.arrows')],
  ['arrow', 'file', written('arrow', { ipc: 'file' })],
])
  test.serial(`damaged ${format} (${kind}) gives rows or a SparkError`, async (t) => {
    const whole = await bytesOf();
    const session = fuzzSession();
    t.true((await session.read[format](whole).count()) > 0);
    const byte = fc.oneof(fc.nat(255), oneOf([0, 1, 127, 128, 255]));
    const edits = fc.array(fc.tuple(fc.nat(whole.length - 1), byte), { minLength: 1, maxLength: 3 });
    const read = (changes) => {
      const frame = session.read[format](changes.reduce((bytes, [at, value]) => bytes.with(at, value), whole));
      return (kind.includes('index') ? frame.where("i > 500 AND w = 'a'") : frame).take(50);
    };
    t.deepEqual(await faultsOf(sample(edits, 200), read), []);
  });

test.serial('a Parquet page or an Avro block that unpacks too far is refused', async (t) => {
  const df = new Session({ conf: { 'flintframe.limit.valueSize': 2 ** 27 } }).sql(`SELECT space(${2 ** 26 + 1}) AS s`);
  for (const [format, compression] of [
    ['parquet', 'gzip'],
    ['avro', 'deflate'],
  ]) {
    const bytes = await df.write.format(format).toBytes({ compression });
    await t.throwsAsync(new Session().read[format](bytes).collect(), { message: /flintframe.limit.compressionRatio/ });
  }
});

test.serial('an Arrow buffer that unpacks too far is refused', async (t) => {
  const arrow = await import('@uwdata/flechette');
  // A Zstandard frame of 20,000 blocks, each of which repeats one byte 128 Ki times.
  const blocks = Array.from({ length: 20_000 }, (_, index) => [index === 19_999 ? 3 : 2, 0, 16, 0]);
  const frame = Uint8Array.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x38, ...blocks.flat()]);
  arrow.setCompressionCodec(arrow.CompressionType.ZSTD, { encode: () => frame });
  const bytes = arrow.tableToIPC(arrow.tableFromArrays({ x: new Float64Array(100_000) }), {
    codec: arrow.CompressionType.ZSTD,
  });
  await t.throwsAsync(new Session().read.arrow(bytes).collect(), { message: /flintframe.limit.compressionRatio/ });
});
