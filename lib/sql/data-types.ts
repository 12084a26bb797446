// Data types and schemas in DDL.
import { invalidArgument } from '../errors/general.js';
import { incompleteType, tooManyDigits, typeNeedsSize, unknownType } from '../errors/syntax.js';
import * as types from '../types/data-type.js';
import type { DataType, DayTimeUnit, StructField, YearMonthUnit } from '../types/data-type.js';
import { MOST_DIGITS } from '../types/decimals.js';
import { DAY_TIME_UNITS } from '../values/datetime/interval-text.js';
import { collationOf } from '../values/text/collation.js';
import type { Cursor } from './cursor.js';

const PLAIN = new Map<string, DataType>(
  Object.entries({
    BOOLEAN: types.BOOLEAN,
    TINYINT: types.TINYINT,
    BYTE: types.TINYINT,
    SMALLINT: types.SMALLINT,
    SHORT: types.SMALLINT,
    INT: types.INT,
    INTEGER: types.INT,
    BIGINT: types.BIGINT,
    LONG: types.BIGINT,
    FLOAT: types.FLOAT,
    REAL: types.FLOAT,
    DOUBLE: types.DOUBLE,
    DATE: types.DATE,
    TIMESTAMP_LTZ: types.TIMESTAMP,
    TIMESTAMP_NTZ: types.TIMESTAMP_NTZ,
    BINARY: types.BINARY,
    VOID: types.VOID,
    VARIANT: types.VARIANT,
  }),
);

export const INTERVAL_UNITS = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'MINUTE', 'SECOND'];

export function dataType(cursor: Cursor): DataType {
  const { origin } = cursor;
  const written = cursor.name();
  const key = written.toUpperCase();
  if (key === 'ARRAY' || key === 'MAP' || key === 'STRUCT') {
    if (key === 'STRUCT' && cursor.accept('<>')) return new types.StructType([]);
    if (!cursor.accept('<')) throw cursor.placed(incompleteType(key), origin);
    const type = cursor.nested(() => containerType(key, cursor));
    cursor.expect('>');
    return type;
  }
  if (key === 'INTERVAL') return cursor.seesAny(INTERVAL_UNITS) ? intervalType(cursor) : types.CALENDAR_INTERVAL;
  if (key === 'GEOMETRY' || key === 'GEOGRAPHY') throw cursor.placed(unknownType(key), origin);
  const sizes = cursor.sees('(') ? cursor.parenthesized(() => cursor.list(() => cursor.integer())) : [];
  if (['DECIMAL', 'DEC', 'NUMERIC'].includes(key) && sizes.length <= 2)
    return decimalType(sizes[0] ?? 10, sizes[1] ?? 0);
  if (['CHAR', 'CHARACTER', 'VARCHAR'].includes(key) && sizes.length <= 1) {
    if (sizes.length === 0) throw cursor.placed(typeNeedsSize(key), origin);
    return types.STRING;
  }
  if (key === 'STRING' && sizes.length === 0) {
    return cursor.accept('COLLATE') ? new types.StringType(collationOf(collationName(cursor)).name) : types.STRING;
  }
  if (key === 'TIMESTAMP' && sizes.length === 0) return cursor.settings.timestampType;
  const plain = sizes.length === 0 ? PLAIN.get(key) : undefined;
  if (!plain) throw cursor.placed(unknownType(sizes.length > 0 ? `${written}(${sizes.join()})` : written), origin);
  return plain;
}

/** A collation's name, which may have its catalog and schema before it. */
export function collationName(cursor: Cursor): string {
  const parts = [cursor.name()];
  while (cursor.accept('.')) parts.push(cursor.name());
  return parts.join('.').replace(/^system\.builtin\./i, '');
}

export function decimalType(precision: number, scale: number): types.DecimalType {
  if (precision > MOST_DIGITS) throw tooManyDigits(precision);
  if (scale > precision)
    throw invalidArgument(`A DECIMAL of ${precision} digits cannot have ${scale} after the point.`);
  return new types.DecimalType(precision, scale);
}

function containerType(key: 'ARRAY' | 'MAP' | 'STRUCT', cursor: Cursor): DataType {
  if (key === 'STRUCT') return new types.StructType(cursor.sees('>') ? [] : cursor.list(structField));
  const first = dataType(cursor);
  if (key === 'ARRAY') return new types.ArrayType(first);
  cursor.expect(',');
  return new types.MapType(first, dataType(cursor));
}

export function intervalType(cursor: Cursor): types.YearMonthIntervalType | types.DayTimeIntervalType {
  const start = cursor.expectAny(...INTERVAL_UNITS);
  const later = INTERVAL_UNITS.slice(
    INTERVAL_UNITS.indexOf(start) + 1,
    start === 'YEAR' || start === 'MONTH' ? 2 : undefined,
  );
  const end = later.length > 0 && cursor.accept('TO') ? cursor.expectAny(...later) : start;
  return intervalTypeOf(start.toLowerCase(), end.toLowerCase());
}

export function intervalTypeOf(start: string, end: string): types.YearMonthIntervalType | types.DayTimeIntervalType {
  if (DAY_TIME_UNITS.includes(start as DayTimeUnit))
    return new types.DayTimeIntervalType(start as DayTimeUnit, end as DayTimeUnit);
  return new types.YearMonthIntervalType(start as YearMonthUnit, end as YearMonthUnit);
}

export function structField(cursor: Cursor): StructField {
  const name = cursor.declaredName();
  cursor.accept(':');
  const field = types.field(name, dataType(cursor), !cursor.accept('NOT', 'NULL'));
  return cursor.accept('COMMENT') ? { ...field, metadata: { comment: cursor.string() } } : field;
}
