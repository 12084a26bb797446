// The three kinds of interval to and from text, as CAST does it.
import { intervalFieldOutOfRange, unmatchedInterval } from '../../errors/datetime.js';
import type { DayTimeIntervalType, DayTimeUnit, YearMonthIntervalType } from '../../types/data-type.js';
import { boundedCache } from '../bounded-cache.js';
import { add, exactOfDigits, fitsLong, magnitude, multiply, negate, quotient, remainder } from '../exact.js';
import type { CalendarInterval, Exact } from '../value.js';
import {
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MILLI,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  fitsInt,
} from './calendar.js';
import { fractionMicros, fractionText, trimBlanks, twoDigits } from './digits.js';

type IntervalType = YearMonthIntervalType | DayTimeIntervalType;

export const DAY_TIME_UNITS: readonly DayTimeUnit[] = ['day', 'hour', 'minute', 'second'];

export const MICROS_PER: Readonly<Record<DayTimeUnit, number>> = {
  day: MICROS_PER_DAY,
  hour: MICROS_PER_HOUR,
  minute: MICROS_PER_MINUTE,
  second: MICROS_PER_SECOND,
};

const KEYWORDS = { year: 'YEAR', month: 'MONTH', day: 'DAY', hour: 'HOUR', minute: 'MINUTE', second: 'SECOND' };

function unitsOf({ start, end }: DayTimeIntervalType): DayTimeUnit[] {
  return DAY_TIME_UNITS.slice(DAY_TIME_UNITS.indexOf(start), DAY_TIME_UNITS.indexOf(end) + 1);
}

const separatorBefore = (unit: DayTimeUnit): string => (unit === 'hour' ? ' ' : ':');

function literalOf(body: string, { start, end }: IntervalType): string {
  return `INTERVAL '${body}' ${KEYWORDS[start]}${start === end ? '' : ` TO ${KEYWORDS[end]}`}`;
}

function yearMonthBody(months: number, { start, end }: YearMonthIntervalType): string {
  if (start === 'month') return String(months);
  const size = Math.abs(months);
  return `${months < 0 ? '-' : ''}${Math.floor(size / 12)}${end === 'month' ? `-${size % 12}` : ''}`;
}

function dayTimeBody(micros: Exact, type: DayTimeIntervalType): string {
  let rest = magnitude(micros);
  let text = micros < 0 ? '-' : '';
  for (const unit of unitsOf(type)) {
    const count = Number(quotient(rest, MICROS_PER[unit]));
    rest = remainder(rest, MICROS_PER[unit]);
    text += (unit === type.start ? '' : separatorBefore(unit)) + (unit === 'day' ? count : twoDigits(count));
  }
  return type.end === 'second' ? text + fractionText(Number(rest)) : text;
}

/** `INTERVAL '1-2' YEAR TO MONTH`. */
export function yearMonthText(months: number, type: YearMonthIntervalType): string {
  return literalOf(yearMonthBody(months, type), type);
}

/** `INTERVAL '1 02:03:04.5' DAY TO SECOND`. */
export function dayTimeText(micros: Exact, type: DayTimeIntervalType): string {
  return literalOf(dayTimeBody(micros, type), type);
}

/** `1 years 2 days 3.5 seconds`. */
export function calendarIntervalText({ months, days, micros }: CalendarInterval): string {
  const ofHour = Number(remainder(micros, MICROS_PER_HOUR));
  const counts = {
    years: Math.trunc(months / 12),
    months: months % 12,
    days,
    hours: quotient(micros, MICROS_PER_HOUR),
    minutes: Math.trunc(ofHour / MICROS_PER_MINUTE),
  };
  const parts = Object.entries(counts).flatMap(([unit, count]) => (count === 0 ? [] : [`${count} ${unit}`]));
  const ofMinute = Math.abs(ofHour % MICROS_PER_MINUTE);
  if (ofMinute !== 0 || parts.length === 0) {
    const seconds = Math.floor(ofMinute / MICROS_PER_SECOND) + fractionText(ofMinute % MICROS_PER_SECOND);
    parts.push(`${ofHour < 0 ? '-' : ''}${seconds} seconds`);
  }
  return parts.join(' ');
}

/** Takes the signs, and any `INTERVAL '…' UNITS` that agrees with the type, off the fields. */
function unwrap(given: string, type: IntervalType): { negative: boolean; fields: string } {
  const text = trimBlanks(given);
  const match = /^interval\s+([+-]?)'(.*)'\s+(\w+)(?:\s+to\s+(\w+))?$/i.exec(text);
  const end = type.start === type.end ? undefined : type.end;
  const agrees = match !== null && match[3].toLowerCase() === type.start && match[4]?.toLowerCase() === end;
  const body = agrees ? match[2] : text;
  return { negative: (agrees && match[1] === '-') !== body.startsWith('-'), fields: body.replace(/^[+-]/, '') };
}

export function parseYearMonth(text: string, type: YearMonthIntervalType): number {
  const { negative, fields } = unwrap(text, type);
  const match = (type.start === type.end ? /^(\d+)$/ : /^(\d+)-(\d+)$/).exec(fields);
  if (!match) throw unmatchedInterval(text, type, yearMonthBody(14, type));
  const further = Number(match[2] ?? 0);
  const size = Number(match[1]) * (type.start === 'year' ? 12 : 1) + further;
  const months = negative ? 0 - size : size;
  if (further > 11 || !fitsInt(months)) throw intervalFieldOutOfRange(text, type);
  return months;
}

const dayTimeForm = boundedCache(16, (type: DayTimeIntervalType): RegExp => {
  const fields = unitsOf(type).map((unit, index) =>
    index === 0 ? '(\\d{1,19})' : `${separatorBefore(unit)}(\\d\\d?)`,
  );
  return new RegExp(`^${fields.join('')}${type.end === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}$`);
});

export function parseDayTime(text: string, type: DayTimeIntervalType): Exact {
  const { negative, fields } = unwrap(text, type);
  const units = unitsOf(type);
  const match = dayTimeForm(type).exec(fields);

  if (!match) throw unmatchedInterval(text, type, dayTimeBody(93_784_500_000, type));
  let size: Exact = fractionMicros(match[units.length + 1]);
  for (const [index, unit] of units.entries()) {
    const part = multiply(exactOfDigits(match[index + 1]), MICROS_PER[unit]);
    if (index > 0 && part >= MICROS_PER[units[index - 1]]) throw intervalFieldOutOfRange(text, type);
    size = add(size, part);
  }
  const micros = negative ? negate(size) : size;
  if (!fitsLong(micros)) throw intervalFieldOutOfRange(text, type);
  return micros;
}

/** The field of a calendar interval that each unit counts toward, and by how much. */
const CALENDAR_UNITS = new Map<string, readonly [keyof CalendarInterval, number]>([
  ['year', ['months', 12]],
  ['month', ['months', 1]],
  ['week', ['days', 7]],
  ['day', ['days', 1]],
  ['hour', ['micros', MICROS_PER_HOUR]],
  ['minute', ['micros', MICROS_PER_MINUTE]],
  ['second', ['micros', MICROS_PER_SECOND]],
  ['millisecond', ['micros', MICROS_PER_MILLI]],
  ['microsecond', ['micros', 1]],
]);

/** Reads `1 day -2 hours`, with or without `interval` before it. */
export function parseCalendarInterval(given: string): CalendarInterval | null {
  const text = trimBlanks(given)
    .toLowerCase()
    .replace(/^interval\s+/, '');
  const term = /(?:([+-])\s*)?(?=\.?\d)(\d*)(?:\.(\d{0,9}))?\s+([a-z]+?)s?(?:\s+|$)/y;
  const sums: Record<keyof CalendarInterval, Exact> = { months: 0, days: 0, micros: 0 };
  do {
    const match = term.exec(text);
    const unit = match && CALENDAR_UNITS.get(match[4]);
    if (!unit || (match[3] && match[4] !== 'second')) return null;
    const size = add(multiply(exactOfDigits(match[2]), unit[1]), fractionMicros(match[3]));
    sums[unit[0]] = add(sums[unit[0]], match[1] === '-' ? negate(size) : size);
    if (!fitsInt(Number(sums.months)) || !fitsInt(Number(sums.days)) || !fitsLong(sums.micros)) return null;
  } while (term.lastIndex < text.length);
  return { months: Number(sums.months), days: Number(sums.days), micros: sums.micros };
}
