import type { Exact } from '../values/value.js';
import { SparkError, condition } from './spark-error.js';

/** `problem` is a whole sentence. */
export function invalidWithinGroup(subcondition: string, problem: string): SparkError {
  return new SparkError(`INVALID_WITHIN_GROUP_EXPRESSION.${subcondition}`, problem);
}

export const bitPositionOutOfRange = condition(
  'INVALID_BITMAP_POSITION',
  (position: Exact, bits: number) =>
    `A bitmap has the positions 0 to ${bits - 1}, not ${position}. Use bitmap_bit_position.`,
);

export const invalidSketch = condition(
  'HLL_INVALID_INPUT_SKETCH_BUFFER',
  () => 'The bytes are no HLL sketch. Make one with hll_sketch_agg.',
);

export const invalidSketchSize = condition(
  'HLL_INVALID_LG_K',
  (logSize: number) => `The logarithm of a sketch's size must be from 4 to 21, not ${logSize}.`,
);

export const sketchSizesDiffer = condition(
  'HLL_UNION_DIFFERENT_LG_K',
  (left: number, right: number) =>
    `The sketches have the sizes 2^${left} and 2^${right}. Pass true as the last argument to allow that.`,
);

export const countWithoutArguments = condition(
  'WRONG_NUM_ARGS.WITH_SUGGESTION',
  () => '`count` takes 1 or more arguments. To count rows, write count(*).',
);

export const negativeFrequency = condition(
  'NEGATIVE_VALUES_IN_FREQUENCY_EXPRESSION',
  (frequency: number) => `A value cannot occur ${frequency} times. Frequencies must be 0 or more.`,
);

export function invalidTopKArgument(reason: string, problem: string): SparkError {
  return new SparkError(`APPROX_TOP_K_${reason}`, problem);
}

export const damagedTopK = condition(
  'INVALID_SKETCH',
  () => 'The bytes are no sketch that `approx_top_k_accumulate` made of this type.',
);
