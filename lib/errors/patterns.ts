import { SparkError, condition } from './spark-error.js';
import { quoteName, quoteValue } from './text.js';

export const invalidRegex = condition(
  'INVALID_PARAMETER_VALUE.PATTERN',
  (pattern: string, problem: string, offset: number) =>
    `The regular expression ${quoteValue(pattern)} has ${problem} near character ${offset}.`,
);

export const unsupportedRegex = condition(
  'UNSUPPORTED_FEATURE.REGEX',
  (pattern: string, what: string) =>
    `The regular expression ${quoteValue(pattern)} has ${what}, which is not supported.`,
);

export const regexTooDemanding = condition(
  'REGEX_TOO_COMPLEX',
  (pattern: string) => `The regular expression ${quoteValue(pattern)} is too large, or repeats too often in one text.`,
);

export const invalidGroupIndex = condition(
  'INVALID_PARAMETER_VALUE.REGEX_GROUP_INDEX',
  (name: string, index: number, count: number) =>
    `${quoteName(name)} was asked for group ${index}, but the pattern has groups 0 to ${count}.`,
);

export const invalidReplacement = condition(
  'INVALID_REGEXP_REPLACE',
  (replacement: string, problem: string) =>
    `The replacement ${quoteValue(replacement)} ${problem}. Put a backslash before a $ or a backslash that is meant as text.`,
);

export const invalidEscapeCharacter = condition(
  'INVALID_ESCAPE_CHAR',
  (given: string) => `The escape of LIKE must be a constant of one character, not ${quoteValue(given)}.`,
);

/** Spark's family of faults in LIKE patterns and number formats. `problem` completes the sentence. */
export function invalidFormat(subcondition: string, format: string, problem: string): SparkError {
  return new SparkError(`INVALID_FORMAT.${subcondition}`, `The pattern ${quoteValue(format)} ${problem}.`);
}
