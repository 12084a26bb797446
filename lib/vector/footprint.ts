// Estimates of the memory that values take.
import type { Value } from '../values/value.js';
import { Variant } from '../values/variant/variant.js';
import { totalSpan } from './text.js';
import { type Batch, type Vector } from './vector.js';

const SLOT_BYTES = 8;
const HEADER_BYTES = 24;
/** A nested value of this size is remembered, so that one which is shared many times is walked only once. */
const LARGE_BYTES = 2 ** 12;

/** Counts every value: a sample would miss the few large ones among many small. What is shared counts each time. */
class Scale {
  private large?: Map<object, number>;

  weighAll(values: readonly (Value | undefined)[], start = 0): number {
    let bytes = (values.length - start) * SLOT_BYTES;
    for (let index = start; index < values.length; index++) bytes += this.weigh(values[index]);
    return bytes;
  }

  weigh(value: Value | undefined): number {
    if (typeof value === 'string') return HEADER_BYTES + value.length;
    if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? HEADER_BYTES : 0;
    if (value instanceof Uint8Array) return HEADER_BYTES + value.length;
    const known = this.large?.get(value);
    if (known !== undefined) return known;
    const bytes = 2 * HEADER_BYTES + this.weighParts(value);
    if (bytes >= LARGE_BYTES) (this.large ??= new Map()).set(value, bytes);
    return bytes;
  }

  private weighParts(value: object): number {
    if (Array.isArray(value)) return this.weighAll(value as Value[]);
    const parts = value instanceof Variant ? value.content : value;
    if ('value' in parts) return HEADER_BYTES + this.weigh(parts.value as Value);
    const keys = 'keys' in parts ? this.weigh(parts.keys as Value) : 0;
    return keys + ('values' in parts ? this.weigh(parts.values as Value) : 2 * HEADER_BYTES);
  }
}

/** The bytes that a list's values, from `start` on, take on the JS heap. */
export function heapBytesOf(values: readonly Value[], start = 0): number {
  return new Scale().weighAll(values, start);
}

export function bytesOf(value: Value | undefined): number {
  return typeof value === 'string' ? HEADER_BYTES + value.length : new Scale().weigh(value);
}

/** The bytes of a vector's typed arrays, which lie outside the JS heap. Of what it points into, it counts its own rows' share. */
export function bufferBytesOf(vector: Vector): number {
  if (vector.layout === 'boxed') return 0;
  const arrays = 'ends' in vector || 'highs' in vector ? 2 : 1;
  const own = arrays * vector.values.byteLength + (vector.nulls?.length ?? 0);
  if (vector.layout === 'utf8') return own + totalSpan(vector);
  if (!('children' in vector)) return own;
  const children = bytesOfBatch({ length: 0, columns: vector.children });
  const used = vector.layout === 'struct' ? vector.values.length : totalSpan(vector);
  return own + (children * used) / Math.max(vector.children.at(0)?.values.length ?? 0, 1);
}

export function bytesOfBatch({ columns }: Batch): number {
  return columns.reduce((sum, own) => sum + (own.layout === 'boxed' ? heapBytesOf(own.values) : bufferBytesOf(own)), 0);
}
