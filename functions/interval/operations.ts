// The kernels of arithmetic on dates, timestamps and intervals.
import { intervalOverflow, timeAddedToDate } from '../../lib/errors/datetime.js';
import { arithmeticOverflow, divideByZero } from '../../lib/errors/numeric.js';
import type { Kernel } from '../../lib/plan/function.js';
import { defineOperation, fixedOperation } from '../../lib/plan/operation.js';
import type { Settings } from '../../lib/settings.js';
import { MICROS_PER_DAY, fitsInt, plusMonths } from '../../lib/values/datetime/calendar.js';
import { dayOf, microsOf } from '../../lib/values/datetime/clock.js';
import {
  checkedDate,
  dateAddMonths,
  timestampAddDayTime,
  timestampAddInterval,
  timestampAddMonths,
} from '../../lib/values/datetime/shift.js';
import { UTC, type Zone } from '../../lib/values/datetime/zone.js';
import { add, fitsLong, magnitude, negate, quotient, subtract, wrapLong } from '../../lib/values/exact.js';
import type { CalendarInterval, DataType, Exact } from '../define/index.js';
import { fitsInterval, scaleAnsiInterval, scaleCalendarInterval } from './scale.js';

export type Sign = '+' | '-';

function calendarInterval(months: number, days: number, micros: Exact, ansi: boolean): CalendarInterval {
  if (ansi && !(fitsInt(months) && fitsInt(days) && fitsLong(micros))) throw arithmeticOverflow('The interval');
  return { months: months | 0, days: days | 0, micros: wrapLong(micros) };
}

function checkedInterval(amount: Exact, type: DataType): Exact {
  if (!fitsInterval(amount, type)) throw intervalOverflow();
  return amount;
}

const zoneFor = ({ kind }: DataType, settings: Settings): Zone => (kind === 'timestamp_ntz' ? UTC : settings.zone);

export const SHIFT_DAYS = defineOperation('shift days', (sign: Sign) =>
  sign === '+'
    ? (start: number, count: number) => (start + count) | 0
    : (start: number, count: number) => (start - count) | 0,
);

export const WHOLE_DAYS = fixedOperation('whole days', (micros: Exact) => quotient(micros, MICROS_PER_DAY));

export const NEGATE = defineOperation('negate interval', (type: DataType, ansi: boolean) =>
  type.kind === 'interval'
    ? ({ months, days, micros }: CalendarInterval) => calendarInterval(-months, -days, negate(micros), ansi)
    : (amount: Exact) => checkedInterval(negate(amount), type),
);

export const MAGNITUDE = defineOperation(
  'interval magnitude',
  (type: DataType) => (amount: Exact) => checkedInterval(magnitude(amount), type),
);

/** Adds an interval to a timestamp, or to a date one that leaves it a date. */
export const SHIFT = defineOperation('shift', (start: DataType, step: DataType, settings: Settings): Kernel => {
  const zone = zoneFor(start, settings);
  if (step.kind === 'yearMonthInterval')
    return start.kind === 'date'
      ? dateAddMonths
      : (micros: Exact, months: number) => timestampAddMonths(micros, months, zone);
  if (step.kind !== 'interval') return (micros: Exact, amount: Exact) => timestampAddDayTime(micros, amount, zone);
  if (start.kind !== 'date')
    return (micros: Exact, amount: CalendarInterval) => timestampAddInterval(micros, amount, zone);
  return (days: number, amount: CalendarInterval) => {
    if (amount.micros === 0) return checkedDate(plusMonths(days, amount.months) + amount.days);
    if (settings.ansi) throw timeAddedToDate();
    return dayOf(zone.toLocal(timestampAddInterval(zone.toInstant(microsOf(days)), amount, zone)));
  };
});

export const DIFFERENCE = defineOperation(
  'time difference',
  (operand: DataType, result: DataType, settings: Settings) => {
    if (operand.kind === 'date') return (end: number, start: number) => checkedInterval(microsOf(end - start), result);
    const zone = zoneFor(operand, settings);
    return (end: Exact, start: Exact) => checkedInterval(subtract(zone.toLocal(end), zone.toLocal(start)), result);
  },
);

export const SUM = defineOperation('interval sum', (sign: Sign, type: DataType, ansi: boolean) => {
  const combine = sign === '+' ? add : subtract;
  if (type.kind !== 'interval') return (left: Exact, right: Exact) => checkedInterval(combine(left, right), type);
  const factor = sign === '+' ? 1 : -1;
  return (left: CalendarInterval, right: CalendarInterval) => {
    const [months, days] = [left.months + factor * right.months, left.days + factor * right.days];
    return calendarInterval(months, days, combine(left.micros, right.micros), ansi);
  };
});

export const QUOTIENT = defineOperation('interval quotient', (ansi: boolean) => (left: Exact, right: Exact) => {
  if (right === 0 && ansi) throw divideByZero();
  return right === 0 ? null : wrapLong(quotient(left, right));
});

export const SCALE_CALENDAR = defineOperation('scale calendar interval', scaleCalendarInterval);
export const SCALE = defineOperation('scale interval', scaleAnsiInterval);
