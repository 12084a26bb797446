import { condition } from './spark-error.js';
import { quoteName, quoteValue } from './text.js';

export const unsupported = condition('UNSUPPORTED_FEATURE', (what: string) => `${what} is not supported.`);

/** For the failures that Spark raises with no condition of its own. `problem` is a whole sentence. */
export const invalidArgument = condition('INVALID_ARGUMENT', (problem: string) => problem);

export const internalError = condition('INTERNAL_ERROR', (what: string) => `${what}. This is a fault in flintframe.`);

export const needsAsync = condition(
  'ASYNC_ACTION_REQUIRED',
  () => 'This query must wait for a download, a Blob or a library. Use the action that returns a promise.',
);

export const cancelled = condition('OPERATION_CANCELED', () => 'The action was stopped by its signal.');

export const invalidSetting = condition(
  'INVALID_CONF_VALUE',
  (key: string, value: string, expected: string) =>
    `The setting ${quoteName(key)} takes ${expected}, not ${quoteValue(value)}.`,
);

export const limitExceeded = condition(
  'LIMIT_EXCEEDED',
  (what: string, limit: number, setting: string) =>
    `${what} is over the limit of ${limit}. The setting ${quoteName(setting)} changes it.`,
);
