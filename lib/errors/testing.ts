import { condition } from './spark-error.js';

const lines = (texts: readonly string[]): string => texts.map((text) => `\n  ${text}`).join('');

export const differentSchema = condition(
  'DIFFERENT_SCHEMA',
  (differences: readonly string[]) => `The schemas differ.${lines(differences)}`,
);

export const differentRows = condition(
  'DIFFERENT_ROWS',
  (actual: number, expected: number, differences: readonly string[]) =>
    `The rows differ (${actual} actual, ${expected} expected). "+" marks an actual row, "-" an expected one.` +
    lines(differences),
);
