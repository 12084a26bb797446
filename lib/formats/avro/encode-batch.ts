// Writes a batch's rows as Avro records. Text and longs go straight from their vectors, and the rest by way of values.
import { viewOf } from '../../bytes.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { asUtf8 } from '../../vector/text.js';
import { type Batch, type Vector, readerOf, rowsOf } from '../../vector/vector.js';
import type { AvroOutput } from './binary.js';
import { type Encoder, encoderFor, fieldEncoders } from './encode.js';
import { type AvroSchema, branchesOf } from './schema.js';
import { countsMillis } from './spark-types.js';

type RowWriter = (row: number) => void;

/** For rows that are not NULL. */
function directWriter(vector: Vector, type: DataType, schema: AvroSchema, output: AvroOutput): RowWriter | undefined {
  if (schema.kind === 'string' && (vector.layout === 'utf8' || vector.layout === 'dictionary')) {
    const { bytes, values: starts, ends } = asUtf8(vector);
    const view = viewOf(bytes);
    return (row) => output.span(view, starts[row], ends[row]);
  }
  if (schema.kind !== 'long' || vector.layout !== 'int64' || countsMillis(schema, type)) return undefined;
  const { values: lows, highs } = vector;
  return (row) => output.words(lows[row], highs[row]);
}

function columnWriter(
  vector: Vector,
  type: DataType,
  { schema, encode }: { schema: AvroSchema; encode: Encoder },
  output: AvroOutput,
): RowWriter {
  const members = schema.kind === 'union' ? branchesOf(schema) : [schema];
  const write = members.length === 1 ? directWriter(vector, type, members[0], output) : undefined;
  if (!write) {
    const read = readerOf(vector);
    return (row) => encode(read(row), output);
  }
  const branch = schema.kind === 'union' ? schema.branches.indexOf(members[0]) : -1;
  const { nulls } = vector;
  return (row) => {
    if (nulls?.[row] === 1) return encode(null, output);
    if (branch >= 0) output.words(branch, 0);
    write(row);
  };
}

export function batchEncoderFor(type: StructType, schema: AvroSchema): (batch: Batch, output: AvroOutput) => void {
  if (schema.kind !== 'record') {
    const encode = encoderFor(type, schema);
    return (batch, output) => rowsOf(batch).forEach((row) => encode(row, output));
  }
  const fields = fieldEncoders(type, schema);
  return ({ length, columns }, output) => {
    const writers = fields.map(({ source, ...field }): RowWriter => {
      if (source < 0) return () => field.encode(null, output);
      return columnWriter(columns[source], type.fields[source].dataType, field, output);
    });
    for (let row = 0; row < length; row++) for (const write of writers) write(row);
  };
}
