// Spark's datetime patterns, each compiled once. Pass UTC for a DATE or a TIMESTAMP_NTZ. A bad pattern throws.
import type { Exact } from '../value.js';
import { localeNames } from './locale-names.js';
import { partsFormatter } from './pattern-format.js';
import { sequenceReader } from './pattern-parse.js';
import { ABSENT, noFields, resolveFields } from './pattern-resolve.js';
import { patternParts } from './pattern-syntax.js';
import type { Zone } from './zone.js';

/** @param locale A language tag, for the names of months and days. */
export function patternFormatter(pattern: string, zone: Zone, locale?: string): (micros: Exact) => string {
  return partsFormatter(patternParts(pattern, false, localeNames(locale)), zone);
}

/** @param zone For text that names none. `undefined` gives wall-clock times, and ignores any zone in the text. */
export function patternParser(
  pattern: string,
  zone: Zone | undefined,
  locale?: string,
): (text: string) => Exact | null {
  const read = sequenceReader(patternParts(pattern, true, localeNames(locale)));
  const fields = noFields();
  return (text) => {
    for (let slot = 0; slot < fields.values.length; slot++) fields.values[slot] = ABSENT;
    fields.zone = undefined;
    return read(text, 0, fields) === text.length ? resolveFields(fields, zone) : null;
  };
}
