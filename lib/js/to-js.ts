// Turns the engine's values into JS values, none of which shares anything that can change with the engine.
import type { Dayjs } from 'dayjs';
import { dateOutOfRange, repeatedResultName } from '../errors/api.js';
import { claimMemory } from '../heap.js';
import { lazyLibrary } from '../platform/lazy-library.js';
import type { DataType, DecimalType } from '../types/data-type.js';
import { MICROS_PER_DAY } from '../values/datetime/calendar.js';
import { dateText, timestampText } from '../values/datetime/iso-text.js';
import { UTC, type Zone } from '../values/datetime/zone.js';
import { floorDivide, multiply } from '../values/exact.js';
import { decimalText, decimalToDouble } from '../values/number/decimal.js';
import { encodeBase64 } from '../values/text/base64.js';
import { repairText } from '../values/text/utf8.js';
import type { Exact, HeldAs, MapValue, Value } from '../values/value.js';
import type { Variant } from '../values/variant/variant.js';
import { decimalClass } from './decimals.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
import { VariantValue } from './variant-value.js';

/** How values come out. */
export interface ValueOptions {
  /** Gives every BIGINT as a `bigint`, where otherwise only those past 2^53 are. */
  readonly bigint?: boolean;
  /** Gives dates and timestamps as Day.js objects, or as ISO text, which keeps microseconds. */
  readonly dates?: 'date' | 'dayjs' | 'string';
  /** Gives decimals as the nearest `number`, or as text with every digit of their scale. */
  readonly decimals?: 'decimal' | 'number' | 'string';
  /**
   * Gives only what `JSON.stringify` keeps whole. Maps are objects, BINARY is base64 and a variant is plain data.
   * Decimals, dates, times, intervals, NaN and the infinities are text, and so is a BIGINT that would be a `bigint`.
   */
  readonly json?: boolean;
}

/** Takes a value that is not NULL. */
export type ToJs = (value: never) => unknown;

const BYTES_PER_ELEMENT = 16;
const LATEST_MILLISECOND = 8.64e15;

const dayjs = lazyLibrary<(date: Date) => Dayjs>('dayjs', async () => (await import('dayjs')).default);

/** Gives `undefined` for a type whose values are JS values already. It may have to wait: see `whenReady`. */
export function toJs(type: DataType, zone: Zone, options: ValueOptions): ToJs | undefined {
  return (options.json ? toJson(type, zone, options) : undefined) ?? toPlainJs(type, zone, options);
}

function toPlainJs(type: DataType, zone: Zone, options: ValueOptions): ToJs | undefined {
  const inner = (innerType: DataType): ((value: Value) => unknown) => nullableToJs(innerType, zone, options);
  switch (type.kind) {
    case 'bigint':
      return options.bigint ? BigInt : undefined;
    case 'string':
      return repairText;
    case 'decimal':
      return decimalToJs(type, options);
    case 'binary':
      return (bytes: Uint8Array) => new Uint8Array(bytes);
    case 'date': {
      if (options.dates === 'string') return dateText;
      const instant = instantToJs(options);
      return (days: number) => instant(multiply(days, MICROS_PER_DAY));
    }
    case 'timestamp':
    case 'timestamp_ntz': {
      const suffix = type.kind === 'timestamp' ? 'Z' : '';
      return options.dates === 'string' ? (micros: Exact) => isoText(micros) + suffix : instantToJs(options);
    }
    case 'yearMonthInterval':
      return (months: number) => new YearMonthInterval(months);
    case 'dayTimeInterval':
      return (micros: Exact) => new DayTimeInterval(micros);
    case 'interval':
      return ({ months, days, micros }: HeldAs['interval']) => new CalendarInterval(months, days, micros);
    case 'variant':
      return (held: HeldAs['variant']) => new VariantValue(held, zone);
    case 'array': {
      const element = inner(type.elementType);
      return (items: readonly Value[]) => {
        claimMemory(items.length * BYTES_PER_ELEMENT, 'the arrays of a result');
        return items.map(element);
      };
    }
    case 'map': {
      const [key, item] = [inner(type.keyType), inner(type.valueType)];
      return ({ keys, values }: MapValue) => new Map(keys.map((held, index) => [key(held), item(values[index])]));
    }
    case 'struct': {
      const names = type.fields.map(({ name }) => name);
      const template = templateOf(names);
      const converters = type.fields.map(({ dataType }) => inner(dataType));
      return (values: readonly Value[]) => {
        const struct = { ...template };
        for (let index = 0; index < names.length; index++) struct[names[index]] = converters[index](values[index]);
        return struct;
      };
    }
    default:
      return undefined;
  }
}

/** For the types whose usual JS values `JSON.stringify` would lose, and which no other option restyles. */
function toJson(type: DataType, zone: Zone, options: ValueOptions): ToJs | undefined {
  switch (type.kind) {
    case 'bigint':
      return options.bigint ? String : (whole: Exact) => (typeof whole === 'bigint' ? String(whole) : whole);
    case 'float':
    case 'double':
      return (value: number) => (Number.isFinite(value) ? value : String(value));
    case 'binary':
      return encodeBase64;
    case 'yearMonthInterval':
    case 'dayTimeInterval':
    case 'interval': {
      const interval = toPlainJs(type, zone, options) as ToJs;
      return (held: never) => String(interval(held));
    }
    case 'variant':
      return (held: Variant) => variantData(held, zone, { ...options, bigint: false });
    case 'map': {
      const item = nullableToJs(type.valueType, zone, options);
      // Rounded, two keys might become one.
      const exactKey = nullableToJs(type.keyType, zone, { json: true, dates: 'string', decimals: 'string' });
      return ({ keys, values }: MapValue) =>
        Object.fromEntries(keys.map((held, index) => [propertyName(exactKey(held)), item(values[index])]));
    }
    default:
      return undefined;
  }
}

const propertyName = (key: unknown): string => (typeof key === 'string' ? key : JSON.stringify(key));

/** A variant's decimals are mostly the numbers of JSON text, so those that a `number` holds stay numbers. */
function variantData({ content }: Variant, zone: Zone, options: ValueOptions): unknown {
  if (content.kind !== 'scalar') {
    const values = content.values.map((value) => variantData(value, zone, options));
    return content.kind === 'array' ? values : Object.fromEntries(content.keys.map((key, at) => [key, values[at]]));
  }
  const { type, value } = content;
  if (type.kind !== 'decimal') return nullableToJs(type, zone, options)(value);
  const text = decimalText(value as Exact, type.scale);
  return new (decimalClass())(text).equals(Number(text)) ? Number(text) : text;
}

function decimalToJs({ scale }: DecimalType, { decimals }: ValueOptions): (unscaled: Exact) => unknown {
  if (decimals === 'string') return (unscaled) => decimalText(unscaled, scale);
  if (decimals === 'number') return (unscaled) => decimalToDouble(unscaled, scale);
  const Decimal = decimalClass();
  return (unscaled) => new Decimal(`${unscaled}e${-scale}`);
}

export function nullableToJs(type: DataType, zone: Zone, options: ValueOptions): (value: Value) => unknown {
  const convert = toJs(type, zone, options);
  return convert ? (value) => (value === null ? null : convert(value as never)) : (value) => value;
}

/** An object to copy for each row. As its properties are its own already, one named `__proto__` is like any other. */
export function templateOf(names: readonly string[]): Record<string, unknown> {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw repeatedResultName(name);
    seen.add(name);
  }
  return Object.fromEntries(names.map((name) => [name, null]));
}

function isoText(micros: Exact): string {
  const [day, time] = timestampText(micros, UTC).split(' ');
  const [seconds, fraction = ''] = time.split('.');
  return `${day}T${seconds}.${fraction.padEnd(6, '0')}`;
}

function dateOf(micros: Exact): Date {
  const millis = Number(floorDivide(micros, 1000));
  if (Math.abs(millis) > LATEST_MILLISECOND) throw dateOutOfRange(`a time ${millis} ms from 1970`);
  return new Date(millis);
}

function instantToJs({ dates }: ValueOptions): (micros: Exact) => Date | Dayjs {
  if (dates !== 'dayjs') return dateOf;
  const wrap = dayjs();
  return (micros) => wrap(dateOf(micros));
}
