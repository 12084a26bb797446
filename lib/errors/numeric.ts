import type { DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { SparkError, condition } from './spark-error.js';
import { excerpt, quoteValue } from './text.js';

const LENIENT = 'or set spark.sql.ansi.enabled to false';

export const arithmeticOverflow = condition(
  'ARITHMETIC_OVERFLOW',
  (what: string) => `${excerpt(what)} overflows. Cast to a wider type, use the try_ form of the function, ${LENIENT}.`,
);

/** Spark's name for the overflow of TINYINT and SMALLINT. */
export const narrowOverflow = condition(
  'BINARY_ARITHMETIC_OVERFLOW',
  (what: string) => `${what} overflows. Cast to INT, use the try_ form of the function, ${LENIENT}.`,
);

export const divideByZero = condition(
  'DIVIDE_BY_ZERO',
  () => `Division by zero. To get NULL instead, use try_divide or try_mod, ${LENIENT}.`,
);

export const castInvalidInput = condition(
  'CAST_INVALID_INPUT',
  (text: string, from: DataType, to: DataType) =>
    `The ${sqlName(from)} ${quoteValue(text)} is no ${sqlName(to)}. To get NULL instead, use try_cast, ${LENIENT}.`,
);

export const castOverflow = condition(
  'CAST_OVERFLOW',
  (text: string, from: DataType, to: DataType) =>
    `The ${sqlName(from)} ${excerpt(text)} does not fit ${sqlName(to)}. To get NULL instead, use try_cast.`,
);

export const decimalOutOfRange = condition(
  'NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION',
  (text: string, type: DataType) => `${excerpt(text)} does not fit ${sqlName(type)}. Use a wider type, ${LENIENT}.`,
);

export const beyondDecimals = condition(
  'NUMERIC_OUT_OF_SUPPORTED_RANGE',
  (text: string) => `${quoteValue(text)} has more than the 38 digits that a DECIMAL can hold.`,
);

export function noSuchCast(from: DataType, to: DataType, withoutAnsi: boolean): SparkError {
  const form = withoutAnsi ? 'CAST_WITH_CONF_SUGGESTION' : 'CAST_WITHOUT_SUGGESTION';
  return new SparkError(
    `DATATYPE_MISMATCH.${form}`,
    `${sqlName(from)} cannot be cast to ${sqlName(to)}${withoutAnsi ? ' in ANSI mode' : ''}.`,
  );
}

export const operandsDiffer = condition(
  'DATATYPE_MISMATCH.BINARY_OP_DIFF_TYPES',
  (operator: string, left: DataType, right: DataType) =>
    `${operator} cannot combine ${sqlName(left)} with ${sqlName(right)}.`,
);

export const wrongOperandType = condition(
  'DATATYPE_MISMATCH.BINARY_OP_WRONG_TYPE',
  (operator: string, expected: string, type: DataType) => `${operator} takes ${expected}, not ${sqlName(type)}.`,
);

export const userRaised = condition('USER_RAISED_EXCEPTION', (message: string) => excerpt(message));

export const seedNotConstant = condition(
  'SEED_EXPRESSION_IS_UNFOLDABLE',
  (name: string) => `The seed of ${name} must be a constant.`,
);

export const placesNotConstant = condition(
  'NON_FOLDABLE_ARGUMENT',
  (name: string) => `The number of decimal places for ${name} must be a constant INT.`,
);
