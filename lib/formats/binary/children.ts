// Nested columns as their children, in whichever layout they come, for the formats that store them so.
import type { DataType } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import type { MapValue, Value } from '../../values/value.js';
import { encodeVariant } from '../../values/variant/encode.js';
import type { Variant } from '../../values/variant/variant.js';
import { withOwnChildren } from '../../vector/compact.js';
import { nullVector, take } from '../../vector/take.js';
import { type Vector, boxed, valuesOf, vectorOf } from '../../vector/vector.js';

/** The elements of all the rows in order, or their keys and their values, and where each row's start and the last ends. */
export function entriesOf(vector: Vector, type: DataType): { offsets: Int32Array; children: readonly Vector[] } {
  const offsets = new Int32Array(vector.values.length + 1);
  if (vector.layout === 'list' || vector.layout === 'map') {
    for (let row = 0; row < vector.values.length; row++)
      offsets[row + 1] = offsets[row] + vector.ends[row] - vector.values[row];
    return { offsets, children: withOwnChildren(vector).children };
  }
  const types = innerTypes(type);
  const lists = types.map((): Value[] => []);
  valuesOf(vector).forEach((value, row) => {
    const own =
      value === null ? [] : type.kind === 'map' ? [(value as MapValue).keys, (value as MapValue).values] : [value];
    own.forEach((items, child) => (items as readonly Value[]).forEach((item) => lists[child].push(item)));
    offsets[row + 1] = lists[0].length;
  });
  return { offsets, children: lists.map((items, child) => vectorOf(types[child], items)) };
}

/** A struct's fields, or a VARIANT's value and metadata, for each row. Under a NULL they may hold anything. */
export function fieldsOf(vector: Vector, type: DataType): readonly Vector[] {
  const { length } = vector.values;
  if (vector.layout === 'struct')
    return vector.children.map((child) =>
      child.values.length === 0 ? nullVector(length) : take(child, vector.values),
    );
  if (type.kind === 'variant') {
    const encoded = valuesOf(vector).map((value) => (value === null ? undefined : encodeVariant(value as Variant)));
    return (['value', 'metadata'] as const).map((part) => boxed(encoded.map((own) => own?.[part] ?? new Uint8Array())));
  }
  const rows = valuesOf(vector) as readonly (readonly Value[] | null)[];
  return innerTypes(type).map((own, index) =>
    vectorOf(
      own,
      rows.map((row) => row && row[index]),
    ),
  );
}
