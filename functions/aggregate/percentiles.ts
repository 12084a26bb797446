import { typeMismatch, unexpectedInputType } from '../../lib/errors/arguments.js';
import type { Accumulator } from '../../lib/plan/function.js';
import { exact, fitsLong, MAX_LONG } from '../../lib/values/exact.js';
import {
  type AnyArrayType,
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
  oneOf,
  withDefault,
} from '../define/index.js';
import { MEASURE, fullInterval } from './state/measures.js';
import { type FromRanks, RankedValues, WeightedValues } from './state/ranked-values.js';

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

function percentagesOf(call: Call): number[] {
  const given = call.constant(1) as number | number[] | null;
  if (given === null) throw typeMismatch('UNEXPECTED_NULL', 'The percentage must not be NULL.');
  if (Array.isArray(given) && (call.types[1] as AnyArrayType).containsNull) {
    throw unexpectedInputType(call.name, 1, 'an ARRAY<DOUBLE> with no NULL', call.args[1]);
  }
  const percentages = [given].flat();
  const wrong = percentages.find((percentage) => percentage < 0 || percentage > 1);
  if (wrong !== undefined) throw typeMismatch('VALUE_OUT_OF_RANGE', `A percentage lies from 0 to 1, unlike ${wrong}.`);
  return percentages;
}

function preparePercentile(call: Call, result: DataType): () => Accumulator {
  const each = percentagesOf(call).map((percentage) => interpolated(call.types[0], percentage));
  const all: FromRanks = (size, valueAt) => (each.length === 0 ? null : each.map((one) => one(size, valueAt)));
  const Kind = call.constant(2) === 1 ? RankedValues : WeightedValues;
  return () => new Kind(result.kind === 'array' ? all : each[0]);
}

/**
 * The exact value below which `percentage` (from 0 to 1) of `value` lies, interpolated between neighbours. An array of
 * percentages gives an array. Each row counts `frequency` times.
 * @example sql`SELECT percentile(v, array(0.25, 1)) FROM VALUES (10), (20), (50) AS t(v)` // [15.0, 50.0]
 */
export const percentile = aggregateFunction({
  args: [MEASURE, constant(oneOf(DOUBLE, new ArrayType(DOUBLE))), withDefault(INTEGRAL, 1, BIGINT)],
  coerce: decimalsToDouble,
  returns: computed(({ types }) => {
    return types[1].kind === 'array' ? new ArrayType(resultType(types[0]), false) : resultType(types[0]);
  }),
  prepare: preparePercentile,
});

/**
 * The middle `value`, or the mean of the two in the middle.
 * @example sql`SELECT median(v) FROM VALUES (1), (4), (5), (90) AS t(v)` // 4.5
 */
export const median = aggregateFunction({
  args: [MEASURE],
  coerce: decimalsToDouble,
  returns: computed<Fixed<number | null>>(({ types }) => resultType(types[0])),
  prepare:
    ({ types }) =>
    () =>
      new RankedValues(interpolated(types[0], 0.5)),
});
