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
 * The value that Avro `bytes` hold under `schema`, which is JSON text. Among the `options`, `avroSchema` is a later
 * version of the schema to read them as, and the `mode` PERMISSIVE gives NULLs for bytes that do not follow it.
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
 * `value` as Avro bytes, under `schema` or else under the one that its type implies.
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
 * The type, in DDL, that {@link from_avro} gives for `schema` and `options`.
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
