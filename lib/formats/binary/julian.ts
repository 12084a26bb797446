// Spark 2, and later ones on request, wrote dates before October 1582 in the Julian calendar.
import type { DataType } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import { MICROS_PER_DAY, daysOf } from '../../values/datetime/calendar.js';
import { dayOf } from '../../values/datetime/clock.js';
import { add, multiply } from '../../values/exact.js';
import type { Exact, MapValue, Value } from '../../values/value.js';

const FIRST_GREGORIAN_DAY = -141_427;
/** From 1 March of the year 0 in the Julian calendar to the epoch. */
const EPOCH_DAY = 719_470;

/** Whether a file's notes say that it was written so. */
export function usesJulianDates(notes: ReadonlyMap<string, string | undefined>): boolean {
  return notes.has('org.apache.spark.legacyDateTime') || (notes.get('org.apache.spark.version') ?? '3') < '3';
}

/** The day that has, in our calendar, the year, month and day that `days` has in the Julian one. */
function fromJulianDays(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const year = Math.floor((4 * (days + EPOCH_DAY) + 3) / 1461);
  const sinceMarch = days + EPOCH_DAY - Math.floor((1461 * year) / 4);
  return daysOf(year, 3, 1) + sinceMarch;
}

function fromJulianMicros(micros: Exact): Exact {
  const days = dayOf(micros);
  return add(micros, multiply(fromJulianDays(days) - days, MICROS_PER_DAY));
}

/** Moves the dates and timestamps inside a value to our calendar. A type with none gives `undefined`. */
export function fromJulian(type: DataType): ((value: never) => Value) | undefined {
  if (type.kind === 'date' || type.kind === 'timestamp')
    return type.kind === 'date' ? fromJulianDays : fromJulianMicros;
  const inner = innerTypes(type).map(fromJulian);
  if (!inner.some(Boolean)) return undefined;
  const moved = (value: Value, index: number): Value =>
    value === null ? null : (inner[index]?.(value as never) ?? value);
  if (type.kind === 'struct') return (fields: readonly Value[]) => fields.map(moved);
  if (type.kind === 'array') return (items: readonly Value[]) => items.map((item) => moved(item, 0));
  return ({ keys, values }: MapValue) => ({
    keys: keys.map((key) => moved(key, 0)),
    values: values.map((value) => moved(value, 1)),
  });
}
