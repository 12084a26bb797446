// Spark's three kinds of interval as users see them.
import { DAY_TO_SECOND, YEAR_TO_MONTH } from '../types/data-type.js';
import { calendarIntervalText, dayTimeText, yearMonthText } from '../values/datetime/interval-text.js';
import { int32Argument, longArgument } from './arguments.js';

/** A value of `INTERVAL YEAR TO MONTH`, or of one of its units. */
export class YearMonthInterval {
  readonly months: number;

  constructor(months: number) {
    this.months = int32Argument(months, "An interval's months");
  }

  /** Spark's text, such as `INTERVAL '1-2' YEAR TO MONTH`. */
  toString(): string {
    return yearMonthText(this.months, YEAR_TO_MONTH);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** A value of `INTERVAL DAY TO SECOND`, or of some of its units. */
export class DayTimeInterval {
  /** A `bigint` only past 2^53. */
  readonly microseconds: number | bigint;

  constructor(microseconds: number | bigint) {
    this.microseconds = longArgument(microseconds, "An interval's microseconds");
  }

  /** Spark's text, such as `INTERVAL '1 02:03:04.5' DAY TO SECOND`. */
  toString(): string {
    return dayTimeText(this.microseconds, DAY_TO_SECOND);
  }

  toJSON(): string {
    return this.toString();
  }
}

/** A value of the type `interval`, which `make_interval` gives. Its three parts do not convert into each other. */
export class CalendarInterval {
  readonly months: number;
  readonly days: number;
  /** A `bigint` only past 2^53. */
  readonly microseconds: number | bigint;

  constructor(months: number, days = 0, microseconds: number | bigint = 0) {
    this.months = int32Argument(months, "An interval's months");
    this.days = int32Argument(days, "An interval's days");
    this.microseconds = longArgument(microseconds, "An interval's microseconds");
  }

  /** Spark's text, such as `1 years 2 days`. */
  toString(): string {
    return calendarIntervalText({ months: this.months, days: this.days, micros: this.microseconds });
  }

  toJSON(): string {
    return this.toString();
  }
}
