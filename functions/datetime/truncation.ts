import { illegalDayOfWeek } from '../../lib/errors/datetime.js';
import { civilOf, daysInMonth, weekdayOf } from '../../lib/values/datetime/calendar.js';
import { ENGLISH } from '../../lib/values/datetime/locale-names.js';
import { dateTruncator, timestampTruncator } from '../../lib/values/datetime/truncate.js';
import { DATE, STRING, TIMESTAMP, compiled, literal, register, rewrite, scalar } from '../define/index.js';

/** The unit comes first, because Spark does not evaluate the date when the unit is unknown. */
const truncateDate = scalar({
  args: [compiled(STRING, dateTruncator, { compilesAny: true }), DATE],
  returns: DATE,
  nullable: true,
  kernel: (truncate, days) => truncate && truncate(days),
});
register({ truncateDate });

/**
 * The start of the unit of time that a timestamp falls in.
 * @param unit YEAR, QUARTER, MONTH, WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND. Any other gives NULL.
 *   A week starts on Monday.
 * @param timestamp The timestamp, which is read in the session's time zone.
 * @example fromColumns({ at: [new Date('2031-08-17T21:04:39Z')] })
 *   .select(F.date_trunc('week', 'at')) // 2031-08-11 00:00:00
 * @example sql`SELECT date_trunc('hour', TIMESTAMP '2031-08-17 21:04:39')` // 2031-08-17 21:00:00
 */
export const date_trunc = scalar({
  args: [
    compiled(literal(STRING), (unit, { settings }) => timestampTruncator(unit, settings.zone), { compilesAny: true }),
    TIMESTAMP,
  ],
  returns: TIMESTAMP,
  nullable: true,
  kernel: (truncate, micros) => truncate && truncate(micros),
});

/**
 * The first day of the unit of time that a date falls in.
 * @param date The date.
 * @param unit YEAR, QUARTER, MONTH or WEEK. Any other gives NULL. A week starts on Monday.
 * @example fromColumns({ sent: ['2031-08-17'] }).select(F.trunc('sent', 'month')) // 2031-08-01
 * @example sql`SELECT trunc(DATE '2031-08-17', 'quarter')` // 2031-07-01
 */
export const trunc = rewrite({
  args: [DATE, literal(STRING)],
  returns: DATE,
  into: ([date, unit]) => truncateDate(unit, date),
});

/**
 * The last day of the month that `date` falls in.
 * @param date The date.
 * @example fromColumns({ sent: ['2031-02-03', '2032-02-03'] }).select(F.last_day('sent')) // 2031-02-28; 2032-02-29
 * @example sql`SELECT last_day(DATE '2032-02-03')` // 2032-02-29
 */
export const last_day = scalar({
  args: [DATE],
  returns: DATE,
  kernel(days) {
    const { year, month, day } = civilOf(days);
    return (days - day + daysInMonth(year, month)) | 0;
  },
});

/**
 * The first day after a date that is a given day of the week.
 * @param date The date, which itself does not count.
 * @param dayOfWeek The day's English name, or its first two or three letters.
 * @ansi Any other name fails. With ANSI mode off it gives NULL.
 * @example fromColumns({ sent: ['2031-08-17', '2031-08-18'] })
 *   .select(F.next_day('sent', 'Monday')) // 2031-08-18; 2031-08-25
 * @example sql`SELECT next_day(DATE '2031-08-17', 'Fri')` // 2031-08-22
 */
export const next_day = scalar({
  args: [
    DATE,
    compiled(literal(STRING), (text, { settings }) => {
      const spells = (name: string): boolean =>
        [2, 3, name.length].some((length) => name.slice(0, length).toUpperCase() === text.toUpperCase());
      const weekday = ENGLISH.days.findIndex(spells);
      if (weekday < 0 && settings.ansi) throw illegalDayOfWeek(text);
      return weekday;
    }),
  ],
  returns: DATE,
  nullable: true,
  kernel: (days, weekday) => (weekday < 0 ? null : (days + 7 - weekdayOf(days - weekday)) | 0),
});
