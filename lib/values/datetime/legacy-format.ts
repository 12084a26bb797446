// Writes an instant by a legacy pattern.
import type { Exact } from '../value.js';
import { MICROS_PER_MILLI, MICROS_PER_SECOND, civilOf } from './calendar.js';
import { dayOf, timeOfDay } from './clock.js';
import { twoDigits } from './digits.js';
import { clockFields, dateFields, fieldOf, hybridDays, legacyParts, namesOf } from './legacy-syntax.js';
import { localeNames } from './locale-names.js';
import { zoneName } from './zone-names.js';
import type { Zone } from './zone.js';

function zoneText(letter: string, count: number, zone: Zone, instant: Exact): string {
  if (letter === 'z') return zoneName(zone, instant, count > 3, false).replace(/^[+-]/, 'GMT$&');
  const minutes = Math.trunc(zone.offsetAt(instant) / 60);
  if (letter === 'X' && minutes === 0) return 'Z';
  const hours = (minutes < 0 ? '-' : '+') + twoDigits(Math.floor(Math.abs(minutes) / 60));
  if (letter === 'X' && count === 1) return hours;
  return hours + (letter === 'X' && count === 3 ? ':' : '') + twoDigits(Math.abs(minutes) % 60);
}

/** @param forFiles In the options of a format, `S` is the digits of a fraction. Elsewhere it counts milliseconds. */
export function legacyFormatter(
  pattern: string,
  zone: Zone,
  locale?: string,
  forFiles = false,
): (micros: Exact) => string {
  const [parts, words] = [legacyParts(pattern), localeNames(locale)];
  return (instant) => {
    const local = zone.toLocal(instant);
    const [{ year, month, day }, time] = [civilOf(dayOf(local)), timeOfDay(local)];
    const fields = Object.assign(
      dateFields(hybridDays(year, month, day)),
      clockFields(Math.floor(time / MICROS_PER_MILLI)),
    );
    const texts = parts.map((part) => {
      if (typeof part === 'string') return part;
      const { letter, count } = part;
      if ('zZX'.includes(letter)) return zoneText(letter, count, zone, instant);
      if (letter === 'S' && forFiles) return `${(time % MICROS_PER_SECOND) + MICROS_PER_SECOND}000`.slice(1, count + 1);
      const [value, names] = [fields[fieldOf(letter)], namesOf(letter, count, words)];
      if (names) return (count > 3 ? names.full : names.short)[value - names.first];
      return String('yY'.includes(letter) && count === 2 ? value % 100 : value).padStart(count, '0');
    });
    return texts.join('');
  };
}
