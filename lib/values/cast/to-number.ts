// Casts to numbers, from anything but text.
import { castOverflow, decimalOutOfRange } from '../../errors/numeric.js';
import type { DataType, DecimalType, IntegralType, NumericType } from '../../types/data-type.js';
import { isIntegral } from '../../types/predicates.js';
import { MICROS_PER } from '../datetime/interval-text.js';
import { floorDivide, quotient } from '../exact.js';
import {
  decimalText,
  decimalToDouble,
  decimalToFloat,
  fitsPrecision,
  nearestUnscaled,
  powerOfTen,
  rescale,
  smallLimitOf,
} from '../number/decimal.js';
import { printedDecimal } from '../number/double-text.js';
import { BITS, fitsFor, longOfDouble, wholeOf, wrapperFor } from '../number/integers.js';
import type { Exact, Value } from '../value.js';
import { type Conversion, type Converter, refusal } from './conversion.js';
import { textOf } from './to-text.js';

const MICRO_DIGITS = 6;
const itself = (value: Exact): Exact => value;
const asDouble = (value: Exact): number => Number(value);

/** Rounds a decimal of any scale to a type. One that does not fit is an error if `strict`, and otherwise NULL. */
export function decimalFitter(type: DecimalType, strict: boolean): (unscaled: Exact, scale: number) => Exact | null {
  const { precision, scale: wanted } = type;
  return (unscaled, scale) => {
    const value = scale === wanted ? unscaled : rescale(unscaled, scale, wanted);
    if (fitsPrecision(value, precision)) return value;
    if (strict) throw decimalOutOfRange(decimalText(value, wanted), type);
    return null;
  };
}

/** How many of an interval's own units make its last field's. */
export function unitOf(type: DataType): number {
  if (type.kind === 'dayTimeInterval') return MICROS_PER[type.end];
  return type.kind === 'yearMonthInterval' && type.end === 'year' ? 12 : 1;
}

/** The whole number that a value stands for, if it is not a float or a double. */
function wholeReader(from: DataType): (value: never) => Exact {
  if (from.kind === 'boolean') return Number;
  if (from.kind === 'timestamp') return (micros: Exact) => floorDivide(micros, 1e6);
  const unit = from.kind === 'decimal' ? powerOfTen(from.scale) : unitOf(from);
  return unit === 1 ? itself : (value: Exact) => quotient(value, unit);
}

function toIntegral(conversion: Conversion, to: IntegralType): Converter {
  const { from, mode, zone } = conversion;
  if (isIntegral(from) && BITS[from.kind] <= BITS[to.kind]) return itself;
  const [fits, wrap] = [fitsFor(to), wrapperFor(to)];
  // An interval that does not fit fails in the legacy mode too.
  const strictness = mode === 'legacy' && from.kind.endsWith('Interval') ? 'ansi' : mode;
  const overflow = refusal({ ...conversion, mode: strictness }, (value: NonNullable<Value>) =>
    castOverflow(textOf(from, zone)(value), from, to),
  );
  if (from.kind === 'float' || from.kind === 'double') {
    if (mode === 'legacy')
      return to.kind === 'bigint'
        ? longOfDouble
        : (value: number) => wrap(Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, value)));
    // Java compares with the greatest long as a double, which is 2^63.
    if (to.kind === 'bigint')
      return (value: number) => (Math.abs(value) <= 2 ** 63 ? longOfDouble(value) : overflow(value));
    return (value: number) => (Number.isFinite(value) && fits(wholeOf(value)) ? wholeOf(value) : overflow(value));
  }
  const read = wholeReader(from);
  if (strictness === 'legacy' && from.kind !== 'timestamp') return (value) => wrap(read(value));
  return (value) => {
    const whole = read(value);
    return fits(whole) ? whole : overflow(value);
  };
}

function doubleReader(from: DataType): (value: never) => number {
  if (from.kind === 'decimal') return (value: Exact) => decimalToDouble(value, from.scale);
  return from.kind === 'timestamp' ? (micros: Exact) => Number(micros) / 1e6 : asDouble;
}

function toDecimal({ from, mode }: Conversion, to: DecimalType): Converter {
  const fit = decimalFitter(to, mode === 'ansi' || (mode === 'legacy' && from.kind.endsWith('Interval')));
  if (from.kind === 'decimal' || isIntegral(from)) {
    const scale = from.kind === 'decimal' ? from.scale : 0;
    if (scale > to.scale) return (value: Exact) => fit(value, scale);
    const [unit, limit] = [Number(powerOfTen(to.scale - scale)), smallLimitOf(to)];
    return (value: Exact) =>
      typeof value === 'number' && Math.abs(value * unit) < limit ? value * unit : fit(value, scale);
  }
  if (from.kind === 'dayTimeInterval' && from.end === 'second') return (micros: Exact) => fit(micros, MICRO_DIGITS);
  if (from.kind === 'float' || from.kind === 'double' || from.kind === 'timestamp') {
    const readDouble = doubleReader(from);
    return (value) => {
      const double = readDouble(value);
      const nearest = nearestUnscaled(double, to.scale);
      if (nearest !== undefined) return fit(nearest, to.scale);
      if (!Number.isFinite(double)) return null;
      const { unscaled, scale } = printedDecimal(double);
      return fit(unscaled, scale);
    };
  }
  const read = wholeReader(from);
  return (value) => fit(read(value), 0);
}

export function toNumber(conversion: Conversion, to: NumericType): Converter {
  if (conversion.from.kind === 'date') return () => null;
  if (to.kind === 'decimal') return toDecimal(conversion, to);
  if (isIntegral(to)) return toIntegral(conversion, to);
  const { from } = conversion;
  if (to.kind === 'float' && from.kind === 'decimal') return (value: Exact) => decimalToFloat(value, from.scale);
  if (to.kind === 'float' && from.kind === 'bigint') return (value: Exact) => decimalToFloat(value, 0);
  const read = doubleReader(from);
  return to.kind === 'float' ? (value) => Math.fround(read(value)) : read;
}
