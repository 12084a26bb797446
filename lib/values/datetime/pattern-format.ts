// Writes an instant by the parts of a pattern.
import type { Exact } from '../value.js';
import { MICROS_PER_SECOND, civilOf, dayOfYear, quarterOf, weekdayOf } from './calendar.js';
import { dayOf, timeOfDay } from './clock.js';
import { twoDigits } from './digits.js';
import { type NumberPart, type OffsetStyle, type Part, offsetStyle } from './pattern-syntax.js';
import { zoneName } from './zone-names.js';
import type { Zone } from './zone.js';

export const MODIFIED_JULIAN_EPOCH = 40_587;

interface Moment {
  readonly instant: Exact;
  readonly zone: Zone;
  readonly days: number;
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly secondOfDay: number;
  readonly micro: number;
}

type Writer = (moment: Moment) => string;

const FIELDS: Readonly<Record<string, (moment: Moment) => number>> = {
  G: ({ year }) => (year > 0 ? 1 : 0),
  u: ({ year }) => year,
  y: ({ year }) => (year > 0 ? year : 1 - year),
  Q: ({ month }) => quarterOf(month),
  M: ({ month }) => month,
  d: ({ day }) => day,
  D: ({ days }) => dayOfYear(days),
  E: ({ days }) => weekdayOf(days),
  F: ({ day }) => ((day - 1) % 7) + 1,
  g: ({ days }) => days + MODIFIED_JULIAN_EPOCH,
  a: ({ hour }) => (hour < 12 ? 0 : 1),
  H: ({ hour }) => hour,
  k: ({ hour }) => hour || 24,
  K: ({ hour }) => hour % 12,
  h: ({ hour }) => hour % 12 || 12,
  m: ({ secondOfDay }) => ((secondOfDay / 60) | 0) % 60,
  s: ({ secondOfDay }) => secondOfDay % 60,
};

function numberWriter({ field, least, most, sign }: NumberPart): Writer {
  const valueOf = FIELDS[field];
  if (most === 2) return (moment) => twoDigits(Math.abs(valueOf(moment)) % 100);
  return (moment) => {
    const value = valueOf(moment);
    const digits = String(Math.abs(value)).padStart(least, '0');
    if (value < 0) return `-${digits}`;
    return sign === 'whenWide' && digits.length > least ? `+${digits}` : digits;
  };
}

function writeOffset(offset: number, { gmt, zero, separator, needsMinutes, takesSeconds }: OffsetStyle): string {
  const size = Math.abs(offset);
  const hours = (size / 3600) | 0;
  const minutes = ((size / 60) | 0) % 60;
  const seconds = takesSeconds ? size % 60 : 0;
  if (hours + minutes + seconds === 0) return zero;
  let text = (gmt ? 'GMT' : '') + (offset < 0 ? '-' : '+') + (gmt === 'short' ? hours : twoDigits(hours));
  if (needsMinutes || minutes + seconds > 0) text += separator + twoDigits(minutes);
  return seconds > 0 ? text + separator + twoDigits(seconds) : text;
}

function writerOf(part: Part): Writer {
  switch (part.kind) {
    case 'literal':
      return () => part.text;
    case 'number':
      return numberWriter(part);
    case 'name': {
      const valueOf = FIELDS[part.field];
      return (moment) => part.names[valueOf(moment) - part.first];
    }
    case 'fraction':
      return ({ micro }) => `${micro + MICROS_PER_SECOND}000`.slice(1, part.count + 1);
    case 'offset': {
      const style = offsetStyle(part);
      return ({ zone, instant }) => writeOffset(zone.offsetAt(instant), style);
    }
    case 'zone':
      if (part.letter === 'V') return ({ zone }) => zone.id;
      return ({ zone, instant }) => zoneName(zone, instant, part.count === 4, part.letter === 'v');
    case 'optional':
      return sequenceWriter(part.parts);
  }
}

function sequenceWriter(parts: readonly Part[]): Writer {
  const writers = parts.map(writerOf);
  return (moment) => {
    let text = '';
    for (let index = 0; index < writers.length; index++) text += writers[index](moment);
    return text;
  };
}

export function partsFormatter(parts: readonly Part[], zone: Zone): (micros: Exact) => string {
  const write = sequenceWriter(parts);
  return (instant) => {
    const local = zone.toLocal(instant);
    const days = dayOf(local);
    const time = timeOfDay(local);
    const { year, month, day } = civilOf(days);
    const secondOfDay = (time / MICROS_PER_SECOND) | 0;
    const micro = (time - secondOfDay * MICROS_PER_SECOND) | 0;
    return write({ instant, zone, days, year, month, day, hour: (secondOfDay / 3600) | 0, secondOfDay, micro });
  };
}
