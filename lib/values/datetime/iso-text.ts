// Dates and timestamps to and from text, as CAST does it.
import { fitsLong } from '../exact.js';
import type { Exact } from '../value.js';
import { MICROS_PER_SECOND, civilOf, daysOf, fitsInt, isValidDate } from './calendar.js';
import { dayOf, microsOf, timeOf, timeOfDay } from './clock.js';
import { digitsAt, fractionMicros, fractionText, trimBlanks, twoDigits } from './digits.js';
import { UTC, type Zone, findZone } from './zone.js';

const [SPACE, DASH, POINT, COLON, LETTER_T, LETTER_Z] = [0x20, 0x2d, 0x2e, 0x3a, 0x54, 0x5a];

const DATE_FORM = /^([+-]?\d{4,7})(?:-(\d\d?)(?:-(\d\d?)(?:[ T].*)?)?)?$/s;
const TIMESTAMP_FORM = /^([+-]?\d{4,6})(?:-(\d\d?)(?:-(\d\d?)(?:[ T](.*))?)?)?$/s;
const TIME_FORM = /^(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?(\D.*)?)?)?$/s;

/** The date that text begins with, if it is written `yyyy-MM-dd`. */
function leadingDate(text: string): number | null {
  if (text.charCodeAt(4) !== DASH || text.charCodeAt(7) !== DASH) return null;
  const year = digitsAt(text, 0, 4);
  const month = digitsAt(text, 5, 2);
  const day = digitsAt(text, 8, 2);
  return year >= 0 && isValidDate(year, month, day) ? daysOf(year, month, day) : null;
}

function matchedDate([, yearText, monthText = '1', dayText = '1']: RegExpExecArray): number | null {
  const year = Number(yearText);
  const month = Number(monthText);
  const day = Number(dayText);
  return isValidDate(year, month, day) ? daysOf(year, month, day) : null;
}

export function parseDate(text: string): number | null {
  const plain = text.length === 10 ? leadingDate(text) : null;
  if (plain !== null) return plain;
  const match = DATE_FORM.exec(trimBlanks(text));
  const days = match && matchedDate(match);
  return days !== null && fitsInt(days) ? days : null;
}

function validTime(hour: number, minute: number, second: number, micro: number): number | null {
  const valid = hour >= 0 && hour < 24 && minute >= 0 && minute < 60 && second >= 0 && second < 60 && micro >= 0;
  return valid ? timeOf(hour, minute, second, micro) : null;
}

const FRACTION_SCALES = [1_000_000, 100_000, 10_000, 1000, 100, 10, 1];

/** The quick way, for text that is `yyyy-MM-dd HH:mm:ss[.ffffff]` up to `end`. */
function plainLocal(text: string, end: number): Exact | null {
  if (end < 19 || end > 26 || (end > 19 && text.charCodeAt(19) !== POINT)) return null;
  const separator = text.charCodeAt(10);
  if (separator !== SPACE && separator !== LETTER_T) return null;
  if (text.charCodeAt(13) !== COLON || text.charCodeAt(16) !== COLON) return null;
  const micro = end > 20 ? digitsAt(text, 20, end - 20) * FRACTION_SCALES[end - 20] : 0;
  const days = leadingDate(text);
  const time = validTime(digitsAt(text, 11, 2), digitsAt(text, 14, 2), digitsAt(text, 17, 2), micro);
  return days === null || time === null ? null : microsOf(days, time);
}

export interface TimestampParts {
  /** Missing where the text is only a time of day. */
  readonly days?: number;
  readonly time: number;
  /** The zone that the text names. */
  readonly zone?: Zone;
}

function timeParts(text: string, days?: number): TimestampParts | null {
  const match = TIME_FORM.exec(text);
  if (!match) return null;
  const [, hour, minute = '0', second = '0', fraction, zoneId] = match;
  const time = validTime(Number(hour), Number(minute), Number(second), fractionMicros(fraction));
  const zone = zoneId === undefined ? undefined : findZone(trimBlanks(zoneId));
  return time === null || zone === null ? null : { days, time, zone };
}

/** What text in any of CAST's forms says, before defaults fill in the rest. */
export function timestampParts(given: string): TimestampParts | null {
  const text = trimBlanks(given);
  const match = TIMESTAMP_FORM.exec(text);
  if (!match) {
    if (given.startsWith('T')) return timeParts(text.slice(1));
    return text.includes(':') ? timeParts(text) : null;
  }
  const days = matchedDate(match);
  if (days === null) return null;
  return match[4] === undefined ? { days, time: 0 } : timeParts(match[4], days);
}

/** A zone in the text wins over `zone`. A time with no date is today's. */
export function parseTimestamp(text: string, zone: Zone): Exact | null {
  const inUtc = text.charCodeAt(text.length - 1) === LETTER_Z;
  const plain = plainLocal(text, inUtc ? text.length - 1 : text.length);
  if (plain !== null) return inUtc ? plain : zone.toInstant(plain);
  const parts = timestampParts(text);
  if (!parts) return null;
  const within = parts.zone ?? zone;
  const micros = within.toInstant(microsOf(parts.days ?? dayOf(within.toLocal(Date.now() * 1000)), parts.time));
  return fitsLong(micros) ? micros : null;
}

/** A zone in the text is ignored. */
export function parseTimestampNtz(text: string): Exact | null {
  const plain = plainLocal(text, text.length);
  if (plain !== null) return plain;
  const parts = timestampParts(text);
  if (parts?.days === undefined) return null;
  const micros = microsOf(parts.days, parts.time);
  return fitsLong(micros) ? micros : null;
}

const DAYS_FROM_TODAY = new Map(Object.entries({ yesterday: -1, today: 0, tomorrow: 1 }));

/** The value of `epoch`, `now`, `today`, `yesterday` or `tomorrow`, which literals and casts of constants take. */
export function specialDatetime(
  text: string,
  kind: 'date' | 'timestamp' | 'timestamp_ntz',
  zone: Zone,
  now: Exact,
): Exact | null {
  const match = /^([a-z]+) *(.*)$/i.exec(trimBlanks(text));
  if (!match) return null;
  const word = match[1].toLowerCase();
  if (match[2] !== '' && (word === 'now' || !findZone(match[2]))) return null;
  if (word === 'epoch') return 0;
  const local = zone.toLocal(now);
  if (word === 'now') return kind === 'date' ? dayOf(local) : kind === 'timestamp' ? now : local;
  const shift = DAYS_FROM_TODAY.get(word);
  if (shift === undefined) return null;
  const days = dayOf(local) + shift;
  return kind === 'date' ? days : (kind === 'timestamp' ? zone : UTC).toInstant(microsOf(days));
}

function yearText(year: number): string {
  if (year >= 1000) return year > 9999 ? `+${year}` : String(year);
  return (year < 0 ? '-' : '') + String(Math.abs(year)).padStart(4, '0');
}

export function dateText(days: number): string {
  const { year, month, day } = civilOf(days);
  return `${yearText(year)}-${twoDigits(month)}-${twoDigits(day)}`;
}

/** Pass UTC for a TIMESTAMP_NTZ. */
export function timestampText(micros: Exact, zone: Zone): string {
  const local = zone.toLocal(micros);
  const time = timeOfDay(local);
  const second = (time / MICROS_PER_SECOND) | 0;
  const clock = `${twoDigits((second / 3600) | 0)}:${twoDigits(((second / 60) | 0) % 60)}:${twoDigits(second % 60)}`;
  return `${dateText(dayOf(local))} ${clock}${fractionText((time - second * MICROS_PER_SECOND) | 0)}`;
}
