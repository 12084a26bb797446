import * as types from './data-type.js';
import { BaseType, type DataType } from './data-type.js';

const CLASSES = {
  decimal: types.DecimalType,
  string: types.StringType,
  yearMonthInterval: types.YearMonthIntervalType,
  dayTimeInterval: types.DayTimeIntervalType,
  array: types.ArrayType,
  map: types.MapType,
  struct: types.StructType,
};

const CONSTANTS = Object.values<unknown>(types).filter((value) => value instanceof BaseType) as DataType[];

/** A type from its fields, whose inner types are revived already. Code may compare a simple type by identity. */
export function revivedType(fields: DataType): DataType {
  const isSame = (known: DataType): boolean =>
    Object.entries(known).every(([key, value]) => Reflect.get(fields, key) === value);
  const { prototype } = CLASSES[fields.kind as keyof typeof CLASSES] ?? BaseType;
  return CONSTANTS.find(isSame) ?? Object.assign(Object.create(prototype) as DataType, fields);
}
