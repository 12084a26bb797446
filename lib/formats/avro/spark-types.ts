// Which of Spark's types an Avro schema stands for, and the reverse.
import { invalidAvroSchema, noAvroType } from '../../errors/avro.js';
import { quoteValue } from '../../errors/text.js';
import { parseDataType } from '../../sql/parse.js';
import {
  ArrayType,
  BIGINT,
  BINARY,
  BOOLEAN,
  DATE,
  DOUBLE,
  type DataType,
  DecimalType,
  FLOAT,
  INT,
  MapType,
  STRING,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
  field,
} from '../../types/data-type.js';
import { type AvroRecord, type AvroSchema, type AvroUnion, allowsNull, branchesOf } from './schema.js';

/** The property under which Spark notes a type that Avro lacks. */
const SPARK_TYPE = 'spark.sql.catalyst.type';

const PLAIN = {
  null: VOID,
  boolean: BOOLEAN,
  int: INT,
  long: BIGINT,
  float: FLOAT,
  double: DOUBLE,
  bytes: BINARY,
  fixed: BINARY,
  string: STRING,
  enum: STRING,
};

const LOGICAL = new Map<string, DataType>([
  ['int date', DATE],
  ['long timestamp-millis', TIMESTAMP],
  ['long timestamp-micros', TIMESTAMP],
  ['long local-timestamp-millis', TIMESTAMP_NTZ],
  ['long local-timestamp-micros', TIMESTAMP_NTZ],
]);

export interface TypeOptions {
  /** Names a union's fields by this and their type, where otherwise they are `member0`, `member1`, …. */
  readonly unionPrefix?: string;
  /** How many times a record may occur on a path. Without it, a record that contains itself is refused. */
  readonly recursionDepth?: number;
}

/** The type of a schema that holds no other. */
export function leafType({ kind, properties }: AvroSchema): DataType {
  const { logicalType, precision, scale = 0, [SPARK_TYPE]: noted } = properties;
  if (logicalType === 'decimal' && (kind === 'bytes' || kind === 'fixed') && typeof precision === 'number') {
    if (precision > 38) throw invalidAvroSchema(`has a decimal of ${precision} digits, and Spark's have at most 38`);
    return new DecimalType(precision, Number(scale));
  }
  if (typeof noted === 'string' && (kind === 'int' || kind === 'long')) return parseDataType(noted);
  return LOGICAL.get(`${kind} ${String(logicalType)}`) ?? PLAIN[kind as keyof typeof PLAIN];
}

const isTimestamp = ({ kind }: DataType): boolean => kind === 'timestamp' || kind === 'timestamp_ntz';

/** As in Spark, a plain number may be read as a date or a timestamp, and one of those as its number. */
export function readingType(schema: AvroSchema, wanted: DataType): DataType {
  const own = leafType(schema);
  const isPlain = schema.properties.logicalType === undefined;
  if (schema.kind === 'long' && (wanted.kind === 'bigint' || (isPlain && isTimestamp(wanted)))) return wanted;
  return schema.kind === 'int' && (wanted.kind === 'int' || (isPlain && wanted.kind === 'date')) ? wanted : own;
}

/** Whether values of a type are stored in milliseconds. To Spark, a timestamp in a plain long is. */
export function countsMillis({ properties: { logicalType } }: AvroSchema, type: DataType): boolean {
  return isTimestamp(type) && (logicalType === undefined || String(logicalType).endsWith('timestamp-millis'));
}

export function sparkTypeOf(schema: AvroSchema, options: TypeOptions): DataType {
  return typeWithin(schema, [], options) ?? VOID;
}

/** `undefined` where a recursion is cut off. */
function typeWithin(schema: AvroSchema, enclosing: readonly AvroRecord[], options: TypeOptions): DataType | undefined {
  const inner = (child: AvroSchema): DataType | undefined => typeWithin(child, enclosing, options);
  switch (schema.kind) {
    case 'array':
    case 'map': {
      const child = schema.kind === 'array' ? schema.items : schema.values;
      const type = inner(child);
      return (
        type &&
        (schema.kind === 'array'
          ? new ArrayType(type, allowsNull(child))
          : new MapType(STRING, type, allowsNull(child)))
      );
    }
    case 'union':
      return unionType(schema, inner, options);
    case 'record': {
      const { recursionDepth = 0 } = options;
      const repeats = enclosing.filter((record) => record === schema).length;
      if (repeats > 0 && recursionDepth <= 0) {
        throw invalidAvroSchema(
          `has ${quoteValue(schema.name)} inside itself. The option recursiveFieldMaxDepth says where to cut it off`,
        );
      }
      if (repeats > 0 && repeats >= recursionDepth) return undefined;
      const fields = schema.fields.flatMap(({ name, schema: child }) => {
        const type = typeWithin(child, [...enclosing, schema], options);
        return type ? [field(name, type, allowsNull(child))] : [];
      });
      return new StructType(fields);
    }
    default:
      return leafType(schema);
  }
}

function unionType(
  union: AvroUnion,
  inner: (child: AvroSchema) => DataType | undefined,
  { unionPrefix }: TypeOptions,
): DataType | undefined {
  const branches = branchesOf(union);
  if (branches.length <= 1) return branches.length === 0 ? VOID : inner(branches[0]);
  const kinds = branches
    .map(({ kind }) => kind)
    .sort()
    .join();
  if (kinds === 'int,long') return BIGINT;
  if (kinds === 'double,float') return DOUBLE;
  const nameOf = (branch: AvroSchema, index: number): string =>
    unionPrefix === undefined ? `member${index}` : unionPrefix + ('name' in branch ? branch.name : branch.kind);
  return new StructType(branches.map((branch, index) => field(nameOf(branch, index), inner(branch) ?? VOID)));
}

/** The JSON of the schema that Spark writes a type with. Records and decimals are named by their path. */
export function avroJsonOf(type: DataType, nullable: boolean, path: readonly string[]): unknown {
  if (nullable && type.kind !== 'void') return [avroJsonOf(type, false, path), 'null'];
  switch (type.kind) {
    case 'void':
      return 'null';
    case 'boolean':
    case 'float':
    case 'double':
    case 'string':
      return type.kind;
    case 'tinyint':
    case 'smallint':
    case 'int':
      return 'int';
    case 'bigint':
      return 'long';
    case 'binary':
      return 'bytes';
    case 'date':
      return { type: 'int', logicalType: 'date' };
    case 'timestamp':
    case 'timestamp_ntz':
      return { type: 'long', logicalType: `${type.kind === 'timestamp' ? '' : 'local-'}timestamp-micros` };
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return { type: type.kind === 'yearMonthInterval' ? 'int' : 'long', [SPARK_TYPE]: type.simpleString() };
    case 'decimal': {
      const { precision, scale } = type;
      const size = Math.ceil((precision * Math.log2(10) + 1) / 8);
      return {
        type: 'fixed',
        name: 'fixed',
        namespace: path.join('.'),
        size,
        logicalType: 'decimal',
        precision,
        scale,
      };
    }
    case 'array':
      return { type: 'array', items: avroJsonOf(type.elementType, type.containsNull, path) };
    case 'map':
      if (type.keyType.kind !== 'string') throw noAvroType(type);
      return { type: 'map', values: avroJsonOf(type.valueType, type.valueContainsNull, path) };
    case 'struct': {
      const unfit = type.fields.find(({ name }) => !/^[\p{L}_][\p{L}\p{Nd}_]*$/u.test(name));
      if (unfit)
        throw invalidAvroSchema(
          `cannot have a field named ${quoteValue(unfit.name)}: only letters, digits and _ are allowed`,
        );
      const fields = type.fields.map(({ name, dataType, nullable }) => ({
        name,
        type: avroJsonOf(dataType, nullable, [...path, name]),
      }));
      return {
        type: 'record',
        name: path.at(-1),
        ...(path.length > 1 && { namespace: path.slice(0, -1).join('.') }),
        fields,
      };
    }
    default:
      throw noAvroType(type);
  }
}
