import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { condition } from './spark-error.js';
import { type Typed, excerpt, quoteName, quoteValue } from './text.js';

export const invalidVariantCast = condition(
  'INVALID_VARIANT_CAST',
  (json: string, type: DataType) =>
    `The variant ${excerpt(json)} is no ${excerpt(sqlName(type))}. try_variant_get and try_cast give NULL for such a value.`,
);

export const invalidVariantPath = condition(
  'INVALID_VARIANT_GET_PATH',
  (path: string, name: string) =>
    `${quoteName(name)} cannot follow the path ${quoteValue(path)}. Write $, then steps such as .key, ['key'] and [0].`,
);

export const malformedVariant = condition('MALFORMED_VARIANT', () => 'The bytes of a variant are damaged.');

export const duplicateVariantKey = condition(
  'VARIANT_DUPLICATE_KEY',
  (key: string) => `An object in a variant cannot have the key ${quoteValue(key)} twice.`,
);

export const invalidEditPath = condition(
  'INVALID_VARIANT_PATH',
  (path: string, name: string) =>
    `${quoteName(name)} cannot change anything at ${quoteValue(path)}. Write $, then steps such as .key, ['key'] and [0].`,
);

export const variantPathMismatch = condition(
  'VARIANT_PATH_TYPE_MISMATCH',
  (steps: readonly (string | number)[], wanted: 'array' | 'object') => {
    const place = steps.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    return `The path needs an ${wanted} at ${quoteValue(`$${place}`)}, where the variant has something else.`;
  },
);

export const notAVariant = condition(
  'COLUMN_IS_NOT_VARIANT_TYPE',
  ({ text, type }: Typed) =>
    `A path after a colon needs a VARIANT, but ${excerpt(text)} is ${excerpt(sqlName(type))}. For JSON text, use parse_json.`,
);
