import { condition } from './spark-error.js';
import { quoteValue } from './text.js';

export const notJson = condition(
  'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
  (text: string, problem: string) => `Cannot read ${quoteValue(text)} as JSON: ${problem}.`,
);
