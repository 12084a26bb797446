// Data types to and from their messages.
import { unsupported } from '../../../lib/errors/general.js';
import * as types from '../../../lib/types/data-type.js';
import type { DataType, StructField } from '../../../lib/types/data-type.js';
import type { Received, Sent } from '../wire/codec.js';

const PLAIN = [
  ['null', types.VOID],
  ['binary', types.BINARY],
  ['boolean', types.BOOLEAN],
  ['byte', types.TINYINT],
  ['short', types.SMALLINT],
  ['integer', types.INT],
  ['long', types.BIGINT],
  ['float', types.FLOAT],
  ['double', types.DOUBLE],
  ['date', types.DATE],
  ['timestamp', types.TIMESTAMP],
  ['timestampNtz', types.TIMESTAMP_NTZ],
  ['calendarInterval', types.CALENDAR_INTERVAL],
  ['variant', types.VARIANT],
  ['char', types.STRING],
  ['varChar', types.STRING],
] as const;
const MONTH_UNITS = ['year', 'month'] as const;
const TIME_UNITS = ['day', 'hour', 'minute', 'second'] as const;

/** The type as literals and Arrow carry it: with no collation, and with all of an interval's units. */
export function carriedType(type: DataType): DataType {
  switch (type.kind) {
    case 'array':
      return new types.ArrayType(carriedType(type.elementType), type.containsNull);
    case 'map':
      return new types.MapType(carriedType(type.keyType), carriedType(type.valueType), type.valueContainsNull);
    case 'struct':
      return new types.StructType(type.fields.map((field) => ({ ...field, dataType: carriedType(field.dataType) })));
    default:
      return [types.STRING, types.YEAR_TO_MONTH, types.DAY_TO_SECOND].find(({ kind }) => kind === type.kind) ?? type;
  }
}

export function typeMessage(type: DataType): Sent<'DataType'> {
  switch (type.kind) {
    case 'decimal':
      return { decimal: { precision: type.precision, scale: type.scale } };
    case 'string':
      return { string: { collation: type.collation } };
    case 'yearMonthInterval':
    case 'dayTimeInterval': {
      const units: readonly string[] = type.kind === 'dayTimeInterval' ? TIME_UNITS : MONTH_UNITS;
      return { [type.kind]: { startField: units.indexOf(type.start), endField: units.indexOf(type.end) } };
    }
    case 'array':
      return { array: { elementType: typeMessage(type.elementType), containsNull: type.containsNull } };
    case 'map': {
      const { keyType, valueType, valueContainsNull } = type;
      return { map: { keyType: typeMessage(keyType), valueType: typeMessage(valueType), valueContainsNull } };
    }
    case 'struct': {
      const fields = type.fields.map(({ name, dataType, nullable, metadata }) => ({
        name,
        dataType: typeMessage(dataType),
        nullable,
        metadata: metadata && JSON.stringify(metadata),
      }));
      return { struct: { fields } };
    }
    default:
      return Object.fromEntries(PLAIN.flatMap(([name, { kind }]) => (kind === type.kind ? [[name, {}]] : [])));
  }
}

function fieldOf({ name, dataType, nullable, metadata }: Received<'StructField'>): StructField {
  const field = types.field(name, typeOf(dataType), nullable);
  return metadata && metadata !== '{}'
    ? { ...field, metadata: JSON.parse(metadata) as StructField['metadata'] }
    : field;
}

export function typeOf(message: Received<'DataType'> | undefined): DataType {
  const { decimal, string, yearMonthInterval: months, dayTimeInterval: time, array, map, struct, udt } = message ?? {};
  if (decimal) return new types.DecimalType(decimal.precision, decimal.scale);
  if (string) return new types.StringType(string.collation || undefined);
  if (months) return new types.YearMonthIntervalType(MONTH_UNITS[months.startField], MONTH_UNITS[months.endField]);
  if (time) return new types.DayTimeIntervalType(TIME_UNITS[time.startField], TIME_UNITS[time.endField]);
  if (array) return new types.ArrayType(typeOf(array.elementType), array.containsNull);
  if (map) return new types.MapType(typeOf(map.keyType), typeOf(map.valueType), map.valueContainsNull);
  if (struct) return new types.StructType(struct.fields.map(fieldOf));
  if (udt) return typeOf(udt.sqlType);
  const plain = PLAIN.find(([name]) => message?.[name]);
  if (!plain) throw unsupported('A data type that Spark 4.0 does not have');
  return plain[1];
}
