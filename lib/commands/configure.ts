import { platform } from '#platform';
import type { Host } from './host.js';

/** Spark's settings that change its answers, and that the engine does not follow. */
const UNFOLLOWED =
  /^spark\.sql\.(legacy\.|ansi\.(?!enabled$)|function\.|parser\.(?!escapedStringLiterals$)|(timestampType|groupByOrdinal|orderByOrdinal|groupByAliases|retainGroupColumns|session\.collation\.default)$)/;

/** Sets a setting, or with no value restores it. */
export function configure(host: Host, key: string, value: string | undefined): void {
  const { settings } = host.environment;
  if (value !== undefined && UNFOLLOWED.test(key) && !settings.given.has(key)) {
    platform.warn(
      `The setting ${JSON.stringify(key)} has no effect in-process: answers follow Spark 4.0's default for it.`,
    );
  }
  host.environment = {
    ...host.environment,
    settings: value === undefined ? settings.without(key) : settings.with(key, value),
  };
}
