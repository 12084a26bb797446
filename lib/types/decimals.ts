// The precision and scale of decimal results.
import { DecimalType, type NumericType } from './data-type.js';

export const MOST_DIGITS = 38;
const LEAST_ADJUSTED_SCALE = 6;
const EQUIVALENTS = {
  tinyint: [3, 0],
  smallint: [5, 0],
  int: [10, 0],
  bigint: [20, 0],
  float: [14, 7],
  double: [30, 15],
};

/** The decimal type that stands in for a numeric one. */
export function decimalFor(type: NumericType): DecimalType {
  return type.kind === 'decimal' ? type : new DecimalType(EQUIVALENTS[type.kind][0], EQUIVALENTS[type.kind][1]);
}

export function boundedDecimal(precision: number, scale: number): DecimalType {
  return new DecimalType(Math.min(precision, MOST_DIGITS), Math.min(scale, MOST_DIGITS));
}

export const wholeDigits = ({ precision, scale }: DecimalType): number => precision - scale;

/** Holds both types' values. Past 38 digits it gives up decimal places. */
export function widerDecimal(left: DecimalType, right: DecimalType): DecimalType {
  const whole = Math.max(wholeDigits(left), wholeDigits(right));
  const scale = Math.min(Math.max(left.scale, right.scale), MOST_DIGITS - whole);
  return new DecimalType(whole + scale, scale);
}

/** Past 38 digits, arithmetic gives up decimal places, but keeps six. */
function adjusted(whole: number, scale: number): DecimalType {
  if (whole + scale <= MOST_DIGITS) return new DecimalType(whole + scale, scale);
  return new DecimalType(MOST_DIGITS, Math.max(MOST_DIGITS - whole, Math.min(scale, LEAST_ADJUSTED_SCALE)));
}

/** A quotient that is too long takes about half of the excess from its decimal places. */
function sharedExcess(whole: number, wanted: number): DecimalType {
  const scale = Math.min(wanted, MOST_DIGITS);
  const excess = Math.min(whole, MOST_DIGITS) + scale - MOST_DIGITS;
  return excess > 0 ? new DecimalType(MOST_DIGITS, scale - (excess >> 1) - 1) : boundedDecimal(whole + scale, scale);
}

/** Without `allowLoss`, a result keeps its decimal places, and so overflows sooner. */
export function decimalResult(operator: string, left: DecimalType, right: DecimalType, allowLoss = true): DecimalType {
  const fit = allowLoss ? adjusted : (whole: number, places: number) => boundedDecimal(whole + places, places);
  const scale = Math.max(left.scale, right.scale);
  if (operator === '+' || operator === '-') return fit(Math.max(wholeDigits(left), wholeDigits(right)) + 1, scale);
  if (operator === '*') return fit(wholeDigits(left) + wholeDigits(right) + 1, left.scale + right.scale);
  if (operator !== '/') return fit(Math.min(wholeDigits(left), wholeDigits(right)), scale);
  const places = Math.max(LEAST_ADJUSTED_SCALE, left.scale + right.precision + 1);
  return (allowLoss ? adjusted : sharedExcess)(wholeDigits(left) + right.scale, places);
}
