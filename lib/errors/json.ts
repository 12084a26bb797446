import { condition } from './spark-error.js';
import { quoteValue } from './text.js';

export const notJson = condition(
  'MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION',
  (text: string, problem: string) => `Cannot read ${quoteValue(text)} as JSON: ${problem}.`,
);

export const invalidJsonPath = condition(
  'INVALID_JSON_PATH',
  (path: string, position: number, expected: string) =>
    `Cannot follow the JSONPath ${quoteValue(path)}. At character ${position} it should have ${expected}.`,
);
