// Turns JS values into the engine's, for a known type. What is kept is always a copy.
import { fieldCountMismatch, forbiddenNull, unfitValue, wrongArgument } from '../errors/api.js';
import { invalidArgument } from '../errors/general.js';
import { nullOnError } from '../errors/spark-error.js';
import type { AnyMapType, DataType, DecimalType, StructType } from '../types/data-type.js';
import { MICROS_PER_DAY } from '../values/datetime/calendar.js';
import { parseCalendarInterval, parseDayTime, parseYearMonth } from '../values/datetime/interval-text.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../values/datetime/iso-text.js';
import type { Zone } from '../values/datetime/zone.js';
import { exact, fitsLong, multiply } from '../values/exact.js';
import { fitsPrecision, parseDecimal, rescale } from '../values/number/decimal.js';
import { comparatorFor } from '../values/ordering.js';
import type { Exact, Value } from '../values/value.js';
import { isOrderable } from '../types/predicates.js';
import { entriesOf, fieldsOf, itemsOf, kindOf } from './classify.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
import { variantFromJs } from './variant-from-js.js';

export type FromJs = (value: unknown) => Value;

/** Takes a value that is there, and gives `null` if the type cannot hold it. */
type Attempt = (value: unknown) => Value;

/** The first integer past the range of each type that is stored in 32 bits. */
export const INTEGER_ENDS = { tinyint: 2 ** 7, smallint: 2 ** 15, int: 2 ** 31 };

/** A BIGINT as database drivers and JSON give it. */
const LONG_DIGITS = /^[+-]?\d{1,19}$/;

/** @param zone For the text of a TIMESTAMP that names none. */
export function fromJs(type: DataType, zone: Zone, nullable = true): FromJs {
  const attempt = attemptFor(type, zone);
  return (value) => {
    if (value === null || value === undefined) {
      if (nullable) return null;
      throw forbiddenNull();
    }
    const held = attempt(value);
    if (held === null) throw unfitValue(value, type);
    return held;
  };
}

function integerOf(value: unknown): Exact | null {
  if (typeof value === 'bigint') return exact(value);
  if (Number.isSafeInteger(value)) return (value as number) + 0;
  return Number.isInteger(value) ? BigInt(value as number) : null;
}

function doubleOf(value: unknown): number | null {
  const kind = kindOf(value);
  return kind === 'number' || kind === 'bigint' || kind === 'decimal' ? Number(value) : null;
}

function microsOf(value: unknown): Exact | null {
  const millis = kindOf(value) === 'instant' ? Number(value) : NaN;
  return Number.isNaN(millis) ? null : multiply(millis, 1000);
}

const orText =
  (parse: (text: string) => Value, attempt: Attempt): Attempt =>
  (value) =>
    typeof value === 'string' ? parse(value) : attempt(value);

function attemptFor(type: DataType, zone: Zone): Attempt {
  switch (type.kind) {
    case 'void':
      return () => null;
    case 'boolean':
      return (value) => (typeof value === 'boolean' ? value : null);
    case 'tinyint':
    case 'smallint':
    case 'int': {
      const end = INTEGER_ENDS[type.kind];
      return (value) => {
        const whole = integerOf(value);
        return whole !== null && whole >= -end && whole < end ? whole : null;
      };
    }
    case 'bigint':
      return (value) => {
        const whole = integerOf(typeof value === 'string' && LONG_DIGITS.test(value) ? BigInt(value) : value);
        return whole !== null && fitsLong(whole) ? whole : null;
      };
    case 'float':
      return (value) => (doubleOf(value) === null ? null : Math.fround(Number(value)));
    case 'double':
      return doubleOf;
    case 'decimal':
      return (value) => decimalOf(value, type);
    case 'string':
      return (value) => (typeof value === 'boolean' || doubleOf(value) !== null ? String(value) : textOnly(value));
    case 'binary':
      return (value) => (kindOf(value) === 'binary' ? new Uint8Array(value as Uint8Array) : null);
    case 'date':
      return orText(parseDate, (value) =>
        microsOf(value) === null ? null : Math.floor(Number(value) / (MICROS_PER_DAY / 1000)) + 0,
      );
    case 'timestamp':
      return orText((text) => parseTimestamp(text, zone), microsOf);
    case 'timestamp_ntz':
      return orText(parseTimestampNtz, microsOf);
    case 'yearMonthInterval':
      return orText(
        nullOnError((text) => parseYearMonth(text, type)),
        (value) => (value instanceof YearMonthInterval ? value.months : null),
      );
    case 'dayTimeInterval':
      return orText(
        nullOnError((text) => parseDayTime(text, type)),
        (value) => (value instanceof DayTimeInterval ? value.microseconds : null),
      );
    case 'interval':
      return orText(parseCalendarInterval, (value) =>
        value instanceof CalendarInterval
          ? { months: value.months, days: value.days, micros: value.microseconds }
          : null,
      );
    case 'variant':
      return (value) => variantFromJs(value, (own, scalar) => fromJs(own, zone)(scalar));
    case 'array': {
      const element = fromJs(type.elementType, zone, type.containsNull);
      return (value) => (kindOf(value) === 'array' ? Array.from(itemsOf(value), (item) => element(item)) : null);
    }
    case 'map':
      return mapAttempt(type, zone);
    case 'struct':
      return structAttempt(type, zone);
  }
}

const textOnly = (value: unknown): string | null => (typeof value === 'string' ? value : null);

function decimalOf(value: unknown, { precision, scale }: DecimalType): Exact | null {
  const parsed = typeof value === 'string' || doubleOf(value) !== null ? parseDecimal(String(value)) : null;
  if (!parsed || parsed.precision - parsed.scale > precision - scale + 1) return null;
  const unscaled = rescale(parsed.unscaled, parsed.scale, scale);
  return fitsPrecision(unscaled, precision) ? unscaled : null;
}

function mapAttempt({ keyType, valueType, valueContainsNull }: AnyMapType, zone: Zone): Attempt {
  const keyOf = fromJs(keyType, zone);
  const itemOf = fromJs(valueType, zone, valueContainsNull);
  const compare = isOrderable(keyType) ? comparatorFor(keyType) : undefined;
  return (value) => {
    const kind = kindOf(value);
    if (kind !== 'map' && kind !== 'struct') return null;
    const entries = kind === 'map' ? entriesOf(value) : Object.entries(fieldsOf(value));
    const keys = entries.map(([key]) => keyOf(key));
    if (keys.includes(null)) throw wrongArgument("A map's key", 'a value', null);
    // Keys that JS keeps apart, such as two Dates of one instant, may be one key here.
    if (compare && keys.toSorted(compare).some((key, at, all) => at > 0 && compare(key, all[at - 1]) === 0))
      throw invalidArgument('Two keys of a map have the same value.');
    return { keys, values: entries.map(([, item]) => itemOf(item)) };
  };
}

function structAttempt({ fields }: StructType, zone: Zone): Attempt {
  const converters = fields.map(({ dataType, nullable }) => fromJs(dataType, zone, nullable));
  return (value) => {
    const kind = kindOf(value);
    if (kind === 'array') {
      const items = itemsOf(value);
      if (items.length !== fields.length) throw fieldCountMismatch(items.length, fields.length);
      return converters.map((convert, index) => convert(items[index]));
    }
    if (kind !== 'struct' && kind !== 'map') return null;
    const given = kind === 'map' ? Object.fromEntries(entriesOf(value)) : fieldsOf(value);
    return fields.map(({ name }, index) => converters[index](Object.hasOwn(given, name) ? given[name] : null));
  };
}
