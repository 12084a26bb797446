import type { DataType } from '../types/data-type.js';
import { type Comparator, comparatorFor } from './ordering.js';
import type { Value } from './value.js';

/** Gives a function that makes sorted copies of arrays. Equal elements keep their order. */
export function sorterFor(
  elementType: DataType,
  { ascending, nullsFirst }: { readonly ascending: boolean; readonly nullsFirst: boolean },
): (items: readonly Value[]) => Value[] {
  const compare = comparatorFor(elementType);
  const directed: Comparator = ascending ? compare : (left, right) => compare(right, left);
  return (items) => {
    const sorted: Value[] = items.filter((item) => item !== null).sort(directed);
    if (sorted.length === items.length) return sorted;
    const nulls = new Array<Value>(items.length - sorted.length).fill(null);
    return nullsFirst ? nulls.concat(sorted) : sorted.concat(nulls);
  };
}
