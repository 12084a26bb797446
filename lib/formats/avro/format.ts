import { invalidAvroSchema } from '../../errors/avro.js';
import { damagedData } from '../../errors/columnar.js';
import type { Task } from '../../task.js';
import { StructType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import type { Stream } from '../../vector/stream.js';
import type { ScanRequest } from '../../vector/table.js';
import { type Batch, batchOfRows, rowsOf } from '../../vector/vector.js';
import { expansionCheck } from '../expansion.js';
import type { Format, FormatContext } from '../format.js';
import { fromJulianDays, fromJulianMicros, usesJulianDates } from '../julian.js';
import type { Source } from '../sources/source.js';
import { schemaOfFiles, usingRanges } from '../stored-schemas.js';
import { mapVector } from '../wide-numbers.js';
import { AvroInput, AvroOutput } from './binary.js';
import { compressorFor } from './codecs.js';
import { ContainerWriter, type Header, blocksOf, readHeader } from './container.js';
import { decoderFor } from './decode.js';
import { encoderFor } from './encode.js';
import { expectedSchema, typeUnderOptions } from './options.js';
import { type AvroSchema, parseAvroSchema } from './schema.js';
import { avroJsonOf } from './spark-types.js';

const writtenSchema = ({ notes }: Header): AvroSchema => parseAvroSchema(notes.get('avro.schema') ?? '');

function rowType(schema: AvroSchema, { options }: FormatContext): StructType {
  const type = typeUnderOptions(schema, options);
  if (type.kind !== 'struct') throw invalidAvroSchema('of a file must be a record');
  return type;
}

function scanAvro(
  file: Source,
  schema: StructType,
  { batchSize, progress }: Omit<ScanRequest, 'mayMatch'>,
  context: FormatContext,
): Stream {
  return usingRanges(file, function* (ranges) {
    const header = yield* readHeader(ranges);
    const decode = decoderFor(writtenSchema(header), schema, expectedSchema(context.options));
    const types = schema.fields.map(({ dataType }) => dataType);
    const batchOf = (rows: Value[][]): Batch => {
      const columns = batchOfRows(types, rows).columns.map((vector, index) => {
        const rebase =
          usesJulianDates(header.notes) &&
          { date: fromJulianDays, timestamp: fromJulianMicros }[types[index].kind as string];
        return rebase ? mapVector(vector, types[index], rebase) : vector;
      });
      return { length: rows.length, columns };
    };
    const rows: Value[][] = [];
    for (const block of blocksOf(ranges, header, expansionCheck(file.name, context.settings))) {
      if (!block || !('count' in block)) {
        yield block;
        continue;
      }
      progress.bytes += block.storedSize;
      const input = new AvroInput(block.bytes);
      for (let left = block.count; left > 0; left--) {
        if (rows.push((decode(input) as Value[] | null) ?? types.map(() => null)) >= batchSize)
          yield batchOf(rows.splice(0));
      }
      if (input.remaining > 0) throw damagedData('Avro', 'a block has more bytes than its records');
    }
    if (rows.length > 0) yield batchOf(rows);
  });
}

export const avroFormat: Format = {
  extensions: ['.avro'],
  compressesItself: true,

  *open(files, context) {
    const expected = expectedSchema(context.options);
    const schemaOfFile = (file: Source): Task<StructType> =>
      usingRanges(file, function* (ranges) {
        return rowType(expected ?? writtenSchema(yield* readHeader(ranges)), context);
      });
    const schema = context.schema ?? (yield* schemaOfFiles(files, context, schemaOfFile));
    return {
      schema,
      scan: (file, request) =>
        scanAvro(file, new StructType(request.columns.map((index) => schema.fields[index])), request, context),
    };
  },

  encoder(schema, { options }) {
    const path = [
      ...(options.text('recordNamespace')?.split('.') ?? []),
      options.text('recordName') ?? 'topLevelRecord',
    ];
    const text = options.text('avroSchema') ?? JSON.stringify(avroJsonOf(schema, false, path));
    const encode = encoderFor(schema, parseAvroSchema(text));
    const chosen = options.choice('compression', ['snappy', 'deflate', 'uncompressed', 'none']) ?? 'snappy';
    const codec = chosen === 'snappy' || chosen === 'deflate' ? chosen : 'null';
    const compress = compressorFor(codec);
    return () => {
      const [container, records] = [new ContainerWriter(), new AvroOutput()];
      return {
        start: () => container.header(text, codec),
        write(batch) {
          for (const row of rowsOf(batch)) encode(row, records);
          return container.block(batch.length, compress(records.take()));
        },
      };
    };
  },
};
