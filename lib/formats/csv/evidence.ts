// What the cells of a column could be, as flags that add up over any rows in any order.

export const Seen = {
  TEXT: 1,
  BOOLEAN: 2,
  NUMBER: 4,
  DATE: 8,
  /** A date with a time of day. */
  TIME: 16,
  /** An integer past 32 bits, one past 53, and one that takes a DECIMAL. */
  LONG: 1 << 5,
  INEXACT: 1 << 6,
  HUGE: 1 << 7,
  /** A number with a fraction, if the decimal separator is a point; if it is a comma. */
  POINT_FRACTION: 1 << 8,
  COMMA_FRACTION: 1 << 9,
  /** A number that rules out a decimal separator. */
  NOT_POINT: 1 << 10,
  NOT_COMMA: 1 << 11,
  /** `+44` or `12E3`, which is a code unless the column is `MEASURED`: it has a minus sign or decimals. */
  CODE: 1 << 12,
  MEASURED: 1 << 13,
  NOT_DAY_FIRST: 1 << 14,
  NOT_MONTH_FIRST: 1 << 15,
  /** A date that the two orders read differently. */
  ORDERED: 1 << 16,
  SHORT_YEAR: 1 << 17,
  /** An exponent, NaN or a percentage, which takes a DOUBLE and says nothing of the decimal separator. */
  FLOATING: 1 << 18,
  /** `192.168.100.120`, and `555 123 456`. Each is a number only among others that are surely numbers. */
  ADDRESS: 1 << 19,
  DIALLED: 1 << 20,
  /** A `FormattedNumber`. */
  FORMATTED: 1 << 21,
  /** A time that is no TIMESTAMP_NTZ. It matters only where that is the session's kind of timestamp. */
  ZONED: 1 << 22,
} as const;

export const KINDS = Seen.TEXT | Seen.BOOLEAN | Seen.NUMBER | Seen.DATE | Seen.TIME;
const MOST_MARKERS = 8;

export interface Evidence {
  seen: number;
  /** The digits of the longest `HUGE` integer. */
  precision: number;
  /** The words for a missing value, such as `NA`, which keep the column text. */
  readonly markers: string[];
  /** The first `FormattedNumber`, and the unit of those that have one. */
  formatted?: string;
  unit?: string;
}

export const noEvidence = (seen = 0): Evidence => ({ seen, precision: 0, markers: [] });

export function addMarker(evidence: Evidence, marker: string): void {
  if (evidence.markers.includes(marker)) return;
  if (evidence.markers.push(marker) > MOST_MARKERS) evidence.seen |= Seen.TEXT;
}

/** Amounts in two currencies are not one column of numbers. */
export function addUnit(evidence: Evidence, unit: string | undefined): void {
  if (unit && (evidence.unit ??= unit) !== unit) evidence.seen |= Seen.TEXT;
}

/** Adds what later rows of the column showed. */
export function mergeEvidence(evidence: Evidence, later: Evidence): void {
  if (evidence.seen & Seen.TEXT) return;
  evidence.seen |= later.seen;
  evidence.formatted ??= later.formatted;
  addUnit(evidence, later.unit);
  for (const marker of later.markers) addMarker(evidence, marker);
}
