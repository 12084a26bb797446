import { SparkError, condition } from './spark-error.js';
import { quoteName } from './text.js';

export const invalidCollationName = condition(
  'COLLATION_INVALID_NAME',
  (name: string) =>
    `${quoteName(name)} is no collation. Use UTF8_BINARY, UTF8_LCASE, or UNICODE or a language such as de, with _CI or _AI if needed.`,
);

export const trimCollationDisabled = condition(
  'UNSUPPORTED_FEATURE.TRIM_COLLATION',
  (name: string) => `The collation ${quoteName(name)} needs the setting \`spark.sql.collation.trim.enabled\`.`,
);

export function collationMismatch(name: string, explicit: boolean, collations: readonly string[]): SparkError {
  const problem = `The inputs of ${quoteName(name)} have different collations: ${collations.join(' and ')}.`;
  return explicit
    ? new SparkError('COLLATION_MISMATCH.EXPLICIT', `${problem} Name only one.`)
    : new SparkError('INDETERMINATE_COLLATION_IN_EXPRESSION', `${problem} Pick one with COLLATE.`);
}
