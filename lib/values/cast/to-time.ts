// Casts to dates, timestamps and intervals, from anything but text.
import { castInvalidInput, castOverflow } from '../../errors/numeric.js';
import { INT } from '../../types/data-type.js';
import { MICROS_PER_DAY } from '../datetime/calendar.js';
import { dayOf } from '../datetime/clock.js';
import { UTC } from '../datetime/zone.js';
import { fitsLong, multiply, remainder, subtract, wrapLong } from '../exact.js';
import { rescale, toDecimal128 } from '../number/decimal.js';
import { doubleText } from '../number/double-text.js';
import { clampLong, fitsFor, longOfDouble } from '../number/integers.js';
import type { Exact } from '../value.js';
import { type Conversion, type Converter, refusal } from './conversion.js';
import { unitOf } from './to-number.js';
import { textOf } from './to-text.js';

/** A number is seconds since the epoch. */
function numberToTimestamp(conversion: Conversion): Converter {
  const { from, to, mode } = conversion;
  if (from.kind === 'boolean') return Number;
  if (from.kind === 'decimal') return (value: Exact) => wrapLong(rescale(toDecimal128(value), from.scale, 6, 'down'));
  if (from.kind !== 'double' && from.kind !== 'float') return (seconds: Exact) => clampLong(multiply(seconds, 1e6));
  const refuse = refusal(conversion, (value: number) =>
    (Number.isFinite(value) ? castOverflow : castInvalidInput)(doubleText(value), from, to),
  );
  const limit = mode === 'legacy' ? Infinity : 2 ** 63;
  return (seconds: number) =>
    Number.isFinite(seconds) && Math.abs(seconds * 1e6) <= limit ? longOfDouble(seconds * 1e6) : refuse(seconds);
}

export function toDatetime(conversion: Conversion): Converter {
  const { from, to, zone } = conversion;
  if (from.kind !== 'date' && !from.kind.startsWith('timestamp')) return numberToTimestamp(conversion);
  const [source, target] = [from, to].map(({ kind }) => (kind === 'timestamp' ? zone : UTC));
  if (to.kind === 'date') return (micros: Exact) => dayOf(source.toLocal(micros));
  if (from.kind !== 'date') return (micros: Exact) => target.toInstant(source.toLocal(micros));
  const overflow = refusal({ ...conversion, mode: conversion.mode === 'try' ? 'try' : 'ansi' }, (days: number) =>
    castOverflow(textOf(from, zone)(days), from, to),
  );
  return (days: number) => {
    const local = multiply(days, MICROS_PER_DAY);
    return fitsLong(local) ? target.toInstant(local) : overflow(days);
  };
}

/** A number counts the interval's last field. Another interval loses the fields past that one. */
export function toInterval(conversion: Conversion): Converter {
  const { from, to, zone, mode } = conversion;
  const unit = unitOf(to);
  if (from.kind === to.kind)
    return to.kind === 'dayTimeInterval' && to.end === 'second'
      ? (value: Exact) => value
      : (value: Exact) => subtract(value, remainder(value, unit));
  const fits = to.kind === 'yearMonthInterval' ? fitsFor(INT) : fitsLong;
  const overflow = refusal({ ...conversion, mode: mode === 'try' ? mode : 'ansi' }, (value: Exact) =>
    castOverflow(textOf(from, zone)(value), from, to),
  );
  return (value: Exact) => {
    const result = rescale(multiply(value, unit), from.kind === 'decimal' ? from.scale : 0, 0);
    return fits(result) ? result : overflow(value);
  };
}
