// How the types inferred from the values of JSON, XML and variants combine.
import { DOUBLE, type DataType, DecimalType, FLOAT, STRING } from '../types/data-type.js';
import { MOST_DIGITS } from '../types/decimals.js';
import { isNumeric, sameType } from '../types/predicates.js';
import { parseDecimal } from './number/decimal.js';

const BIGINT_DIGITS = new DecimalType(20, 0);
const MOMENTS = ['date', 'timestamp_ntz', 'timestamp'];

/** The smallest DECIMAL that holds a number's text, if one does. */
export function decimalTypeOf(text: string): DecimalType | undefined {
  const decimal = parseDecimal(text);
  if (!decimal) return undefined;
  const scale = Math.max(decimal.scale, 0);
  const precision = Math.max(decimal.precision + scale - decimal.scale, scale);
  return precision <= MOST_DIGITS ? new DecimalType(precision, scale) : undefined;
}

function widerNumber(left: DataType, right: DataType): DataType {
  if ([left.kind, right.kind].sort().join() === 'bigint,float') return FLOAT;
  const [first, second] = [left, right].map((type) => (type.kind === 'bigint' ? BIGINT_DIGITS : type));
  if (first.kind !== 'decimal' || second.kind !== 'decimal') return DOUBLE;
  const scale = Math.max(first.scale, second.scale);
  const precision = Math.max(first.precision - first.scale, second.precision - second.scale) + scale;
  return precision > MOST_DIGITS ? DOUBLE : new DecimalType(precision, scale);
}

/** @param otherwise The type for values that have nothing in common. */
export function widerScalar(left: DataType, right: DataType, otherwise: DataType = STRING): DataType {
  if (left === right || right.kind === 'void') return left;
  if (left.kind === 'void') return right;
  if (left.kind === 'double' && isNumeric(right)) return left;
  if (isNumeric(left) && isNumeric(right)) return widerNumber(left, right);
  const [first, second] = [MOMENTS.indexOf(left.kind), MOMENTS.indexOf(right.kind)];
  if (first >= 0 && second >= 0) return first > second ? left : right;
  return sameType(left, right) ? left : otherwise;
}
