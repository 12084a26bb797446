import { typeMismatch } from '../../lib/errors/arguments.js';
import type { Settings } from '../../lib/settings.js';
import { castKernel } from '../../lib/values/cast/cast.js';
import { decimalToDouble } from '../../lib/values/number/decimal.js';
import { longOfDouble } from '../../lib/values/number/integers.js';
import { Histogram } from '../../lib/values/sketch/histogram.js';
import { QuantileSummary, quantileRanks } from '../../lib/values/sketch/quantile-summary.js';
import { type FromRanks, SortedValues } from '../aggregate/state/sorted-values.js';
import {
  type Argument,
  type ArrayOf,
  ArrayType,
  DATE,
  DAY_TO_SECOND,
  DOUBLE,
  type DataType,
  type Exact,
  type Fixed,
  INT,
  INTEGRAL,
  NUMERIC,
  type OrNull,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  type Value,
  YEAR_TO_MONTH,
  aggregateFunction,
  computed,
  constant,
  field,
  folding,
  oneOf,
  synonym,
  withDefault,
} from '../define/index.js';

const MEASURABLE = oneOf(NUMERIC, DATE, TIMESTAMP, TIMESTAMP_NTZ, YEAR_TO_MONTH, DAY_TO_SECOND);

/** The sketches hold doubles. These convert a type's values to them and back. */
function asDoubles(
  type: DataType,
  { zone }: Settings,
): { to: (value: Exact) => number; from: (value: number) => Value } {
  if (type.kind === 'decimal') {
    return { to: (value) => decimalToDouble(value, type.scale), from: castKernel(DOUBLE, type, 'legacy', zone) };
  }
  if (type.kind === 'double' || type.kind === 'float')
    return { to: Number, from: type.kind === 'float' ? Math.fround : Number };
  return { to: Number, from: longOfDouble };
}

/**
 * A value of the group whose rank is near a given share of it, found in bounded memory.
 * @param value The numbers, dates, timestamps or intervals.
 * @param share From 0 to 1, or an array of such shares.
 * @param [accuracy] The rank is off by at most the count divided by this: by default 10000.
 * @returns The type of `value`, or an ARRAY of it for an array of shares.
 * @see percentile, median
 * @example range(1, 1001).agg(F.approx_percentile('id', [0.5, 0.99])) // [500, 990]
 * @example sql`SELECT approx_percentile(id, array(0.25, 0.5)) FROM range(1, 101)` // [25, 50]
 */
export const approx_percentile = aggregateFunction({
  args: [MEASURABLE, constant(oneOf(DOUBLE, new ArrayType(DOUBLE))), withDefault(constant(INTEGRAL), 10_000)],
  returns: computed<OrNull<Argument<0> | ArrayOf<Argument<0>>>>(({ types }) =>
    types[1].kind === 'array' ? new ArrayType(types[0], false) : types[0],
  ),
  prepare(call) {
    const [wanted, accuracy] = [call.constant(1), call.constant(2)];
    const shares = (Array.isArray(wanted) ? wanted : [wanted]) as number[];
    if (wanted === null || accuracy === null)
      throw typeMismatch('UNEXPECTED_NULL', 'The share and the accuracy cannot be NULL.');
    if (!shares.every((share) => share >= 0 && share <= 1) || Number(accuracy) <= 0 || Number(accuracy) >= 2 ** 31) {
      throw typeMismatch('VALUE_OUT_OF_RANGE', 'A share must be from 0 to 1, and the accuracy a positive INT.');
    }
    const { to, from } = asDoubles(call.types[0], call.settings);
    const error = 1 / Number(accuracy);
    function resultOf(quantiles: readonly number[] | null): Value {
      const values = quantiles?.map((value) => from(value)) ?? [];
      return values.length === 0 ? null : Array.isArray(wanted) ? values : values[0];
    }
    const ranksBySize = new Map<number, number[] | undefined>();
    const ofFrame: FromRanks<Value | undefined> = (size, valueAt) => {
      if (!ranksBySize.has(size)) ranksBySize.set(size, quantileRanks(size, error, shares));
      // A summary loses its lowest value if the next that it keeps is NaN.
      if (Number.isNaN(valueAt(Math.min(size - 1, Math.ceil(2 * error * size))))) return undefined;
      const ranks = ranksBySize.get(size);
      return ranks && resultOf(ranks.map(valueAt));
    };
    return folding<QuantileSummary>({
      start: () => new QuantileSummary(error),
      add: (summary, value: Exact) => summary.add(to(value)),
      finish: (summary) => resultOf(summary.quantiles(shares)),
      moving: () => new SortedValues(ofFrame, to),
    });
  },
});

/**
 * Another name for {@link approx_percentile}.
 * @example range(1, 1001).agg(F.percentile_approx('id', [0.5, 0.99])) // [500, 990]
 * @example sql`SELECT percentile_approx(id, 0.9) FROM range(1, 11)` // 9
 */
export const percentile_approx = synonym(approx_percentile);

/**
 * A histogram of the group's values, in bins of uneven width.
 * @param value The numbers, dates, timestamps or intervals.
 * @param count The most bins: 2 or more.
 * @returns An ARRAY of structs, with each bin's centre `x` and height `y`.
 * @see width_bucket
 * @example fromColumns({ delay: [1, 3, 20, 22, 24] }).agg(F.histogram_numeric('delay', 2)) // [{2, 2.0}, {22, 3.0}]
 * @example sql`SELECT histogram_numeric(v, 2) FROM VALUES (1), (3), (20) AS t(v)` // [{2, 2.0}, {20, 1.0}]
 */
export const histogram_numeric = aggregateFunction({
  args: [MEASURABLE, constant(INT)],
  returns: computed<Fixed<{ x: unknown; y: number }[] | null>>(
    ({ types }) => new ArrayType(new StructType([field('x', types[0]), field('y', DOUBLE)])),
  ),
  prepare(call) {
    const count = Number(call.constant(1));
    if (count < 2) throw typeMismatch('VALUE_OUT_OF_RANGE', 'A histogram needs at least 2 bins.');
    const { to, from } = asDoubles(call.types[0], call.settings);
    return folding<Histogram>({
      start: () => new Histogram(count),
      add: (histogram, value: Exact) => histogram.add(to(value)),
      finish: ({ bins }) => (bins.length === 0 ? null : bins.map(({ centre, height }) => [from(centre), height])),
    });
  },
});
