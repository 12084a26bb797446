import { condition } from './spark-error.js';
import { quoteValue } from './text.js';

export const spillFailed = condition(
  'SPILL_FAILED',
  (folder: string, problem: string) =>
    `Cannot keep temporary data in ${quoteValue(folder)}. ${problem} ` +
    'The setting `flintframe.spill.directory` names another folder.',
);
