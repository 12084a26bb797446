// The share of rows, or of pairs of rows, that meet a condition. Conditions on different columns count as independent.
import { conjuncts } from './bound-tree.js';
import type { Bound } from './bound.js';
import { type Comparison, comparisonBetween, comparisonOf, isEquality } from './comparisons.js';
import {
  type Population,
  type Provenance,
  type ValueEstimate,
  isDiscrete,
  numberIn,
  valuesOf,
} from './value-estimates.js';

/** For where statistics do not help. */
const GUESSED = { equality: 0.05, inequality: 1 / 3, nulls: 0.1, search: 0.1, other: 0.4 };

const isConstant = ({ kind }: Bound): boolean => kind === 'constant';

export function selectivity(condition: Bound, population: Population): number {
  if (condition.kind === 'constant') return condition.value === true ? 1 : 0;
  if (condition.kind === 'and') return selectivityOfAll(conjuncts(condition), population);
  if (condition.kind === 'or')
    return 1 - condition.args.reduce((rest, arg) => rest * (1 - selectivity(arg, population)), 1);
  if (condition.kind !== 'invoke') return 0.5;
  const comparison = comparisonOf(condition);
  if (comparison) {
    return isEquality(comparison) ? ofEquality(comparison, population) : selectivityOfAll([condition], population);
  }
  const [subject] = condition.args;
  if (condition.among) return Math.min(1, condition.among.length * shareOfOneValue(valuesOf(subject, population)));
  switch (condition.name) {
    case 'not':
      return 1 - selectivity(subject, population);
    case 'isnull':
      return nullShare(valuesOf(subject, population));
    case 'isnotnull':
      return 1 - nullShare(valuesOf(subject, population));
    default:
      return condition.selective ? GUESSED.search : GUESSED.other;
  }
}

function nullShare({ nullFraction, isCounted, min }: ValueEstimate): number {
  return nullFraction > 0 || isCounted || min !== undefined ? nullFraction : GUESSED.nulls;
}

function shareOfOneValue({ distinct, isCounted, min, nullFraction }: ValueEstimate): number {
  const share = (1 - nullFraction) / distinct;
  return isCounted || min !== undefined ? share : Math.max(share, GUESSED.equality);
}

function ofEquality({ left, right }: Comparison, population: Population): number {
  const operands = [left, right].filter((operand) => !isConstant(operand));
  return Math.min(1, ...operands.map((operand) => shareOfOneValue(valuesOf(operand, population))));
}

interface Interval {
  readonly values: ValueEstimate;
  /** The width of one value: 1 for whole numbers. */
  readonly step: number;
  readonly min: number;
  readonly max: number;
  low: number;
  high: number;
}

/** The bounds that conditions set on one column make an interval, within which values are taken to be spread evenly. */
export function selectivityOfAll(conditions: readonly Bound[], population: Population): number {
  const intervals = new Map<unknown, Interval>();
  const choices = new Map<number, number>();
  let share = 1;
  for (const condition of conditions) {
    const comparison = comparisonOf(condition);
    const chosen = columnChosenBy(condition);
    if (chosen !== undefined)
      choices.set(chosen, Math.min(choices.get(chosen) ?? 1, selectivity(condition, population)));
    else if (!comparison || isEquality(comparison)) share *= selectivity(condition, population);
    else if (!narrow(intervals, condition, population)) share *= GUESSED.inequality;
  }
  for (const least of choices.values()) share *= least;
  for (const { values, step, min, max, low, high } of intervals.values()) {
    const covered = max + step === min ? Number(low <= high) : (high - low + step) / (max - min + step);
    // Bounds may come from a sample, so some rows are expected even beyond them.
    share *= (1 - values.nullFraction) * Math.max(covered, 1 / Math.max(values.distinct, 100));
  }
  return share;
}

/** The id of the column whose values a condition lists. Of several lists for one column, only the shortest counts. */
function columnChosenBy(condition: Bound): number | undefined {
  if (condition.kind === 'or') {
    const [first, ...others] = condition.args.map(columnChosenBy);
    return others.every((other) => other === first) ? first : undefined;
  }
  const comparison = comparisonBetween(condition, (operand) => !isConstant(operand), isConstant);
  const listed = condition.kind === 'invoke' && condition.among ? condition.args[0] : undefined;
  const subject = comparison && isEquality(comparison) ? comparison.left : listed;
  return subject?.kind === 'reference' ? subject.id : undefined;
}

/** Tells whether the inequality bounds a column whose own bounds are known. */
function narrow(intervals: Map<unknown, Interval>, inequality: Bound, population: Population): boolean {
  const comparison = comparisonBetween(inequality, (operand) => !isConstant(operand), isConstant);
  const bound = comparison && numberIn(comparison.right);
  if (!comparison || bound === undefined) return false;
  const { operator, left } = comparison;
  const values = valuesOf(left, population);
  const { min, max } = values;
  if (min === undefined || max === undefined) return false;
  let column = left;
  while (column.args.length > 0) [column] = column.args;
  const key = column.kind === 'reference' ? column.id : column;
  const interval = intervals.get(key) ?? { values, step: Number(isDiscrete(left.type)), min, max, low: min, high: max };
  const gap = operator.endsWith('=') ? 0 : interval.step;
  if (operator.startsWith('<')) interval.high = Math.min(interval.high, bound - gap);
  else interval.low = Math.max(interval.low, bound + gap);
  intervals.set(key, interval);
  return true;
}

/** The two sides of a join's key. */
export type KeyValues = readonly [ValueEstimate, ValueEstimate];

/** Filters on two sides are often alike, so their independence is trusted only this far. */
const MOST_DOMAIN_PER_VALUE = 16;
/** A column with this many values for each row counts as a key. */
const LEAST_SHARE_OF_KEY = 0.9;
/** A key of several columns is taken to be nearly unique in the smaller of its two tables. */
const MOST_COMBINATIONS_PER_ROW = 4;

/** One pair of rows in this many has equal values: the fewer values are taken to lie in the domain of the others. */
function spreadOf([left, right]: KeyValues): number {
  // With no count, a column of the larger table is taken for a foreign key, which has no more values than its partner.
  const capped = (own: ValueEstimate, other: ValueEstimate, count: number): number =>
    own.isCounted || own.provenance.rows <= other.provenance.rows ? count : Math.min(count, other.domain);
  const isLeftLarger = capped(left, right, left.distinct) >= capped(right, left, right.distinct);
  const [larger, smaller] = isLeftLarger ? [left, right] : [right, left];
  // A column that refers to a key may draw on all the keys within its bounds.
  const isKey = smaller.isCounted && smaller.domain >= smaller.provenance.rows * LEAST_SHARE_OF_KEY;
  const referable = isKey ? Math.min(smaller.domain, (larger.max ?? 0) - (larger.min ?? 0) + 1) : 0;
  return capped(larger, smaller, Math.min(Math.max(larger.domain, referable), larger.distinct * MOST_DOMAIN_PER_VALUE));
}

/** The share of the pairs of rows that agree on all these keys. */
export function joinSelectivity(keys: readonly KeyValues[]): number {
  const composites: { left: Provenance; right: Provenance; spread: number }[] = [];
  let share = 1;
  for (const key of keys) {
    const [left, right] = key.map(({ provenance }) => provenance);
    share *= (1 - key[0].nullFraction) * (1 - key[1].nullFraction);
    const spread = spreadOf(key);
    const composite = composites.find((known) => known.left === left && known.right === right);
    if (!composite) composites.push({ left, right, spread });
    else {
      const fewerRows = Math.min(left.rows, right.rows);
      const most = Math.min(Math.sqrt(left.rows * right.rows), fewerRows * MOST_COMBINATIONS_PER_ROW);
      composite.spread = Math.max(composite.spread, spread, Math.min(composite.spread * spread, most));
    }
  }
  return composites.reduce((rest, { spread }) => rest / spread, share);
}

/** The share of the left rows that have a right one with equal keys. */
export function matchedShare(keys: readonly KeyValues[], rightRows: number): number {
  const ofEach = keys.map((key) => Math.min(1, key[1].distinct / spreadOf(key)));
  return Math.min(1, rightRows * joinSelectivity(keys), ...ofEach);
}
