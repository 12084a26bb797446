// The TypeScript types of values on their way in and out.
import type { Dayjs } from 'dayjs';
import type { Decimal } from 'decimal.js';
import type { CalendarInterval, DayTimeInterval, YearMonthInterval } from '../../lib/js/intervals.js';
import type { VariantValue } from '../../lib/js/variant-value.js';
import type { DataType } from '../../lib/types/data-type.js';

/** Any JS value that can be a literal. */
export type LiteralValue = string | number | bigint | boolean | null | undefined | object;

/** The objects that are one value, as opposed to a struct or a collection. */
export type Atom = Date | Decimal | Uint8Array | YearMonthInterval | DayTimeInterval | CalendarInterval | VariantValue;

interface JsByKind {
  void: null;
  boolean: boolean;
  tinyint: number;
  smallint: number;
  int: number;
  bigint: number;
  float: number;
  double: number;
  decimal: Decimal;
  string: string;
  binary: Uint8Array;
  date: Date;
  timestamp: Date;
  timestamp_ntz: Date;
  yearMonthInterval: YearMonthInterval;
  dayTimeInterval: DayTimeInterval;
  interval: CalendarInterval;
  variant: VariantValue;
  struct: Record<string, unknown>;
}

/** What a value of a data type is in JS, NULL aside. */
export type JsOfType<Type> = DataType extends Type
  ? unknown
  : Type extends { readonly elementType: infer Element }
    ? (JsOfType<Element> | null)[]
    : Type extends { readonly keyType: infer Key; readonly valueType: infer Item }
      ? Map<JsOfType<Key>, JsOfType<Item> | null>
      : Type extends { readonly kind: infer Kind extends keyof JsByKind }
        ? JsByKind[Kind]
        : unknown;

type KeysOfAny<Objects> = Objects extends unknown ? keyof Objects : never;
type PropertyOfAny<Objects, Key> = Objects extends unknown ? (Key extends keyof Objects ? Objects[Key] : null) : never;
type Collection = readonly unknown[] | Iterable<unknown> | { toObject(): unknown };
type Structs<Js> = Exclude<Extract<Js, object>, Atom | Dayjs | Collection>;

/** Objects of several shapes as the one struct that holds them all. */
export type MergedStruct<Objects> = [Objects] extends [never]
  ? never
  : { [Key in KeysOfAny<Objects> & (string | number)]: Returned<PropertyOfAny<Objects, Key>> };

type ReturnedAlone<Js> = Js extends null | undefined
  ? null
  : Js extends string
    ? string
    : Js extends number
      ? number
      : Js extends boolean
        ? boolean
        : Js extends bigint
          ? number | bigint
          : Js extends Dayjs
            ? Date
            : Js extends Atom
              ? Js extends Uint8Array
                ? Uint8Array
                : Js
              : ReturnedCollection<Js>;

type ReturnedCollection<Js> =
  Js extends ReadonlyMap<infer Key, infer Item>
    ? Map<Returned<Key>, Returned<Item>>
    : Js extends { toKeyedSeq(): unknown; [Symbol.iterator](): Iterator<[infer Key, infer Item]>; flip(): unknown }
      ? Map<Returned<Key>, Returned<Item>>
      : Js extends { toSeq(): unknown; wasAltered(): boolean; toObject(): infer Fields; size?: never }
        ? MergedStruct<Fields>
        : Js extends Iterable<infer Element>
          ? Returned<Element>[]
          : unknown;

/** What a JS value that goes in comes back as. */
export type Returned<Js> = unknown extends Js
  ? unknown
  : ReturnedAlone<Exclude<Js, Structs<Js>>> | MergedStruct<Structs<Js>>;
