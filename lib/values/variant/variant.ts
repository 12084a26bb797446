import { type DataType, DecimalType, VOID } from '../../types/data-type.js';
import { quotient, remainder } from '../exact.js';
import type { Exact, Value } from '../value.js';

export type VariantContent =
  /** Every integer is a BIGINT, and the variant null is VOID. */
  | { readonly kind: 'scalar'; readonly type: DataType; readonly value: Value }
  | { readonly kind: 'array'; readonly values: readonly Variant[] }
  /** The keys are distinct, and sorted by UTF-16 code unit. */
  | { readonly kind: 'object'; readonly keys: readonly string[]; readonly values: readonly Variant[] };

/** A VARIANT: a value that carries its own type, as JSON does. */
export class Variant {
  constructor(readonly content: VariantContent) {}
}

export function scalarVariant(type: DataType, value: Value): Variant {
  return new Variant({ kind: 'scalar', type, value });
}

export const VARIANT_NULL = scalarVariant(VOID, null);

export function isVariantNull({ content }: Variant): boolean {
  return content.kind === 'scalar' && content.value === null;
}

/** Spark drops a decimal's trailing zeros whenever it looks at one, so they are not kept. */
export function decimalVariant(unscaled: Exact, scale: number): Variant {
  for (; scale > 0 && remainder(unscaled, 10) === 0; scale--) unscaled = quotient(unscaled, 10);
  const digits = String(unscaled).length - (unscaled < 0 ? 1 : 0);
  return scalarVariant(new DecimalType(Math.max(digits, scale), scale), unscaled);
}

export function arrayVariant(values: readonly Variant[]): Variant {
  return new Variant({ kind: 'array', values });
}

interface KeyOrder {
  readonly given: readonly string[];
  /** The positions of the keys, in their sorted order. */
  readonly positions: readonly number[];
  readonly sorted: readonly string[];
  readonly repeated: string | undefined;
}

/** The last order for each small count of keys. Objects in a column mostly have the same keys, and then share them. */
const recentOrders = new Array<KeyOrder | undefined>(32).fill(undefined);

function orderOf(keys: readonly string[]): KeyOrder {
  const recent = recentOrders.at(keys.length);
  if (recent?.given.every((key, index) => key === keys[index])) return recent;
  const positions = keys.map((_, index) => index).sort((left, right) => (keys[left] < keys[right] ? -1 : 1));
  const sorted = positions.map((index) => keys[index]);
  const order = { given: keys, positions, sorted, repeated: sorted.find((key, index) => key === sorted[index + 1]) };
  if (keys.length < recentOrders.length) recentOrders[keys.length] = order;
  return order;
}

/** Gives a key that repeats, if one does, in place of the object. */
export function objectVariant(keys: readonly string[], values: readonly Variant[]): Variant | string {
  const { positions, sorted, repeated } = orderOf(keys);
  return repeated ?? new Variant({ kind: 'object', keys: sorted, values: positions.map((index) => values[index]) });
}

/** An object's value under a key, or an array's element at an index. */
export function memberOf({ content }: Variant, step: string | number): Variant | undefined {
  if (typeof step === 'number') return content.kind === 'array' ? content.values[step] : undefined;
  return content.kind === 'object' ? content.values[content.keys.indexOf(step)] : undefined;
}
