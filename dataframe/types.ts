// The `types` namespace: Spark's data types under PySpark's names.
import { typeArgument } from '../functions/inputs.js';
import { wrongArgument } from '../lib/errors/api.js';
import { limitExceeded } from '../lib/errors/general.js';
import {
  arrayArgument,
  booleanArgument,
  choiceArgument,
  integerArgument,
  stringArgument,
} from '../lib/js/arguments.js';
import { Settings } from '../lib/settings.js';
import { parseDataType } from '../lib/sql/parse.js';
import * as held from '../lib/types/data-type.js';
import type { DataType, DayTimeUnit, YearMonthUnit } from '../lib/types/data-type.js';
import { innerTypes } from '../lib/types/predicates.js';
import { collationOf } from '../lib/values/text/collation.js';

export type { DataType } from '../lib/types/data-type.js';
export type StructType = held.StructType;
export type StructField = held.StructField;

type Typed<Given> = Given extends DataType ? Given : DataType;

/** VOID, whose only value is NULL. */
export function NullType(): typeof held.VOID {
  return held.VOID;
}

/** BOOLEAN. */
export function BooleanType(): typeof held.BOOLEAN {
  return held.BOOLEAN;
}

/** TINYINT: an integer of 8 bits. */
export function ByteType(): typeof held.TINYINT {
  return held.TINYINT;
}

/** SMALLINT: an integer of 16 bits. */
export function ShortType(): typeof held.SMALLINT {
  return held.SMALLINT;
}

/** INT: an integer of 32 bits. */
export function IntegerType(): typeof held.INT {
  return held.INT;
}

/** BIGINT: an integer of 64 bits. */
export function LongType(): typeof held.BIGINT {
  return held.BIGINT;
}

/** FLOAT: a floating-point number of 32 bits. */
export function FloatType(): typeof held.FLOAT {
  return held.FLOAT;
}

/** DOUBLE: a floating-point number of 64 bits. */
export function DoubleType(): typeof held.DOUBLE {
  return held.DOUBLE;
}

/** BINARY: bytes. */
export function BinaryType(): typeof held.BINARY {
  return held.BINARY;
}

/** DATE: a day of the calendar. */
export function DateType(): typeof held.DATE {
  return held.DATE;
}

/** TIMESTAMP: an instant, to the microsecond. */
export function TimestampType(): typeof held.TIMESTAMP {
  return held.TIMESTAMP;
}

/** TIMESTAMP_NTZ: a date and a time of day in no zone. */
export function TimestampNTZType(): typeof held.TIMESTAMP_NTZ {
  return held.TIMESTAMP_NTZ;
}

/** The interval of months, days and microseconds that `make_interval` gives. */
export function CalendarIntervalType(): typeof held.CALENDAR_INTERVAL {
  return held.CALENDAR_INTERVAL;
}

/** VARIANT: any JSON-like value. */
export function VariantType(): typeof held.VARIANT {
  return held.VARIANT;
}

/** STRING, compared under a `collation`. */
export function StringType(collation = held.DEFAULT_COLLATION): held.StringType {
  return new held.StringType(collationOf(stringArgument(collation, 'A collation')).name);
}

/** DECIMAL, with `precision` digits, of which `scale` follow the point. */
export function DecimalType(precision = 10, scale = 0): held.DecimalType {
  const digits = [integerArgument(precision, 'A precision', 1), integerArgument(scale, 'A scale', 0)];
  return parseDataType(`DECIMAL(${digits.join(', ')})`) as held.DecimalType;
}

function intervalType(units: readonly string[], start: unknown, end: unknown): DataType {
  const first = choiceArgument(start ?? units[0], "An interval's first unit", units);
  const last = choiceArgument(
    end ?? start ?? units.at(-1),
    "An interval's last unit",
    units.slice(units.indexOf(first)),
  );
  return parseDataType(first === last ? `INTERVAL ${first}` : `INTERVAL ${first} TO ${last}`);
}

/** An interval of the units from `start` to `end`, by default years and months. */
export function YearMonthIntervalType(start?: YearMonthUnit, end?: YearMonthUnit): held.YearMonthIntervalType {
  return intervalType(['year', 'month'], start, end) as held.YearMonthIntervalType;
}

/** An interval of the units from `start` to `end`, by default days to seconds. */
export function DayTimeIntervalType(start?: DayTimeUnit, end?: DayTimeUnit): held.DayTimeIntervalType {
  return intervalType(['day', 'hour', 'minute', 'second'], start, end) as held.DayTimeIntervalType;
}

const depths = new WeakMap<DataType, number>();

/** Refuses a type that is nested more deeply than its DDL text could be. */
function shallow<Type extends DataType>(type: Type): Type {
  const setting = 'flintframe.limit.nesting';
  const limit = Settings.initial.count(setting);
  const depth = 1 + innerTypes(type).reduce((most, inner) => Math.max(most, depths.get(inner) ?? 0), 0);
  if (depth > limit) throw limitExceeded('The nesting of a type', limit, setting);
  depths.set(type, depth);
  return type;
}

/** ARRAY. */
export function ArrayType<Element extends DataType | string>(
  elementType: Element,
  containsNull = true,
): held.ArrayType<Typed<Element>> {
  return shallow(
    new held.ArrayType(typeArgument(elementType) as Typed<Element>, booleanArgument(containsNull, 'containsNull')),
  );
}

/** MAP. Its keys are never NULL. */
export function MapType<Key extends DataType | string, Item extends DataType | string>(
  keyType: Key,
  valueType: Item,
  valueContainsNull = true,
): held.MapType<Typed<Key>, Typed<Item>> {
  const nullable = booleanArgument(valueContainsNull, 'valueContainsNull');
  return shallow(
    new held.MapType(typeArgument(keyType) as Typed<Key>, typeArgument(valueType) as Typed<Item>, nullable),
  );
}

/** A field of a struct, or a column of a schema. */
export function StructField(
  name: string,
  dataType: DataType | string,
  nullable = true,
  metadata?: Readonly<Record<string, unknown>>,
): StructField {
  const made = held.field(
    stringArgument(name, "A field's name"),
    typeArgument(dataType),
    booleanArgument(nullable, 'nullable'),
  );
  return metadata ? { ...made, metadata: { ...metadata } } : made;
}

/** STRUCT, which is also the type of a schema. */
export function StructType(fields: readonly StructField[] = []): StructType {
  const copies = arrayArgument(fields, 'The fields').map((given) => {
    if (typeof given !== 'object' || given === null) throw wrongArgument('A field', 'a StructField', given);
    const { name, dataType, nullable, metadata } = given as StructField;
    return StructField(name, dataType, nullable, metadata);
  });
  return shallow(new held.StructType(copies));
}

/** The type that DDL text spells: `'array<int>'`, or a list of columns such as `'id INT, name STRING'`. */
export function fromDDL(text: string): DataType {
  return typeArgument(stringArgument(text, 'DDL text'));
}
