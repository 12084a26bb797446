// An interval multiplied or divided by a number.
import { intervalDividedByZero, intervalOverflow } from '../../lib/errors/datetime.js';
import { arithmeticOverflow } from '../../lib/errors/numeric.js';
import type { Kernel } from '../../lib/plan/function.js';
import { MICROS_PER_DAY, fitsInt } from '../../lib/values/datetime/calendar.js';
import {
  MAX_LONG,
  MIN_LONG,
  add,
  exact,
  fitsLong,
  multiply,
  negate,
  quotient,
  remainder,
} from '../../lib/values/exact.js';
import { powerOfTen } from '../../lib/values/number/decimal.js';
import type { CalendarInterval, DataType, Exact } from '../define/index.js';

/** Whether the months or microseconds fit an interval of the type. */
export function fitsInterval(amount: Exact, type: DataType): boolean {
  return type.kind === 'yearMonthInterval' ? fitsInt(Number(amount)) : fitsLong(amount);
}

const magnitude = (value: Exact): Exact => (value < 0 ? negate(value) : value);

function divideHalfUp(dividend: Exact, divisor: Exact): Exact {
  const whole = quotient(dividend, divisor);
  if (multiply(magnitude(remainder(dividend, divisor)), 2) < magnitude(divisor)) return whole;
  return add(whole, dividend < 0 === divisor < 0 ? 1 : -1);
}

function exactOf(whole: number): Exact {
  return Number.isSafeInteger(whole) ? whole + 0 : BigInt(whole);
}

function roundHalfUp(value: number): Exact {
  if (!Number.isFinite(value)) throw intervalOverflow();
  return exactOf(Math.sign(value) * Math.round(Math.abs(value)));
}

export function scaleAnsiInterval(divides: boolean, type: DataType, factorType: DataType): Kernel {
  const unit = powerOfTen(factorType.kind === 'decimal' ? factorType.scale : 0);
  const floating = factorType.kind === 'double' || factorType.kind === 'float';
  return (amount: Exact, factor: Exact) => {
    if (divides && factor === 0) throw intervalDividedByZero();
    let result: Exact;
    if (floating) result = roundHalfUp(divides ? Number(amount) / Number(factor) : Number(amount) * Number(factor));
    else result = divides ? divideHalfUp(multiply(amount, unit), factor) : divideHalfUp(multiply(amount, factor), unit);
    if (!fitsInterval(result, type)) throw intervalOverflow();
    return result;
  };
}

/** Java's `Math.round`, which saturates. */
function roundToLong(value: number): Exact {
  if (Math.abs(value) >= 2 ** 63) return exact(value < 0 ? MIN_LONG : MAX_LONG);
  return exactOf(Math.round(value) || 0);
}

/** A fraction of a month is dropped, and a fraction of a day becomes microseconds. */
export function scaleCalendarInterval(divides: boolean, ansi: boolean): Kernel {
  const wholePart = (value: number): number => {
    const whole = Math.trunc(value) || 0;
    if (ansi && !fitsInt(whole)) throw arithmeticOverflow('The interval');
    return Math.min(Math.max(whole, -(2 ** 31)), 2 ** 31 - 1);
  };
  return (interval: CalendarInterval, factor: number) => {
    if (divides && factor === 0) {
      if (ansi) throw intervalDividedByZero();
      return null;
    }
    const scale = (value: Exact): number => (divides ? Number(value) / factor : Number(value) * factor);
    const days = wholePart(scale(interval.days));
    const micros = roundToLong(scale(interval.micros) + MICROS_PER_DAY * (scale(interval.days) - days));
    return { months: wholePart(scale(interval.months)), days, micros };
  };
}
