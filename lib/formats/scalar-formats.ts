// How the options of JSON and XML spell dates, timestamps and numbers in text.
import { invalidOption } from '../errors/files.js';
import type { Settings } from '../settings.js';
import { type DataType, TIMESTAMP, TIMESTAMP_NTZ } from '../types/data-type.js';
import { MICROS_PER_DAY } from '../values/datetime/calendar.js';
import { parseDate, parseTimestamp, parseTimestampNtz, timestampParts } from '../values/datetime/iso-text.js';
import { type TimeKind, fileFormatter, parserUnderPolicy, timeParserPolicy } from '../values/datetime/parser-policy.js';
import { UTC, type Zone } from '../values/datetime/zone.js';
import { floorDivide, multiply } from '../values/exact.js';
import type { Exact } from '../values/value.js';
import { FORMAT_OPTIONS, type FormatOptions } from './options.js';

export interface ScalarFormats {
  readonly zone: Zone;
  readonly parseDate: (text: string) => number | null;
  readonly parseTimestamp: (text: string) => Exact | null;
  readonly parseTimestampNtz: (text: string) => Exact | null;
  /** The type to infer for text that is a timestamp. It has no zone only if the text and the session's type have none. */
  timestampTypeOf(text: string): DataType | undefined;
  /** A number of the option `locale`, with no thousands separators and with a decimal point. */
  plainNumber(text: string): string;
  /** For a DATE, a TIMESTAMP or a TIMESTAMP_NTZ. */
  formatter(type: DataType): (value: Exact) => string;
}

type Parser<Result> = (text: string) => Result | null;

function numberNormalizer(locale: string | undefined): (text: string) => string {
  if (locale === undefined) return (text) => text.replaceAll(',', '');
  try {
    const parts = new Intl.NumberFormat(locale).formatToParts(1234567.5);
    const [group, point] = ['group', 'decimal'].map((kind) => parts.find(({ type }) => type === kind)?.value);
    return (text) => text.replaceAll(group ?? ',', '').replace(point ?? '.', '.');
  } catch {
    throw invalidOption('locale', locale, 'a language tag such as de-DE');
  }
}

export function scalarFormats(options: FormatOptions, settings: Settings): ScalarFormats {
  const zone = options.zone(settings);
  const locale = options.text('locale');
  const fallsBack = options.flag('enableDateTimeParsingFallback') ?? timeParserPolicy(settings) === 'LEGACY';
  const [date, timestamp, ntz] = Object.values(FORMAT_OPTIONS).map((name) => options.text(name));

  // Patterns compile on first use, since one that is fit for writing may be unfit for reading.
  function reading(pattern: string | undefined, kind: TimeKind, plain: Parser<Exact>): Parser<Exact> {
    if (pattern === undefined) return plain;
    let parse: Parser<Exact> | undefined;
    return (text) =>
      (parse ??= parserUnderPolicy(pattern, kind, settings, { zone, locale }))(text) ??
      (fallsBack ? plain(text) : null);
  }

  const midnightOf = reading(date, 'date', (text) => {
    const days = parseDate(text);
    return days === null ? null : multiply(days, MICROS_PER_DAY);
  });
  const instantOf = reading(timestamp, 'timestamp', (text) => parseTimestamp(text, zone));
  const wallClockOf = reading(ntz, 'timestamp_ntz', (text) =>
    timestampParts(text)?.zone ? null : parseTimestampNtz(text),
  );
  const prefersWallClock = settings.timestampType === TIMESTAMP_NTZ;
  return {
    zone,
    plainNumber: numberNormalizer(locale),
    parseDate(text) {
      if (date === undefined) return parseDate(text);
      const micros = midnightOf(text);
      return micros === null ? null : Number(floorDivide(micros, MICROS_PER_DAY));
    },
    parseTimestamp: instantOf,
    parseTimestampNtz: wallClockOf,
    timestampTypeOf(text) {
      if (prefersWallClock && wallClockOf(text) !== null) return TIMESTAMP_NTZ;
      return instantOf(text) === null ? undefined : TIMESTAMP;
    },
    formatter({ kind }) {
      if (kind === 'timestamp')
        return fileFormatter(timestamp ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXXXX", settings, { zone, locale });
      if (kind !== 'date') return fileFormatter(ntz ?? "yyyy-MM-dd'T'HH:mm:ss.SSS", settings, { zone: UTC, locale });
      const format = fileFormatter(date ?? 'yyyy-MM-dd', settings, { zone: UTC, locale });
      return (days) => format(multiply(days, MICROS_PER_DAY));
    },
  };
}

/** Spark writes milliseconds. Unless its defaults are asked for, files keep every digit. */
export function withExactTimestamps(options: FormatOptions, sparkDefaults: boolean): FormatOptions {
  const pattern = "yyyy-MM-dd'T'HH:mm:ss.SSSSSS";
  return sparkDefaults ? options : options.over({ timestampFormat: `${pattern}XXXXX`, timestampNTZFormat: pattern });
}
