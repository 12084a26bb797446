import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { SparkError, condition } from './spark-error.js';
import { type Typed, excerpt, quoteName, typeList } from './text.js';

/** Spark's family of ill-typed expressions. `problem` is a whole sentence. */
export function typeMismatch(subcondition: string, problem: string): SparkError {
  return new SparkError(`DATATYPE_MISMATCH.${subcondition}`, problem);
}

/** Spark's family of arguments of the right type and a wrong value. `problem` is a whole sentence. */
export function invalidParameter(subcondition: string, problem: string): SparkError {
  return new SparkError(`INVALID_PARAMETER_VALUE.${subcondition}`, problem);
}

export const wrongArgumentCount = condition(
  'WRONG_NUM_ARGS.WITHOUT_SUGGESTION',
  (name: string, expected: string, given: number) =>
    `${quoteName(name)} takes ${expected} argument${expected === '1' ? '' : 's'}, but was given ${given}.`,
);

export const unexpectedInputType = condition(
  'DATATYPE_MISMATCH.UNEXPECTED_INPUT_TYPE',
  (name: string, index: number, expected: string, given: Typed) =>
    `Argument ${index + 1} of ${quoteName(name)} must be ${expected}, but ${excerpt(given.text)} is ${sqlName(given.type)}.`,
);

export const nonConstantArgument = condition(
  'DATATYPE_MISMATCH.NON_FOLDABLE_INPUT',
  (name: string, index: number, given: { text: string }) =>
    `Argument ${index + 1} of ${quoteName(name)} must be a constant, but is ${excerpt(given.text)}.`,
);

export const noCommonType = condition(
  'DATATYPE_MISMATCH.DATA_DIFF_TYPES',
  (name: string, types: readonly DataType[]) =>
    `The inputs of ${quoteName(name)} have no type in common: ${typeList(types)}.`,
);

export const notOrderable = condition(
  'DATATYPE_MISMATCH.INVALID_ORDERING_TYPE',
  (name: string, type: DataType) => `${quoteName(name)} must compare values, and ${sqlName(type)} has no order.`,
);

export const misplacedLambda = condition(
  'INVALID_LAMBDA_FUNCTION_CALL.NON_HIGHER_ORDER_FUNCTION',
  () => 'A lambda stands where a value is expected.',
);

export const lambdaArityMismatch = condition(
  'INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH',
  (given: number, expected: number) => `The lambda has ${given} parameters, but is called with ${expected}.`,
);
