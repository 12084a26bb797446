import { DEFAULT_COLLATION, type DataType, type IntegralType, type NumericType } from './data-type.js';
import { sqlName } from './type-text.js';

export function isIntegral(type: DataType): type is IntegralType {
  return type.kind === 'int' || type.kind === 'bigint' || type.kind === 'smallint' || type.kind === 'tinyint';
}

export function isNumeric(type: DataType): type is NumericType {
  return isIntegral(type) || type.kind === 'double' || type.kind === 'decimal' || type.kind === 'float';
}

/** The types directly inside a type. */
export function innerTypes(type: DataType): DataType[] {
  if (type.kind === 'array') return [type.elementType];
  if (type.kind === 'map') return [type.keyType, type.valueType];
  return type.kind === 'struct' ? type.fields.map((field) => field.dataType) : [];
}

/** Whether the type, or one nested in it at any depth, passes the test. */
export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || innerTypes(type).some((inner) => containsType(inner, test));
}

export function isOrderable(type: DataType): boolean {
  return !containsType(type, ({ kind }) => kind === 'map' || kind === 'variant' || kind === 'interval');
}

/** Equality of types, nullability aside. */
export function sameType(left: DataType, right: DataType): boolean {
  return left === right || (left.kind === right.kind && sqlName(left) === sqlName(right));
}

export function isDatetime({ kind }: DataType): boolean {
  return kind === 'date' || kind === 'timestamp' || kind === 'timestamp_ntz';
}

export const isFloating = ({ kind }: DataType): boolean => kind === 'double' || kind === 'float';

/** Whether the type has strings of any collation but the binary one. */
export function isCollated(type: DataType): boolean {
  return containsType(type, (inner) => inner.kind === 'string' && inner.collation !== DEFAULT_COLLATION);
}

/** Whether it is a STRING that compares as its bytes do. */
export const isPlainText = (type: DataType): boolean => type.kind === 'string' && type.collation === DEFAULT_COLLATION;
