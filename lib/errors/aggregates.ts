import type { Exact } from '../values/value.js';
import { SparkError, condition } from './spark-error.js';

/** `problem` is a whole sentence. */
export function invalidWithinGroup(subcondition: string, problem: string): SparkError {
  return new SparkError(`INVALID_WITHIN_GROUP_EXPRESSION.${subcondition}`, problem);
}

export const bitPositionOutOfRange = condition(
  'INVALID_BITMAP_POSITION',
  (position: Exact, bits: number) => `A bitmap has the positions 0 to ${bits - 1}, not ${position}. Use bitmap_bit_position.`,
);
