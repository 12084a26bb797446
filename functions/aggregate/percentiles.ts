import { invalidWithinGroup } from '../../lib/errors/aggregates.js';
import { typeMismatch } from '../../lib/errors/arguments.js';
import type { BoundOrder } from '../../lib/plan/bound.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { implicitCastTarget } from '../../lib/types/coercion.js';
import { castKernel } from '../../lib/values/cast/cast.js';
import { exact, fitsLong, MAX_LONG } from '../../lib/values/exact.js';
import {
  ArrayType,
  BIGINT,
  type Call,
  DOUBLE,
  type DataType,
  type Fixed,
  INTEGRAL,
  type Value,
  aggregateFunction,
  computed,
  constant,
  meets,
  oneOf,
  withDefault,
} from '../define/index.js';
import { MEASURE, fullInterval } from './state/measures.js';
import { RankedKeys, RankedValues, WeightedValues } from './state/ranked-values.js';
import type { FromRanks } from './state/sorted-values.js';

const resultType = (type: DataType): DataType => fullInterval(type) ?? DOUBLE;

function decimalsToDouble({ types: [type] }: Call): (DataType | undefined)[] {
  return [type.kind === 'decimal' ? DOUBLE : undefined];
}

/** An interval drops the fraction. */
function inTypeOf({ kind }: DataType, value: number): Value {
  if (kind !== 'yearMonthInterval' && kind !== 'dayTimeInterval') return value;
  const whole = exact(BigInt(Math.trunc(value)));
  return fitsLong(whole) ? whole : MAX_LONG;
}

function interpolated(type: DataType, percentage: number): FromRanks {
  return (size, valueAt) => {
    const position = (size - 1) * percentage;
    const [below, above] = [Math.floor(position), Math.ceil(position)];
    const lower = valueAt(below);
    const upper = above === below ? lower : valueAt(above);
    return inTypeOf(type, lower === upper ? lower : (above - position) * lower + (position - below) * upper);
  };
}

function discrete(type: DataType, percentage: number): FromRanks {
  return (size, valueAt) => inTypeOf(type, valueAt(Math.max(Math.ceil(size * percentage) - 1, 0)));
}

const PERCENTAGE = constant(oneOf(DOUBLE, new ArrayType(DOUBLE)));

function percentileType(value: DataType, percentage: DataType): DataType {
  return percentage.kind === 'array' ? new ArrayType(resultType(value), false) : resultType(value);
}

/** The result for the percentage, or the array of them, in the argument at `index`. */
function atPercentages(call: Call, index: number, at: (percentage: number) => FromRanks): FromRanks {
  const given = call.constant(index) as number | (number | null)[] | null;
  if (given === null) throw typeMismatch('UNEXPECTED_NULL', 'The percentage must not be NULL.');
  const wrong = [given].flat().find((percentage) => percentage !== null && (percentage < 0 || percentage > 1));
  if (wrong !== undefined) throw typeMismatch('VALUE_OUT_OF_RANGE', `A percentage lies from 0 to 1, unlike ${wrong}.`);
  if (!Array.isArray(given)) return at(given);
  // Spark reads a NULL among them as 0.
  const each = given.map((percentage) => at(percentage ?? 0));
  return (size, valueAt) => (each.length === 0 ? null : each.map((one) => one(size, valueAt)));
}

function preparePercentile(call: Call): () => Accumulator {
  const finish = atPercentages(call, 1, (percentage) => interpolated(call.types[0], percentage));
  const Kind = call.constant(2) === 1 ? RankedValues : WeightedValues;
  return () => new Kind(finish);
}

function orderOf({ name, withinGroup, distinct, settings }: Call): BoundOrder {
  if (!withinGroup) throw invalidWithinGroup('WITHIN_GROUP_MISSING', `\`${name}\` needs WITHIN GROUP (ORDER BY …).`);
  if (withinGroup.length > 1) throw invalidWithinGroup('WRONG_NUM_ORDERINGS', `\`${name}\` takes one sort key.`);
  if (distinct) throw invalidWithinGroup('DISTINCT_UNSUPPORTED', `\`${name}\` cannot have DISTINCT.`);
  const [{ key }] = withinGroup;
  if (!meets(key.type, MEASURE) && !implicitCastTarget(key.type, MEASURE, settings.ansi)) {
    throw typeMismatch('UNEXPECTED_INPUT_TYPE', `The sort key of \`${name}\` must be a number or an interval.`);
  }
  return withinGroup[0];
}

/** The definition of a percentile whose values are the sort key of WITHIN GROUP. */
function ordered(at: typeof interpolated) {
  return {
    args: [PERCENTAGE],
    clauses: ['withinGroup'],
    returns: computed((call) => percentileType(orderOf(call).key.type, call.types[0])),
    display(args: readonly string[], call: Call): string {
      const { key, ascending } = orderOf(call);
      return `${call.name}(${args[0]}) WITHIN GROUP (ORDER BY ${key.text}${ascending ? '' : ' DESC'})`;
    },
    prepare(call: Call): () => Accumulator {
      const { key, ascending } = orderOf(call);
      const { ansi, zone } = call.settings;
      const cast = fullInterval(key.type) ? Number : castKernel(key.type, DOUBLE, ansi ? 'ansi' : 'legacy', zone);
      const finish = atPercentages(call, 0, (percentage) => at(key.type, percentage));
      const downward: FromRanks = (size, valueAt) => finish(size, (rank) => valueAt(size - 1 - rank));
      return () => new RankedKeys(ascending ? finish : downward, cast);
    },
  } as const;
}

/**
 * The exact value below which a share of the group lies, interpolated between neighbours.
 * @param value The numbers or intervals.
 * @param percentage The share, from 0 to 1, or an array of shares.
 * @param [frequency] How many times each row counts: by default once.
 * @returns DOUBLE, or an interval for intervals. An array of shares gives an ARRAY.
 * @see approx_percentile
 * @example fromColumns({ delay: [10, 20, 50] }).agg(F.percentile('delay', 0.75)) // 35.0
 * @example sql`SELECT percentile(v, array(0.25, 1)) FROM VALUES (10), (20), (50) AS t(v)` // [15.0, 50.0]
 */
export const percentile = aggregateFunction({
  args: [MEASURE, PERCENTAGE, withDefault(INTEGRAL, 1, BIGINT)],
  coerce: decimalsToDouble,
  returns: computed(({ types }) => percentileType(types[0], types[1])),
  prepare: preparePercentile,
});

/**
 * The middle `value`, or the mean of the two in the middle.
 * @param value The numbers or intervals.
 * @returns DOUBLE, or an interval for intervals.
 * @see avg, mode
 * @example fromColumns({ delay: [1, 4, 5, 90] }).agg(F.median('delay')) // 4.5
 * @example sql`SELECT median(v) FROM VALUES (1), (4), (5), (90) AS t(v)` // 4.5
 */
export const median = aggregateFunction({
  args: [MEASURE],
  coerce: decimalsToDouble,
  needsWholePartition: true,
  returns: computed<Fixed<number | null>>(({ types }) => resultType(types[0])),
  prepare:
    ({ types }) =>
    () =>
      new RankedValues(interpolated(types[0], 0.5)),
});

/**
 * Like {@link percentile}, of the sort key of `WITHIN GROUP`. Only SQL has that clause, so fluent code goes through
 * {@link expr}.
 * @param percentage The share, from 0 to 1.
 * @returns DOUBLE, or an interval for intervals.
 * @sql percentile_cont(percentage) WITHIN GROUP (ORDER BY key)
 * @example fromColumns({ delay: [10, 20, 50] })
 *   .agg(expr('percentile_cont(0.75) WITHIN GROUP (ORDER BY delay)')) // 35.0
 * @example sql`SELECT percentile_cont(0.75) WITHIN GROUP (ORDER BY v) FROM VALUES (2), (6) AS t(v)` // 5.0
 */
export const percentile_cont = aggregateFunction(ordered(interpolated));

/**
 * The first value of the sort key of `WITHIN GROUP` by which a share of the rows have come. Only SQL has that clause,
 * so fluent code goes through {@link expr}.
 * @param percentage The share, from 0 to 1.
 * @returns DOUBLE, or an interval for intervals.
 * @sql percentile_disc(percentage) WITHIN GROUP (ORDER BY key)
 * @example fromColumns({ delay: [10, 20, 50] })
 *   .agg(expr('percentile_disc(0.75) WITHIN GROUP (ORDER BY delay)')) // 50.0
 * @example sql`SELECT percentile_disc(0.75) WITHIN GROUP (ORDER BY v) FROM VALUES (2), (6) AS t(v)` // 6.0
 */
export const percentile_disc = aggregateFunction(ordered(discrete));
