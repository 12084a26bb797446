import type { Variant } from './variant/variant.js';

/** An integer of any size: a `number` (never -0) while it is safe and a `bigint` only beyond, so `===` compares two. */
export type Exact = number | bigint;

/** A MAP. Its entries keep their order, and its keys are distinct and never NULL. */
export interface MapValue {
  readonly keys: readonly Value[];
  readonly values: readonly Value[];
}

export interface CalendarInterval {
  readonly months: number;
  readonly days: number;
  readonly micros: Exact;
}

/** How the engine holds a value of each kind of type. Values are never changed once made. */
export interface HeldAs {
  void: never;
  boolean: boolean;
  tinyint: number;
  smallint: number;
  int: number;
  bigint: Exact;
  /** Already rounded to 32 bits. */
  float: number;
  double: number;
  /** The unscaled value: the type has the scale. */
  decimal: Exact;
  string: string;
  binary: Uint8Array;
  /** Days since 1970-01-01, in the proleptic Gregorian calendar. */
  date: number;
  /** Microseconds since 1970-01-01 00:00 UTC. */
  timestamp: Exact;
  /** Microseconds since 1970-01-01 00:00 on the wall clock. */
  timestamp_ntz: Exact;
  /** Months. */
  yearMonthInterval: number;
  /** Microseconds. */
  dayTimeInterval: Exact;
  interval: CalendarInterval;
  variant: Variant;
  array: readonly Value[];
  map: MapValue;
  /** The fields' values, in order. */
  struct: readonly Value[];
}

export type Value =
  null | boolean | Exact | string | Uint8Array | CalendarInterval | Variant | MapValue | readonly Value[];
