// Fields, elements and sizes, read from the nested layouts without building the values.
import type { DataType } from '../../types/data-type.js';
import { elementRows } from '../../vector/compact.js';
import { asInts } from '../../vector/integers.js';
import { take, takeOrNull } from '../../vector/take.js';
import { asUtf8 } from '../../vector/text.js';
import type { VectorKernel } from '../../vector/vector-kernel.js';
import type { ListVector, Vector } from '../../vector/vector.js';
import { vectorComparison } from './compare.js';
import { booleans } from './nulls.js';

function fieldOf(structs: Vector, index: number): Vector | undefined {
  if (structs.layout !== 'struct') return undefined;
  const { values, nulls, children } = structs;
  if (!nulls) return take(children[index], values);
  const rows = values.slice();
  for (let row = 0; row < rows.length; row++) rows[row] |= -nulls[row];
  return takeOrNull([children[index]], rows)[0];
}

export function vectorField(index: number): VectorKernel {
  return ([structs]) => fieldOf(structs, index);
}

/** The same field of each struct of an array. */
export function vectorFields(index: number): VectorKernel {
  return ([lists]) => {
    if (lists.layout !== 'list') return undefined;
    const fields = fieldOf(lists.children[0], index);
    return fields && { ...lists, children: [fields] };
  };
}

/** @param ofNull The size of a NULL, if it has one. */
export function vectorSize(ofNull: number | null): VectorKernel {
  return ([lists]) => {
    const { values: starts, ends, nulls } = lists as ListVector;
    const values = new Int32Array(starts.length);
    for (let row = 0; row < values.length; row++) values[row] = nulls?.[row] ? (ofNull ?? 0) : ends[row] - starts[row];
    return { layout: 'int32', values, nulls: ofNull === null ? nulls : null };
  };
}

/** @param first The position of the first element. If that is 1, negative positions count from the end. */
export function vectorElement(first: 0 | 1, failsOutside: boolean): VectorKernel {
  return ([lists, numbers], plain) => {
    const positions = asInts(numbers)?.values;
    if (lists.layout !== 'list' || !positions) return undefined;
    const { values: starts, ends } = lists;
    const rows = new Int32Array(starts.length);
    for (let row = 0; row < rows.length; row++) {
      const position = positions[row];
      const element = position < 0 && first === 1 ? ends[row] + position : starts[row] + position - first;
      const isInside = element >= starts[row] && element < ends[row];
      if (!isInside && (failsOutside || (first === 1 && position === 0)) && !lists.nulls?.[row]) plain(row);
      rows[row] = isInside ? element : -1;
    }
    return takeOrNull(lists.children, rows)[0];
  };
}

/** For each row, the first of its elements or keys that equals `wanted`, or -1; and whether it has a NULL. */
type Finder = (lists: Vector, wanted: Vector) => { found: Int32Array; hasNull: Uint8Array } | undefined;

function finderFor(type: DataType): Finder | undefined {
  const equal = type.kind === 'string' ? vectorComparison('=', type) : undefined;
  if (!equal) return undefined;
  return (lists, wanted) => {
    if (lists.layout !== 'list' && lists.layout !== 'map') return undefined;
    const elements = elementRows(lists);
    const owners = new Int32Array(elements.length);
    for (let row = 0, at = 0; at < owners.length; row++)
      for (let left = lists.ends[row] - lists.values[row]; left > 0; left--) owners[at++] = row;
    const items = asUtf8(take(lists.children[0], elements));
    const flags = equal([items, take(wanted, owners)], () => null)?.values as Uint8Array;
    const [found, hasNull] = [new Int32Array(lists.values.length).fill(-1), new Uint8Array(lists.values.length)];
    for (let at = owners.length - 1; at >= 0; at--) {
      if (items.nulls?.[at]) hasNull[owners[at]] = 1;
      else if (flags[at] === 1) found[owners[at]] = elements[at];
    }
    return { found, hasNull };
  };
}

export function vectorMapValue(keyType: DataType): VectorKernel | undefined {
  const find = finderFor(keyType);
  if (!find) return undefined;
  return ([maps, keys]) => {
    const rows = find(maps, keys)?.found;
    return rows && takeOrNull([(maps as ListVector).children[1]], rows)[0];
  };
}

/** Whether an array has the element, or a map the key. */
export function vectorContains(type: DataType): VectorKernel | undefined {
  const find = finderFor(type);
  if (!find) return undefined;
  return ([lists, wanted]) => {
    const search = find(lists, wanted);
    if (!search) return undefined;
    const { found, hasNull } = search;
    const flags = new Uint8Array(found.length);
    for (let row = 0; row < flags.length; row++) {
      flags[row] = Number(found[row] >= 0);
      hasNull[row] &= flags[row] ^ 1;
    }
    return booleans(flags, hasNull.includes(1) ? hasNull : null);
  };
}
