// Reads text by a legacy pattern: numbers may have any width, and whatever follows the last field is ignored.
import { add, fitsLong, multiply } from '../exact.js';
import type { Exact } from '../value.js';
import { MICROS_PER_MILLI, MICROS_PER_SECOND, daysOf } from './calendar.js';
import { microsOf } from './clock.js';
import {
  type LegacyPart,
  clockFields,
  dateFields,
  fieldOf,
  hybridDate,
  hybridDays,
  legacyParts,
  namesOf,
  weekStart,
} from './legacy-syntax.js';
import { type LocaleNames, localeNames } from './locale-names.js';
import { offsetsByName } from './zone-names.js';
import type { Zone } from './zone.js';

/** By letter. `X` is the offset in seconds. */
type Fields = Partial<Record<string, number>>;
/** Gives the position after what it read, or -1. */
type Reader = (text: string, at: number, fields: Fields) => number;

const MILLIS_PER_DAY = 86_400_000;
const LAST_YEAR = 300_000;
/** A year of two digits is the nearest that is at most this many years ago. */
const YEARS_BACK = 80;
const NUMBER = /[ \t]*(-?\d+(?:E-?\d+)?)/y;
const ISO_OFFSETS = [
  /[ \t]*(?:Z|([+-])(\d\d))/y,
  /[ \t]*(?:Z|([+-])(\d\d)(\d\d))/y,
  /[ \t]*(?:Z|([+-])(\d\d):(\d\d))/y,
];
const GENERAL_OFFSET = /[ \t]*(?:([+-])(\d\d)(\d\d)|GMT([+-])(\d\d?):(\d\d)|GMT(?![+-]))/iy;

function matchAt(form: RegExp, text: string, at: number): RegExpExecArray | null {
  form.lastIndex = at;
  return form.exec(text);
}

function wordReader(field: string, words: readonly (readonly [string, number])[]): Reader {
  const longestFirst = words.toSorted(([left], [right]) => right.length - left.length);
  return (text, at, fields) => {
    const found = longestFirst.find(([word]) => text.slice(at, at + word.length).toLowerCase() === word);
    if (!found) return -1;
    fields[field] = found[1];
    return at + found[0].length;
  };
}

function zoneReader(letter: string, count: number): Reader {
  let byName: Reader | undefined;
  return (text, at, fields) => {
    const match = matchAt(letter === 'X' ? ISO_OFFSETS[count - 1] : GENERAL_OFFSET, text, at);
    if (!match) return letter === 'X' ? -1 : (byName ??= wordReader('X', offsetsByName()))(text, at, fields);
    const [sign = '+', hours = '0', minutes = '0'] = match.slice(1).filter(Boolean);
    if (Number(hours) > 23 || Number(minutes) > 59) return -1;
    fields.X = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
    return at + match[0].length;
  };
}

/** @param isAbutted Whether a number follows directly, so that this one takes only as many characters as letters. */
function numberReader(letter: string, count: number, isAbutted: boolean): Reader {
  const firstYear = new Date().getUTCFullYear() - YEARS_BACK;
  return (text, at, fields) => {
    if (isAbutted && at + count > text.length) return -1;
    const match = matchAt(NUMBER, isAbutted ? text.slice(0, at + count) : text, at);
    if (!match) return -1;
    const value = Math.trunc(Number(match[1]));
    const isShortYear = 'yY'.includes(letter) && count < 3 && /^\d\d$/.test(match[0]);
    fields[fieldOf(letter)] = isShortYear ? firstYear + ((value - (firstYear % 100) + 100) % 100) : value;
    return Math.abs(value) < 2 ** 31 ? at + match[0].length : -1;
  };
}

function readerOf(part: LegacyPart, next: LegacyPart | undefined, words: LocaleNames): Reader {
  if (typeof part === 'string') return (text, at) => (text.startsWith(part, at) ? at + part.length : -1);
  const { letter, count } = part;
  if ('zZX'.includes(letter)) return zoneReader(letter, count);
  const names = namesOf(letter, count, words);
  if (names) {
    const valued = (list: readonly string[]): [string, number][] =>
      list.map((name, index) => [name.toLowerCase(), index + names.first]);
    return wordReader(fieldOf(letter), [...valued(names.full), ...valued(names.short)]);
  }
  const isAbutted =
    typeof next === 'object' && !'zZX'.includes(next.letter) && !namesOf(next.letter, next.count, words);
  return numberReader(letter, count, isAbutted);
}

/** The day, from the first of the sets of fields that the text has. A week-based year overrides a month and a day. */
function resolveDay({ G, y = 1970, Y, M = 1, w, W, D, d, F, u }: Fields): number {
  const inWeek = (first: number, week: number): number => weekStart(first) + (week - 1) * 7 + ((u ?? 0) % 7);
  if (Y !== undefined) return inWeek(hybridDays(Y, 1, 1), w ?? 1);
  const year = (G === 0 ? 1 - y : y) + Math.floor((M - 1) / 12);
  const month = ((((M - 1) % 12) + 12) % 12) + 1;
  if (d !== undefined) return hybridDays(year, month, d);
  if (D !== undefined) return hybridDays(year, 1, 1) + D - 1;
  if (w !== undefined) return inWeek(hybridDays(year, 1, 1), w);
  const first = hybridDays(year, month, 1);
  if (W !== undefined) return inWeek(first, W);
  if (F === undefined && u === undefined) return first;
  return inWeek(first, (F ?? 1) + Number(inWeek(first, 1) < first));
}

function resolveMillis({ a = 0, H, k, K, h = 0, m = 0, s = 0 }: Fields): number {
  const hour = H ?? (k === 24 ? 0 : k) ?? a * 12 + (K ?? (h === 12 ? 0 : h));
  return ((hour * 60 + m) * 60 + s) * 1000;
}

/** Whether no field overflowed, and none contradicts another. */
function isConsistent(fields: Fields, days: number, millis: number): boolean {
  const actual: Fields = Object.assign(dateFields(days), clockFields(millis));
  const ignored = fields.Y === undefined ? 'X' : 'XyMdDWF';
  return Object.keys(fields).every((letter) => ignored.includes(letter) || fields[letter] === actual[letter]);
}

/** A time that the clocks repeated is taken the second time round. */
function instantOf(local: Exact, zone: Zone, isLenient: boolean): Exact | null {
  const instant = zone.toInstant(local, zone.offsetAt(add(local, MILLIS_PER_DAY * MICROS_PER_MILLI)));
  return isLenient || zone.toLocal(instant) === local ? instant : null;
}

/** @param forFiles In the options of a format, a field may overflow into the next, and `S` is scaled by its width. */
export function legacyParser(
  pattern: string,
  zone: Zone,
  locale?: string,
  forFiles = false,
): (text: string) => Exact | null {
  const [parts, words] = [legacyParts(pattern), localeNames(locale)];
  const readers = parts.map((part, index) => readerOf(part, parts[index + 1], words));
  const fraction = parts.findLast((part) => typeof part === 'object' && part.letter === 'S');
  const unit = forFiles && typeof fraction === 'object' ? MICROS_PER_SECOND / 10 ** fraction.count : MICROS_PER_MILLI;
  return (text) => {
    const fields: Fields = {};
    if (readers.reduce((at, read) => (at < 0 ? at : read(text, at, fields)), 0) <= 0) return null;
    const days = resolveDay(fields);
    if (Math.abs(days) > LAST_YEAR * 366) return null;
    const [millis, micros] = [resolveMillis(fields), Math.floor((fields.S ?? 0) * unit)];
    const total = millis + Math.floor(micros / MICROS_PER_MILLI);
    if (!forFiles && !(total >= 0 && total < MILLIS_PER_DAY && isConsistent(fields, days, total))) return null;
    // Spark keeps the Julian date's numbers, and reads them as a Gregorian date.
    const { year, month, day } = hybridDate(days);
    const local = add(add(microsOf(daysOf(year, month, 1) + day - 1), multiply(millis, MICROS_PER_MILLI)), micros);
    const instant =
      fields.X === undefined ? instantOf(local, zone, forFiles) : add(local, -fields.X * MICROS_PER_SECOND);
    return instant !== null && fitsLong(instant) ? instant : null;
  };
}
