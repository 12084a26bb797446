import { causedBy, condition } from './spark-error.js';
import { quoteName, quoteValue } from './text.js';

export const unsupported = condition('UNSUPPORTED_FEATURE', (what: string) => `${what} is not supported.`);

/** For the failures that Spark raises with no condition of its own. `problem` is a whole sentence. */
export const invalidArgument = condition('INVALID_ARGUMENT', (problem: string) => problem);

export const internalError = condition('INTERNAL_ERROR', (what: string) => `${what}. This is a fault in flintframe.`);

export const needsAsync = condition(
  'ASYNC_ACTION_REQUIRED',
  () => 'This query must wait for a download, a Blob, a library or a server. Use the action that returns a promise.',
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

const tooDeep = condition(
  'LIMIT_EXCEEDED.STACK',
  () =>
    'The query is nested too deeply for the call stack, whatever `flintframe.limit.nesting` allows. ' +
    'Split it into steps, or use localCheckpoint().',
);

const tooLarge = condition(
  'LIMIT_EXCEEDED.ALLOCATION',
  () => 'A value is larger than JavaScript can hold, whatever `flintframe.limit.valueSize` allows.',
);

/** The JS engine's own limits as errors of ours. Any other error passes unchanged. */
export function explainLimit(error: unknown): unknown {
  if (!(error instanceof Error) || (!(error instanceof RangeError) && error.name !== 'InternalError')) return error;
  if (/call stack|recursion/i.test(error.message)) return causedBy(tooDeep(), error);
  return /invalid .*length|allocation|too big|maximum size/i.test(error.message) ? causedBy(tooLarge(), error) : error;
}

/** Runs work that no task drives, with the JS engine's limits explained. */
export function withinLimits<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw explainLimit(error);
  }
}
