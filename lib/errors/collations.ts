import { condition } from './spark-error.js';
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

export const collationMismatch = condition(
  'COLLATION_MISMATCH.EXPLICIT',
  (name: string, collations: readonly string[]) =>
    `The inputs of ${quoteName(name)} name the collations ${collations.join(' and ')}. Name only one.`,
);

export const indeterminateCollation = condition(
  'INDETERMINATE_COLLATION_IN_EXPRESSION',
  () => 'Text from columns of different collations cannot be compared. Pick one with COLLATE.',
);
