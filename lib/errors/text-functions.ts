import { condition } from './spark-error.js';
import { quoteName, quoteValue } from './text.js';

export const unknownCharset = condition(
  'INVALID_PARAMETER_VALUE.CHARSET',
  (charset: string, known: readonly string[]) => `${quoteValue(charset)} is none of the charsets ${known.join(', ')}.`,
);

export const malformedCoding = condition(
  'MALFORMED_CHARACTER_CODING',
  (name: string, charset: string) => `The input of ${quoteName(name)} does not fit the charset ${charset}.`,
);

export const invalidUtf8 = condition(
  'INVALID_UTF8_STRING',
  (repaired: string) => `${quoteValue(repaired)} holds bytes that are not UTF-8. \`make_valid_utf8\` replaces them.`,
);

export const notInEncoding = condition(
  'CONVERSION_INVALID_INPUT',
  (text: string, format: string) => `${quoteValue(text)} is not valid ${format}. \`try_to_binary\` gives NULL instead.`,
);

export const partZero = condition(
  'INVALID_INDEX_OF_ZERO',
  () => 'Parts count from 1, or from -1 at the end: there is no part 0.',
);

export const noSuchChoice = condition(
  'INVALID_ARRAY_INDEX',
  (index: number, count: number) => `\`elt\` was asked for choice ${index}, but has choices 1 to ${count}.`,
);

export const constantTextRequired = condition(
  'NON_FOLDABLE_ARGUMENT',
  (name: string, what: string) => `The ${what} of ${quoteName(name)} must be a constant string.`,
);

export const textRequired = condition(
  'UNEXPECTED_INPUT_TYPE',
  (name: string, what: string) => `The ${what} of ${quoteName(name)} must be a string that is not NULL.`,
);

export const invalidUrl = condition(
  'INVALID_URL',
  (url: string) => `${quoteValue(url)} is not a valid URL. \`try_parse_url\` gives NULL instead.`,
);

export const undecodableUrl = condition(
  'CANNOT_DECODE_URL',
  (text: string) =>
    `${quoteValue(text)} has a % without two hexadecimal digits. \`try_url_decode\` gives NULL instead.`,
);

export const staticMethodFailed = condition(
  'FAILED_STATIC_METHOD',
  (method: string, problem: string) =>
    `${quoteName(method)} failed: ${quoteValue(problem)}. \`try_reflect\` gives NULL instead.`,
);
