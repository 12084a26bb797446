import { invalidAvroSchema } from '../../errors/avro.js';
import { damagedData } from '../../errors/columnar.js';
import type { Task } from '../../task.js';
import { StructType } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import type { Stream } from '../../vector/stream.js';
import { type Batch, batchOfRows } from '../../vector/vector.js';
import { fromJulian, usesJulianDates } from '../binary/julian.js';
import { schemaOfFiles, usingRanges } from '../binary/stored-schemas.js';
import { mapVector } from '../binary/wide-numbers.js';
import { expansionCheck } from '../../storage/expansion.js';
import { encoders } from '../encoders.js';
import type { FileRequest, Format, FormatContext } from '../format.js';
import type { Source } from '../../storage/source.js';
import { AvroInput } from './binary.js';
import { type Header, blocksOf, readHeader } from './container.js';
import { decoderFor } from './decode.js';
import { expectedSchema, typeUnderOptions } from './options.js';
import { type AvroSchema, parseAvroSchema } from './schema.js';

const writtenSchema = ({ notes }: Header): AvroSchema => parseAvroSchema(notes.get('avro.schema') ?? '');

function rowType(schema: AvroSchema, { options }: FormatContext): StructType {
  const type = typeUnderOptions(schema, options);
  if (type.kind !== 'struct') throw invalidAvroSchema('of a file must be a record');
  return type;
}

function scanAvro(
  file: Source,
  schema: StructType,
  { batchSize, progress }: FileRequest,
  context: FormatContext,
): Stream {
  return usingRanges(file, function* (ranges) {
    const header = yield* readHeader(ranges);
    const decode = decoderFor(writtenSchema(header), schema, expectedSchema(context.options), {
      path: [],
      caseSensitive: context.settings.caseSensitive,
    });
    const types = schema.fields.map(({ dataType }) => dataType);
    const rebases = usesJulianDates(header.notes) ? types.map(fromJulian) : [];
    const batchOf = (rows: Value[][]): Batch => {
      const columns = batchOfRows(types, rows).columns.map((vector, index) => {
        const rebase = rebases.at(index);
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
  morselRows: 2 ** 15,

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

  encoder: (schema, context) => encoders().avroEncoder(schema, context),
};
