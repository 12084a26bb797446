import { nullOnError } from '../../lib/errors/spark-error.js';
import { AvroInput, AvroOutput } from '../../lib/formats/avro/binary.js';
import { decoderFor } from '../../lib/formats/avro/decode.js';
import { encoderFor } from '../../lib/formats/avro/encode.js';
import { expectedSchema, typeUnderOptions } from '../../lib/formats/avro/options.js';
import { type AvroSchema, parseAvroSchema } from '../../lib/formats/avro/schema.js';
import { avroJsonOf } from '../../lib/formats/avro/spark-types.js';
import { FormatOptions } from '../../lib/formats/options.js';
import { nullableType } from '../../lib/formats/schemas.js';
import { ddlText } from '../../lib/types/type-text.js';
import { OPTIONS } from '../define/common-parameters.js';
import {
  ANY,
  BINARY,
  type Call,
  type DataType,
  STRING,
  VOID,
  type Value,
  computed,
  constant,
  exactly,
  literal,
  optional,
  orNull,
  scalar,
  withDefault,
} from '../define/index.js';

const SCHEMA_TEXT = constant(literal(exactly(STRING)));

const optionsOf = (call: Call, index: number): FormatOptions =>
  FormatOptions.ofArgument(call.types[index], call.constant(index));
const isPermissive = (options: FormatOptions): boolean =>
  options.choice('mode', ['FAILFAST', 'PERMISSIVE']) === 'PERMISSIVE';
const schemaAt = (call: Call, index: number): AvroSchema =>
  parseAvroSchema((call.constant(index) as string | null) ?? '');

/** The type that a schema is read as, where the options follow it among the arguments. */
function typeAt(call: Call, index: number): DataType {
  const options = optionsOf(call, index + 1);
  const type = typeUnderOptions(expectedSchema(options) ?? schemaAt(call, index), options);
  return isPermissive(options) ? nullableType(type) : type;
}

/**
 * Decodes a value from Avro's binary encoding.
 * @param bytes One encoded value, with no file header.
 * @param schema The Avro schema that it was written under, as JSON text.
 * @param [options] `avroSchema` is a later version of the schema to read it as. The `mode` PERMISSIVE gives NULLs for
 *   bytes that do not follow the schema.
 * @returns The type that `schema` stands for.
 * @example fromColumns({ data: ['046869'] }).select(F.from_avro(F.unhex('data'), '"string"')) // hi
 * @example sql`SELECT from_avro(X'046869', '"string"', map())` // hi
 */
export const from_avro = scalar({
  args: [exactly(BINARY), SCHEMA_TEXT, optional(OPTIONS)],
  returns: computed((call) => typeAt(call, 1)),
  nullable: true,
  display: (args, { fluent }) => `from_avro(${fluent ? args[0] : args.join(', ')})`,
  prepare(call, type) {
    const options = optionsOf(call, 2);
    const decoder = decoderFor(schemaAt(call, 1), type, expectedSchema(options));
    const decode = (bytes: Uint8Array): Value => decoder(new AvroInput(bytes));
    if (!isPermissive(options)) return decode;
    const attempt = nullOnError(decode);
    return (bytes: Uint8Array) => attempt(bytes) ?? (type.kind === 'struct' ? type.fields.map(() => null) : null);
  },
});

/**
 * Encodes a value in Avro's binary encoding.
 * @param value The value to encode.
 * @param [schema] An Avro schema, as JSON text: by default the one that the value's type implies.
 * @example fromColumns({ tag: ['hi'] }).select(F.to_avro('tag', '"string"')) // 046869
 * @example sql`SELECT to_avro(named_struct('id', 3, 'tag', 'hi'))` // 06046869
 */
export const to_avro = scalar({
  args: [ANY, withDefault(orNull(SCHEMA_TEXT), null, VOID)],
  returns: BINARY,
  nullable: ({ args }) => args[0].nullable,
  prepare(call) {
    const [{ type, nullable }] = call.args;
    if (type.kind === 'void') return () => null;
    const text = (call.constant(1) as string | null) || JSON.stringify(avroJsonOf(type, nullable, ['topLevelRecord']));
    const encode = encoderFor(type, parseAvroSchema(text));
    const output = new AvroOutput();
    return (value: Value) => {
      // A value that failed may have left some of its bytes.
      output.length = 0;
      encode(value, output);
      return output.take();
    };
  },
});

/**
 * The type, in DDL, that {@link from_avro} gives for a schema.
 * @param schema An Avro schema, as JSON text.
 * @param [options] The options of {@link from_avro}.
 * @example range(1).select(F.schema_of_avro(lit('["null", "double"]'), F.create_map())) // DOUBLE
 * @example sql`SELECT schema_of_avro('{"type": "array", "items": "long"}', map())` // ARRAY<BIGINT>
 */
export const schema_of_avro = scalar({
  args: [SCHEMA_TEXT, optional(OPTIONS)],
  returns: STRING,
  prepare(call) {
    const text = ddlText(typeAt(call, 0));
    return () => text;
  },
});
