// Conditions on a table's columns as plain data, and whether rows within some bounds may meet them.
import { STRING } from '../types/data-type.js';
import { comparatorFor, compareDoubles } from '../values/ordering.js';
import type { Exact } from '../values/value.js';

/** A value that has a plain order, as a vector holds it. Text is valid, and compares by its bytes. */
export type Scalar = Exact | string | boolean;

export type Comparison = '=' | '<' | '<=' | '>' | '>=';

export interface ColumnPath {
  /** An index into the table's columns. */
  readonly column: number;
  /** For a field of a struct: the index of each field on the way to it. */
  readonly path?: readonly number[];
}

/** A test against constants of the column's own type. Only `isNull` holds for a NULL. */
export type ColumnPredicate = ColumnPath &
  (
    | { readonly operator: Comparison; readonly value: Scalar }
    | { readonly operator: 'startsWith'; readonly value: string }
    | { readonly operator: 'in'; /** Ascending, by `compareScalars`. */ readonly values: readonly Scalar[] }
    | { readonly operator: 'isNull' | 'isNotNull' }
  );

export type Predicate = ColumnPredicate | { readonly operator: 'and' | 'or'; readonly parts: readonly Predicate[] };

/** What is certain of a column in some rows, such as a file or a page. What is absent is not known. */
export interface Bounds {
  /** No value is less, or greater. Neither need be among the values. */
  readonly min?: Scalar;
  readonly max?: Scalar;
  /** The bounds leave out NaN, which is the greatest of all. */
  readonly mayHaveNaN?: boolean;
  readonly noNulls?: boolean;
  readonly onlyNulls?: boolean;
}

const compareTexts = comparatorFor(STRING);

export function compareScalars(left: Scalar, right: Scalar): number {
  return typeof left === 'string' ? compareTexts(left, right) : compareDoubles(left as number, right as number);
}

/** The first of some ascending values that is at least `least`. */
function firstFrom(values: readonly Scalar[], least: Scalar): Scalar | undefined {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareScalars(values[middle], least) < 0) low = middle + 1;
    else high = middle;
  }
  return values.at(low);
}

function mayHoldBetween(predicate: ColumnPredicate, min: Scalar | undefined, max: Scalar | undefined): boolean {
  const fromMin = (value: Scalar): number => (min === undefined ? 1 : compareScalars(value, min));
  const fromMax = (value: Scalar): number => (max === undefined ? -1 : compareScalars(value, max));
  switch (predicate.operator) {
    case '=':
      return fromMin(predicate.value) >= 0 && fromMax(predicate.value) <= 0;
    case '<':
      return fromMin(predicate.value) > 0;
    case '<=':
      return fromMin(predicate.value) >= 0;
    case '>':
      return fromMax(predicate.value) < 0;
    case '>=':
      return fromMax(predicate.value) <= 0;
    case 'startsWith': {
      const prefix = predicate.value;
      return fromMax(prefix) <= 0 && (fromMin(prefix) >= 0 || (min as string).startsWith(prefix));
    }
    case 'in': {
      const first = min === undefined ? predicate.values.at(0) : firstFrom(predicate.values, min);
      return first !== undefined && fromMax(first) <= 0;
    }
    default:
      return true;
  }
}

/** Whether some row within the bounds may meet a test of one column. */
export function mayHoldWithin(predicate: ColumnPredicate, bounds: Bounds): boolean {
  if (predicate.operator === 'isNull') return !bounds.noNulls;
  if (bounds.onlyNulls) return false;
  if (mayHoldBetween(predicate, bounds.min, bounds.max)) return true;
  return bounds.mayHaveNaN === true && mayHoldBetween(predicate, NaN, NaN);
}

/** Whether a predicate may hold, given that of each of its tests. */
export function mayHold(predicate: Predicate, test: (predicate: ColumnPredicate) => boolean): boolean {
  if (!('parts' in predicate)) return test(predicate);
  const partMayHold = (part: Predicate): boolean => mayHold(part, test);
  return predicate.operator === 'and' ? predicate.parts.every(partMayHold) : predicate.parts.some(partMayHold);
}

export function testsOf(predicate: Predicate): ColumnPredicate[] {
  return 'parts' in predicate ? predicate.parts.flatMap(testsOf) : [predicate];
}
