// An interval multiplied or divided by a number.
import { intervalDividedByZero, intervalOverflow } from '../../lib/errors/datetime.js';
import { arithmeticOverflow } from '../../lib/errors/numeric.js';
import type { Kernel } from '../../lib/plan/function.js';
import { MICROS_PER_DAY, fitsInt } from '../../lib/values/datetime/calendar.js';
import { fitsLong, multiply } from '../../lib/values/exact.js';
import { divideRounded, powerOfTen } from '../../lib/values/number/decimal.js';
import { longOfDouble, wholeOf } from '../../lib/values/number/integers.js';
import type { CalendarInterval, DataType, Exact } from '../define/index.js';

/** Whether the months or microseconds fit an interval of the type. */
export function fitsInterval(amount: Exact, type: DataType): boolean {
  return type.kind === 'yearMonthInterval' ? fitsInt(Number(amount)) : fitsLong(amount);
}

function roundHalfUp(value: number): Exact {
  if (!Number.isFinite(value)) throw intervalOverflow();
  return wholeOf(Math.sign(value) * Math.round(Math.abs(value)));
}

export function scaleAnsiInterval(divides: boolean, type: DataType, factorType: DataType): Kernel {
  const unit = powerOfTen(factorType.kind === 'decimal' ? factorType.scale : 0);
  const floating = factorType.kind === 'double' || factorType.kind === 'float';
  return (amount: Exact, factor: Exact) => {
    if (divides && factor === 0) throw intervalDividedByZero();
    let result: Exact;
    if (floating) result = roundHalfUp(divides ? Number(amount) / Number(factor) : Number(amount) * Number(factor));
    else
      result = divides ? divideRounded(multiply(amount, unit), factor) : divideRounded(multiply(amount, factor), unit);
    if (!fitsInterval(result, type)) throw intervalOverflow();
    return result;
  };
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
    const micros = longOfDouble(Math.round(scale(interval.micros) + MICROS_PER_DAY * (scale(interval.days) - days)));
    return { months: wholePart(scale(interval.months)), days, micros };
  };
}
