import { comparatorGaveNull } from '../../lib/errors/collection.js';
import { sorterFor } from '../../lib/values/sort-array.js';
import { arrayAt, checkOrderable, likeFirst } from '../collection/parameters.js';
import { ARRAY, type Call, INT, type Value, lambda, optional, sameAs, scalar } from '../define/index.js';
import { type Element, elementVariable } from './parameters.js';

/** Spark names the column after the comparator that it supplies. */
const DEFAULT_COMPARATOR =
  'lambdafunction((IF(((_ IS NULL) AND (_ IS NULL)), 0, (IF((_ IS NULL), 1, (IF((_ IS NULL), -1, (IF((_ < _), -1, (IF((_ > _), 1, 0)))))))))), _, _)';

function sorterByLambda({ settings }: Call): (items: readonly Value[], compare: (...pair: Value[]) => Value) => Value {
  const takesNull = settings.flag('spark.sql.legacy.allowNullComparisonResultInArraySort');
  return (items, compare) =>
    items.toSorted((left, right) => {
      const order = compare(left, right);
      if (order === null && !takesNull) throw comparatorGaveNull();
      return Number(order);
    });
}

/**
 * An array in ascending order, or in the order of a function.
 * @param array The array.
 * @param [compare] Gives a negative INT if its first parameter comes first, a positive one if its second does, and
 *   otherwise 0.
 * @returns The type of `array`.
 * @nulls Without `compare`, NULL elements come last. A `compare` that gives NULL fails.
 * @example fromColumns({ scores: [[9, null, 2]] }).select(F.array_sort('scores')) // [2, 9, null]
 * @example sql`SELECT array_sort(array('pear', 'fig', 'apple'), (a, b) -> length(a) - length(b))` // [fig, pear, apple]
 */
export const array_sort = scalar({
  args: [ARRAY, optional(lambda<[Element, Element]>((call) => [elementVariable(call), elementVariable(call)], INT))],
  check: (call) => {
    if (call.args.length === 1) checkOrderable(call);
  },
  returns: sameAs(0),
  nullable: likeFirst,
  display: ([items, compare = DEFAULT_COMPARATOR.replaceAll('_', 'namedlambdavariable()')]) =>
    `array_sort(${items}, ${compare})`,
  prepare: (call) =>
    call.args.length === 2
      ? sorterByLambda(call)
      : sorterFor(arrayAt(call).elementType, { ascending: true, nullsFirst: false }),
});
