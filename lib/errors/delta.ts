import { condition } from './spark-error.js';
import { excerpt, quoteValue } from './text.js';

export const notDeltaTable = condition(
  'DELTA_MISSING_DELTA_TABLE',
  (path: string) => `${quoteValue(path)} is no Delta table: it has no commits in a folder _delta_log.`,
);

export const deltaWrite = condition(
  'UNSUPPORTED_FEATURE.DELTA_WRITE',
  () => 'Delta tables can be read, but not written. Write Parquet to another folder, or use a cluster through connect.',
);

export const writeIntoDelta = condition(
  'DELTA_INCOMPATIBLE_FORMAT_DETECTED',
  (table: string) =>
    `${quoteValue(table)} is a Delta table, which a write that its log does not record would damage. ` +
    'Writing Delta is not supported: write to another folder.',
);

export const deltaFeature = condition(
  'DELTA_UNSUPPORTED_FEATURES_FOR_READ',
  (table: string, feature: string) =>
    `The Delta table ${quoteValue(table)} needs a reader with ${excerpt(feature)}, which is not supported.`,
);

export const deltaLogGap = condition(
  'DELTA_VERSIONS_NOT_CONTIGUOUS',
  (table: string, version: number, missing: string) =>
    `Version ${version} of ${quoteValue(table)} cannot be rebuilt: its log lacks ${quoteValue(missing)}, ` +
    'and no checkpoint covers that.',
);

export const deltaVersionNotFound = condition(
  'DELTA_VERSION_NOT_FOUND',
  (table: string, version: number, latest: number) =>
    `${quoteValue(table)} has no version ${version}. Its latest is ${latest}.`,
);

export const deltaTimeTooEarly = condition(
  'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION',
  (table: string, earliest: string) =>
    `timestampAsOf is before the earliest version of ${quoteValue(table)}, of ${earliest}.`,
);

export const deltaTimeTooLate = condition(
  'DELTA_TIMESTAMP_GREATER_THAN_COMMIT',
  (table: string, latest: string) =>
    `timestampAsOf is after the latest version of ${quoteValue(table)}, of ${latest}. Leave it out to read that one.`,
);

export const deltaFileGone = condition(
  'DELTA_FILE_NOT_FOUND_DETAILED',
  (file: string) =>
    `${quoteValue(file)} is named in the table's log, but is gone or has changed. VACUUM deletes the files of old ` +
    'versions: read a later one.',
);
