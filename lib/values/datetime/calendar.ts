// The proleptic Gregorian calendar, on days since 1970-01-01. Year 0 is 1 BC.
export const MICROS_PER_MILLI = 1000;
export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60_000_000;
export const MICROS_PER_HOUR = 3_600_000_000;
export const MICROS_PER_DAY = 86_400_000_000;
export const SECONDS_PER_DAY = 86_400;
export const DAYS_PER_400_YEARS = 146_097;

/** Counting from 0000-03-01 puts each leap day at the end of its year. */
const DAYS_BEFORE_EPOCH = 719_468;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function isLeapYear(year: number): boolean {
  return (year & 3) === 0 && ((year | 0) % 100 !== 0 || (year & 15) === 0);
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeapYear(year) ? 29 : 28;
  return 30 + ((month + (month >> 3)) & 1);
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** The day number of a date, which must exist. */
export function daysOf(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const cycle = Math.floor(marchYear / 400);
  const yearOfCycle = (marchYear - cycle * 400) | 0;
  const dayOfMarchYear = (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 1;
  const dayOfCycle = yearOfCycle * 365 + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0) + dayOfMarchYear;
  return cycle * DAYS_PER_400_YEARS + dayOfCycle - DAYS_BEFORE_EPOCH;
}

export function civilOf(days: number): CivilDate {
  const cycle = Math.floor((days + DAYS_BEFORE_EPOCH) / DAYS_PER_400_YEARS) | 0;
  const quarterDays = 4 * ((days + DAYS_BEFORE_EPOCH - cycle * DAYS_PER_400_YEARS) | 0) + 3;
  const century = (quarterDays / DAYS_PER_400_YEARS) | 0;
  const ofCentury = (quarterDays - century * DAYS_PER_400_YEARS) | 3;
  const yearOfCentury = (ofCentury / 1461) | 0;
  const dayOfMarchYear = (ofCentury - yearOfCentury * 1461) >> 2;
  const monthFromMarch = ((5 * dayOfMarchYear + 2) / 153) | 0;
  const inNextYear = monthFromMarch >= 10 ? 1 : 0;
  return {
    year: cycle * 400 + century * 100 + yearOfCentury + inNextYear,
    month: monthFromMarch + 3 - 12 * inNextYear,
    day: dayOfMarchYear - (((153 * monthFromMarch + 2) / 5) | 0) + 1,
  };
}

export function quarterOf(month: number): number {
  return ((month + 2) / 3) | 0;
}

/** Monday is 0. */
export function weekdayOf(days: number): number {
  return ((days % 7) + 10) % 7;
}

export function dayOfYear(days: number): number {
  return days - daysOf(civilOf(days).year, 1, 1) + 1;
}

/** An ISO week belongs to the year of its Thursday. */
function thursdayOf(days: number): number {
  return days - weekdayOf(days) + 3;
}

export function isoWeekOf(days: number): number {
  return ((dayOfYear(thursdayOf(days)) + 6) / 7) | 0;
}

export function isoWeekYearOf(days: number): number {
  return civilOf(thursdayOf(days)).year;
}

/** A day that the target month lacks becomes its last. The result may not fit a DATE. */
export function plusMonths(days: number, months: number): number {
  const { year, month, day } = civilOf(days);
  const total = year * 12 + month - 1 + months;
  const newYear = Math.floor(total / 12);
  const newMonth = total - newYear * 12 + 1;
  return daysOf(newYear, newMonth, Math.min(day, daysInMonth(newYear, newMonth)));
}

export function fitsInt(value: number): boolean {
  return (value | 0) === value;
}
