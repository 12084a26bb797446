import { intervalOverflow } from '../../lib/errors/datetime.js';
import { arithmeticOverflow, decimalOutOfRange } from '../../lib/errors/numeric.js';
import type { SparkError } from '../../lib/errors/spark-error.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { boundedDecimal } from '../../lib/types/decimals.js';
import { isIntegral } from '../../lib/types/predicates.js';
import { MAX_LONG, MIN_LONG, negate, subtract, wrapLong } from '../../lib/values/exact.js';
import { decimalText, divideRounded, fitsPrecision, powerOfTen, rescale } from '../../lib/values/number/decimal.js';
import {
  type Argument,
  type Arithmetic,
  BIGINT,
  type Call,
  DOUBLE,
  type DataType,
  type DecimalType,
  type Exact,
  type OrNull,
  aggregateFunction,
  computed,
  synonym,
  fluentName,
  withFluent,
} from '../define/index.js';
import { printedDecimal } from '../../lib/values/number/double-text.js';
import { MEASURE, fullInterval } from './state/measures.js';
import { DoubleMean, DoubleSum, ExactMean, ExactSum, type SumRange } from './state/sums.js';

type Total = OrNull<Arithmetic<Argument<0>>>;

/** Spark averages decimals as doubles when the mean has no more digits than this. */
const DOUBLE_DIGITS = 15;

function sumType(type: DataType): DataType {
  if (type.kind === 'decimal') return boundedDecimal(type.precision + 10, type.scale);
  return isIntegral(type) ? BIGINT : fullInterval(type) ? type : DOUBLE;
}

function meanType(type: DataType): DataType {
  return type.kind === 'decimal' ? boundedDecimal(type.precision + 4, type.scale + 4) : (fullInterval(type) ?? DOUBLE);
}

const isTry = ({ name }: Call): boolean => name.startsWith('try_');
const isStrict = (call: Call): boolean => call.settings.ansi && !isTry(call);

function failIf(fails: boolean, error: () => SparkError): null {
  if (fails) throw error();
  return null;
}

function rangeOf(type: DataType, call: Call): SumRange {
  const overflow = (): null => failIf(isStrict(call), () => arithmeticOverflow('The sum'));
  if (type.kind === 'decimal') {
    const greatest = subtract(powerOfTen(type.precision), 1);
    return { least: negate(greatest), greatest, overflow };
  }
  const long = { least: MIN_LONG, greatest: MAX_LONG };
  if (type.kind === 'bigint') return { ...long, overflow: call.settings.ansi || isTry(call) ? overflow : wrapLong };
  const range = type.kind === 'dayTimeInterval' ? long : { least: -(2 ** 31), greatest: 2 ** 31 - 1 };
  return { ...range, overflow: () => failIf(!isTry(call), intervalOverflow) };
}

function prepareSum(call: Call, result: DataType): () => Accumulator {
  if (result.kind === 'double') return () => new DoubleSum();
  const range = rangeOf(result, call);
  return () => new ExactSum(range);
}

function decimalMean(from: DecimalType, to: DecimalType, call: Call): (sum: Exact, count: number) => Exact | null {
  return (sum, count) => {
    if (to.precision <= DOUBLE_DIGITS) {
      const { unscaled, scale } = printedDecimal(Number(sum) / count / Number(powerOfTen(from.scale)));
      return rescale(unscaled, scale, to.scale);
    }
    const mean = divideRounded(rescale(sum, from.scale, to.scale), count);
    if (fitsPrecision(mean, to.precision)) return mean;
    return failIf(isStrict(call), () => decimalOutOfRange(decimalText(mean, to.scale), to));
  };
}

function prepareMean(call: Call, result: DataType): () => Accumulator {
  if (result.kind === 'double') return () => new DoubleMean();
  const [type] = call.types;
  const range = rangeOf(sumType(type), call);
  const divide = type.kind === 'decimal' ? decimalMean(type, result as DecimalType, call) : divideRounded;
  return () => new ExactMean(range, divide);
}

/**
 * The total of the group's values.
 * @param value The numbers or intervals to add up.
 * @returns BIGINT for integers, a DECIMAL with ten more digits for a DECIMAL, an interval for intervals, and otherwise
 *   DOUBLE.
 * @nulls NULLs are skipped. A group with nothing else gives NULL, not 0.
 * @ansi Overflow fails. With ANSI mode off a BIGINT wraps around, and a DECIMAL becomes NULL.
 * @see sum_distinct, count
 * @example fromColumns({ price: [4, null, 7] }).agg(F.sum('price')) // 11
 * @example sql`SELECT sum(v) FROM VALUES (4), (NULL), (7) AS t(v)` // 11
 */
export const sum = aggregateFunction({
  args: [MEASURE],
  coerce: ({ types: [type] }) => [type.kind === 'timestamp' ? DOUBLE : undefined],
  returns: computed<Total>(({ types }) => sumType(types[0])),
  prepare: prepareSum,
});

/**
 * Like {@link sum}, but NULL if the total overflows.
 * @example fromColumns({ price: [4, null, 7] }).agg(F.try_sum('price')) // 11
 * @example sql`SELECT try_sum(v) FROM VALUES (9000000000000000000), (900000000000000000) AS t(v)` // NULL
 */
export const try_sum = synonym(sum);

/**
 * The mean of the group's values.
 * @param value The numbers or intervals to average.
 * @returns A DECIMAL with four more places for a DECIMAL, an interval for intervals, and otherwise DOUBLE.
 * @see median, mode
 * @example fromColumns({ price: [4, null, 7] }).agg(F.avg('price')) // 5.5
 * @example sql`SELECT avg(v) FROM VALUES (4), (NULL), (7) AS t(v)` // 5.5
 */
export const avg = aggregateFunction({
  args: [MEASURE],
  // A BIGINT may be past 2^53, and must be rounded to a double before it is added.
  coerce: ({ types: [type] }) => [type.kind === 'bigint' || type.kind === 'timestamp' ? DOUBLE : undefined],
  returns: computed<Total>(({ types }) => meanType(types[0])),
  prepare: prepareMean,
});

/**
 * Another name for {@link avg}.
 * @example fromColumns({ price: [4, null, 7] }).agg(F.mean('price')) // 5.5
 * @example sql`SELECT mean(v) FROM VALUES (1.5), (2.0) AS t(v)` // 1.75000
 */
export const mean: typeof avg = withFluent(synonym(avg), () => fluentName(avg));

/**
 * Like {@link avg}, but NULL if the total overflows.
 * @example fromColumns({ price: [4, null, 7] }).agg(F.try_avg('price')) // 5.5
 * @example sql`SELECT try_avg(v) FROM VALUES (INTERVAL 170000000 YEARS), (INTERVAL 90000000 YEARS) AS t(v)` // NULL
 */
export const try_avg = synonym(avg);
