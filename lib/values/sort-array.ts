import type { DataType } from '../types/data-type.js';
import { type Comparator, comparatorFor } from './ordering.js';
import type { Value } from './value.js';

/** Up to this length, `Array.prototype.sort` spends more on setting up than on sorting. */
const FEW_ITEMS = 16;

function sortByInsertion(items: Value[], compare: Comparator): void {
  for (let next = 1; next < items.length; next++) {
    const item = items[next];
    let at = next;
    for (; at > 0 && compare(items[at - 1], item) > 0; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

/** Gives a function that makes sorted copies of arrays. Equal elements keep their order. */
export function sorterFor(
  elementType: DataType,
  { ascending, nullsFirst }: { readonly ascending: boolean; readonly nullsFirst: boolean },
): (items: readonly Value[]) => Value[] {
  const compare = comparatorFor(elementType);
  const directed: Comparator = ascending ? compare : (left, right) => compare(right, left);
  return (items) => {
    const sorted: Value[] = items.filter((item) => item !== null);
    if (sorted.length <= FEW_ITEMS) sortByInsertion(sorted, directed);
    else sorted.sort(directed);
    if (sorted.length === items.length) return sorted;
    const nulls = new Array<Value>(items.length - sorted.length).fill(null);
    return nullsFirst ? nulls.concat(sorted) : sorted.concat(nulls);
  };
}
