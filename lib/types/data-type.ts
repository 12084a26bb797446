import { simpleString } from './type-text.js';

/** What all data types have in common. */
export abstract class BaseType {
  /** Spark's text for the type, such as `'array<decimal(10,2)>'`. */
  simpleString(this: DataType): string {
    return simpleString(this);
  }

  toString(this: DataType): string {
    return simpleString(this);
  }
}

/** A type that has no parameters. */
export class PlainType<Kind extends string> extends BaseType {
  constructor(readonly kind: Kind) {
    super();
  }
}

export class DecimalType extends BaseType {
  readonly kind = 'decimal';
  constructor(
    readonly precision: number,
    readonly scale: number,
  ) {
    super();
  }
}

export const DEFAULT_COLLATION = 'UTF8_BINARY';

export class StringType extends BaseType {
  readonly kind = 'string';
  constructor(readonly collation: string = DEFAULT_COLLATION) {
    super();
  }
}

export type YearMonthUnit = 'year' | 'month';
export type DayTimeUnit = 'day' | 'hour' | 'minute' | 'second';

export class YearMonthIntervalType extends BaseType {
  readonly kind = 'yearMonthInterval';
  constructor(
    readonly start: YearMonthUnit,
    readonly end: YearMonthUnit = start,
  ) {
    super();
  }
}

export class DayTimeIntervalType extends BaseType {
  readonly kind = 'dayTimeInterval';
  constructor(
    readonly start: DayTimeUnit,
    readonly end: DayTimeUnit = start,
  ) {
    super();
  }
}

export class ArrayType<Element extends DataType = DataType> extends BaseType {
  readonly kind = 'array';
  constructor(
    readonly elementType: Element,
    readonly containsNull = true,
  ) {
    super();
  }
}

export class MapType<Key extends DataType = DataType, Item extends DataType = DataType> extends BaseType {
  readonly kind = 'map';
  constructor(
    readonly keyType: Key,
    readonly valueType: Item,
    readonly valueContainsNull = true,
  ) {
    super();
  }
}

export interface StructField {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export class StructType extends BaseType {
  readonly kind = 'struct';
  constructor(readonly fields: readonly StructField[]) {
    super();
  }
}

// Interfaces, unlike aliases with type arguments, let the union refer to itself.
/* eslint-disable @typescript-eslint/no-empty-object-type */
export interface AnyArrayType extends ArrayType<DataType> {}
export interface AnyMapType extends MapType<DataType, DataType> {}
/* eslint-enable @typescript-eslint/no-empty-object-type */

export const VOID = new PlainType('void');
export const BOOLEAN = new PlainType('boolean');
export const TINYINT = new PlainType('tinyint');
export const SMALLINT = new PlainType('smallint');
export const INT = new PlainType('int');
export const BIGINT = new PlainType('bigint');
export const FLOAT = new PlainType('float');
export const DOUBLE = new PlainType('double');
export const STRING = new StringType();
export const BINARY = new PlainType('binary');
export const DATE = new PlainType('date');
export const TIMESTAMP = new PlainType('timestamp');
export const TIMESTAMP_NTZ = new PlainType('timestamp_ntz');
export const YEAR_TO_MONTH = new YearMonthIntervalType('year', 'month');
export const DAY_TO_SECOND = new DayTimeIntervalType('day', 'second');
export const CALENDAR_INTERVAL = new PlainType('interval');
export const VARIANT = new PlainType('variant');

export type IntegralType = PlainType<'tinyint'> | PlainType<'smallint'> | PlainType<'int'> | PlainType<'bigint'>;
export type NumericType = IntegralType | PlainType<'float'> | PlainType<'double'> | DecimalType;

/** One of Spark's data types. `kind` tells which. */
export type DataType =
  | NumericType
  | StringType
  | PlainType<'void'>
  | PlainType<'boolean'>
  | PlainType<'binary'>
  | PlainType<'date'>
  | PlainType<'timestamp'>
  | PlainType<'timestamp_ntz'>
  | PlainType<'interval'>
  | PlainType<'variant'>
  | YearMonthIntervalType
  | DayTimeIntervalType
  | AnyArrayType
  | AnyMapType
  | StructType;

export function field(name: string, dataType: DataType, nullable = true): StructField {
  return { name, dataType, nullable };
}
