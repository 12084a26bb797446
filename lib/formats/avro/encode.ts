// Writes values as Avro's bytes under a schema.
import { avroTypeMismatch, unfitForAvro } from '../../errors/avro.js';
import { quoteName, quoteValue } from '../../errors/text.js';
import { type DataType, type StructType, VOID } from '../../types/data-type.js';
import { floorDivide } from '../../values/exact.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { Exact, MapValue, Value } from '../../values/value.js';
import { bytesOfInteger } from '../../values/number/twos-complement.js';
import type { AvroOutput } from './binary.js';
import { type AvroRecord, type AvroSchema, type AvroUnion, allowsNull, branchesOf } from './schema.js';
import { countsMillis, leafType } from './spark-types.js';

export type Encoder = (value: Value, output: AvroOutput) => void;
type Path = readonly string[];

/** The kinds of type that each kind of schema takes. */
const TAKES: Partial<Record<AvroSchema['kind'], readonly DataType['kind'][]>> = {
  null: ['void'],
  boolean: ['boolean'],
  int: ['tinyint', 'smallint', 'int', 'date', 'yearMonthInterval'],
  long: ['bigint', 'timestamp', 'timestamp_ntz', 'dayTimeInterval'],
  float: ['float'],
  double: ['double'],
  string: ['string'],
  enum: ['string'],
  bytes: ['binary', 'decimal'],
  fixed: ['binary', 'decimal'],
  array: ['array'],
  map: ['map'],
  record: ['struct'],
};

export function encoderFor(type: DataType, schema: AvroSchema, path: Path = []): Encoder {
  if (schema.kind === 'union') return unionEncoder(type, schema, path);
  if (schema.kind === 'null' && type.kind === 'void') return () => undefined;
  const encode = type.kind === 'void' ? undefined : (presentEncoder(type, schema, path) as Encoder);
  return (value, output) => {
    if (value === null || !encode) throw unfitForAvro(path, 'it is NULL, which its schema does not allow');
    encode(value, output);
  };
}

function writeList<Item>(items: readonly Item[], output: AvroOutput, write: (item: Item, index: number) => void): void {
  if (items.length > 0) output.long(items.length);
  items.forEach(write);
  output.long(0);
}

function presentEncoder(type: DataType, schema: AvroSchema, path: Path): (value: never, output: AvroOutput) => void {
  const mustAgree = type.kind === 'decimal' || (type.kind.startsWith('timestamp') && schema.properties.logicalType);
  const fits =
    TAKES[schema.kind]?.includes(type.kind) && (!mustAgree || leafType(schema).simpleString() === type.simpleString());
  if (!fits || (type.kind === 'map' && type.keyType.kind !== 'string')) throw avroTypeMismatch(path, schema.kind, type);
  if (schema.kind === 'record' && type.kind === 'struct') return recordEncoder(type, schema, path);
  if (schema.kind === 'array' && type.kind === 'array') {
    const encode = encoderFor(type.elementType, schema.items, path);
    return (items: readonly Value[], output) => writeList(items, output, (item) => encode(item, output));
  }
  if (schema.kind === 'map' && type.kind === 'map') {
    const encode = encoderFor(type.valueType, schema.values, path);
    return ({ keys, values }: MapValue, output) =>
      writeList(keys, output, (key, index) => (output.bytes(encodeUtf8(key as string)), encode(values[index], output)));
  }
  if (countsMillis(schema, type)) return (micros: Exact, output) => output.long(floorDivide(micros, 1000));
  return leafEncoder(type.kind === 'decimal', schema, path);
}

function leafEncoder(decimal: boolean, schema: AvroSchema, path: Path): (value: never, output: AvroOutput) => void {
  switch (schema.kind) {
    case 'boolean':
      return (value: boolean, output) => output.byte(Number(value));
    case 'float':
      return (value: number, output) => output.float(value);
    case 'double':
      return (value: number, output) => output.double(value);
    case 'string':
      return (value: string, output) => output.bytes(encodeUtf8(value));
    case 'enum':
      return (value: string, output) => {
        if (!schema.symbols.includes(value)) throw unfitForAvro(path, `${quoteValue(value)} is not in its enum`);
        output.long(schema.symbols.indexOf(value));
      };
    case 'bytes':
      return (value, output) => output.bytes(decimal ? bytesOfInteger(value) : value);
    case 'fixed':
      return (value, output) => {
        const bytes = decimal ? bytesOfInteger(value, schema.size) : (value as Uint8Array);
        if (bytes.length !== schema.size) throw unfitForAvro(path, `it has ${bytes.length} bytes, not ${schema.size}`);
        output.fixed(bytes);
      };
    default:
      return (value: Exact, output) => output.long(value);
  }
}

interface FieldEncoder {
  /** The struct's field that fills it, or -1. */
  readonly source: number;
  readonly schema: AvroSchema;
  readonly encode: Encoder;
}

export function fieldEncoders({ fields }: StructType, schema: AvroRecord, path: Path = []): FieldEncoder[] {
  const sources = schema.fields.map(({ name }) =>
    fields.findIndex((field) => field.name.toLowerCase() === name.toLowerCase()),
  );
  const extra = fields.find((_, index) => !sources.includes(index));
  if (extra) throw unfitForAvro(path, `its schema has no field ${quoteName(extra.name)}`);
  return schema.fields.map(({ name, schema: child }, index) => {
    const source = sources[index];
    if (source < 0 && !allowsNull(child)) throw unfitForAvro(path, `it lacks the field ${quoteName(name)}`);
    return { source, schema: child, encode: encoderFor(fields[source]?.dataType ?? VOID, child, [...path, name]) };
  });
}

function recordEncoder(type: StructType, schema: AvroRecord, path: Path): Encoder {
  const fields = fieldEncoders(type, schema, path);
  return (values, output) => {
    for (const { source, encode } of fields) encode((values as readonly Value[])[source] ?? null, output);
  };
}

function unionEncoder(type: DataType, union: AvroUnion, path: Path): Encoder {
  const members = branchesOf(union);
  const asStruct = members.length > 1 && type.kind === 'struct' ? type.fields : undefined;
  if (asStruct && asStruct.length !== members.length)
    throw avroTypeMismatch(path, `a union of ${members.length} types`, type);
  const chosen =
    asStruct || type.kind === 'void'
      ? members
      : [members.find(({ kind }) => TAKES[kind]?.includes(type.kind)) ?? members[0] ?? union.branches[0]];
  const encoders = chosen.map((branch, index) => encoderFor(asStruct?.[index].dataType ?? type, branch, path));
  const nullBranch = union.branches.findIndex(({ kind }) => kind === 'null');
  const indexes = chosen.map((branch) => union.branches.indexOf(branch));
  return (value, output) => {
    const candidates = asStruct && (value as readonly Value[] | null);
    const member = candidates ? candidates.findIndex((candidate) => candidate !== null) : value === null ? -1 : 0;
    if (member < 0 && nullBranch < 0) throw unfitForAvro(path, 'it is NULL, which its schema does not allow');
    output.long(member < 0 ? nullBranch : indexes[member]);
    if (member >= 0) encoders[member](candidates ? candidates[member] : value, output);
  };
}

/** Writes a field's default, which the schema gives as JSON. That of a union is of its first branch. */
export function writeDefault(schema: AvroSchema, json: unknown, output: AvroOutput, path: Path): void {
  if (json === undefined) throw unfitForAvro(path, 'the data lacks this field, and the schema gives it no default');
  const inner = (child: AvroSchema, value: unknown): void => writeDefault(child, value, output, path);
  const entries = new Map(Object.entries(json ?? {}));
  if (schema.kind === 'union') {
    const branch = json === null ? schema.branches.findIndex(allowsNull) : 0;
    output.long(branch);
    if (json !== null) inner(schema.branches[0], json);
  } else if (schema.kind === 'record') {
    for (const field of schema.fields)
      inner(field.schema, entries.has(field.name) ? entries.get(field.name) : field.fallback);
  } else if (schema.kind === 'array') writeList([...entries.values()], output, (item) => inner(schema.items, item));
  else if (schema.kind === 'map') {
    writeList([...entries], output, ([key, item]) => (output.bytes(encodeUtf8(key)), inner(schema.values, item)));
  } else if (schema.kind === 'bytes' || schema.kind === 'fixed') {
    leafEncoder(
      false,
      schema,
      path,
    )(Uint8Array.from(String(json), (character) => character.charCodeAt(0)) as never, output);
  } else if (schema.kind !== 'null') {
    const value = schema.kind === 'string' || schema.kind === 'enum' ? String(json) : Number(json) || 0;
    leafEncoder(false, schema, path)(value as never, output);
  }
}
