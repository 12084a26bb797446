// Tells what a JS value stands for. Marks, unlike `instanceof`, also know another copy of a library, or another realm.
import { isCollection, isKeyed, isRecord } from '../immutable.js';
import { circularValue, unsupportedValue } from '../errors/api.js';
import { limitExceeded } from '../errors/general.js';
import type { Settings } from '../settings.js';
import { CalendarInterval, DayTimeInterval, YearMonthInterval } from './intervals.js';
import { VariantValue } from './variant-value.js';

/** Marks the library's own objects that are no data, such as a Column or a DataFrame. */
export const opaque = Symbol('opaque');

export type JsKind =
  | 'null'
  | 'number'
  | 'bigint'
  | 'string'
  | 'boolean'
  | 'decimal'
  | 'instant'
  | 'binary'
  | 'yearMonthInterval'
  | 'dayTimeInterval'
  | 'interval'
  | 'variant'
  | 'array'
  | 'map'
  | 'struct';

export function kindOf(value: unknown): JsKind {
  if (value === null || value === undefined) return 'null';
  const type = typeof value;
  if (type === 'number' || type === 'string' || type === 'boolean' || type === 'bigint') return type;
  if (type !== 'object') throw unsupportedValue(value);
  if (Array.isArray(value)) return 'array';
  if (value instanceof Date) return 'instant';
  return Object.getPrototypeOf(value) === Object.prototype ? 'struct' : kindOfInstance(value);
}

function kindOfInstance(value: object): JsKind {
  if (opaque in value) throw unsupportedValue(value);
  if ('toStringTag' in value && value.toStringTag === '[object Decimal]') return 'decimal';
  if ('$isDayjsObject' in value) return 'instant';
  if (value instanceof YearMonthInterval) return 'yearMonthInterval';
  if (value instanceof DayTimeInterval) return 'dayTimeInterval';
  if (value instanceof CalendarInterval) return 'interval';
  if (value instanceof VariantValue) return 'variant';
  if (isRecord(value)) return 'struct';
  if (isCollection(value)) return isKeyed(value) ? 'map' : 'array';
  const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (tag === 'Object') return 'struct';
  if (tag === 'Date') return 'instant';
  if (tag === 'Map') return 'map';
  if (tag === 'Uint8Array') return 'binary';
  if (tag === 'Set' || (ArrayBuffer.isView(value) && tag !== 'DataView')) return 'array';
  throw unsupportedValue(value);
}

export function itemsOf(array: unknown): readonly unknown[] {
  return Array.isArray(array) ? array : Array.from(array as Iterable<unknown>);
}

export function entriesOf(map: unknown): (readonly [unknown, unknown])[] {
  return Array.from(map as Iterable<[unknown, unknown]>);
}

/** A struct's fields as the own properties of an object. */
export function fieldsOf(struct: unknown): Readonly<Record<string, unknown>> {
  return isRecord(struct) ? Object.fromEntries(struct) : (struct as Record<string, unknown>);
}

const NESTING = 'flintframe.limit.nesting';

/** Follows a descent into nested values, and stops one that has no end. */
export class Descent {
  private readonly open: unknown[] = [];

  private readonly deepest: number;

  constructor(settings: Settings) {
    this.deepest = settings.count(NESTING);
  }

  into<Result>(container: unknown, visit: () => Result): Result {
    if (this.open.includes(container)) throw circularValue();
    if (this.open.push(container) > this.deepest)
      throw limitExceeded('The nesting of a JS value', this.deepest, NESTING);
    const result = visit();
    this.open.pop();
    return result;
  }
}
