import { condition } from './spark-error.js';
import { excerpt, quoteValue } from './text.js';

export const spillFailed = condition(
  'SPILL_FAILED',
  (folder: string, problem: string) =>
    `Cannot keep temporary data in ${quoteValue(folder)}. ${problem} ` +
    'The setting `flintframe.spill.directory` names another folder.',
);

export const sourceFailed = condition(
  'FAILED_READ_SOURCE',
  (rows: number, error: unknown) =>
    `The source of the rows failed after ${rows} of them: ${excerpt(error instanceof Error ? error.message : String(error))}`,
);
