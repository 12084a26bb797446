// `spark.sql.legacy.timeParserPolicy`: which of the two kinds of pattern reads and writes a time.
import { parsedOnlyByLegacy } from '../../errors/datetime.js';
import { nullOnError } from '../../errors/spark-error.js';
import type { Settings } from '../../settings.js';
import type { Exact } from '../value.js';
import { legacyFormatter } from './legacy-format.js';
import { legacyParser } from './legacy-parse.js';
import { patternFormatter, patternParser } from './pattern.js';
import { UTC, type Zone } from './zone.js';

export type TimeKind = 'date' | 'timestamp' | 'timestamp_ntz';

/** What the options of a format say of its patterns. */
interface FileOptions {
  readonly zone: Zone;
  readonly locale: string | undefined;
}

export const timeParserPolicy = (settings: Settings): string => settings.choice('spark.sql.legacy.timeParserPolicy');

/** Gives microseconds: for a DATE, those of its midnight. */
export function parserUnderPolicy(
  pattern: string,
  kind: TimeKind,
  settings: Settings,
  file?: FileOptions,
): (text: string) => Exact | null {
  const policy = timeParserPolicy(settings);
  const zone = kind === 'timestamp' ? (file ?? settings).zone : undefined;
  const legacy = (): ((text: string) => Exact | null) => legacyParser(pattern, zone ?? UTC, file?.locale, !!file);
  if (policy === 'LEGACY' && kind !== 'timestamp_ntz') return legacy();
  const parse = patternParser(pattern, zone, file?.locale);
  const parseAsBefore = policy === 'EXCEPTION' && nullOnError(legacy)();
  if (!parseAsBefore) return parse;
  return (text) => {
    const micros = parse(text);
    if (micros === null && parseAsBefore(text) !== null) throw parsedOnlyByLegacy(text, pattern);
    return micros;
  };
}

/** For a file, the two kinds write the same wherever both take the pattern, so only the others need the legacy one. */
export function fileFormatter(
  pattern: string,
  settings: Settings,
  { zone, locale }: FileOptions,
): (micros: Exact) => string {
  if (timeParserPolicy(settings) !== 'LEGACY') return patternFormatter(pattern, zone, locale);
  return nullOnError(patternFormatter)(pattern, zone, locale) ?? legacyFormatter(pattern, zone, locale, true);
}
