// Estimates of the memory that values take.
import type { Value } from '../values/value.js';
import { totalSpan } from './text.js';
import type { Vector } from './vector.js';

const SLOT_BYTES = 8;
const HEADER_BYTES = 24;
const SAMPLES = 16;

/** The bytes that a list and its values take on the JS heap, judged from a few of them. */
export function heapBytesOf(values: readonly Value[]): number {
  const step = Math.ceil(values.length / SAMPLES);
  let bytes = 0;
  let sampled = 0;
  for (let index = 0; index < values.length; index += step, sampled++) bytes += SLOT_BYTES + bytesOf(values[index]);
  return sampled && (bytes / sampled) * values.length;
}

export function bytesOf(value: Value | undefined): number {
  if (typeof value === 'string' || value instanceof Uint8Array) return HEADER_BYTES + value.length;
  if (typeof value === 'bigint') return HEADER_BYTES;
  if (typeof value !== 'object' || value === null) return 0;
  if (Array.isArray(value)) return 2 * HEADER_BYTES + heapBytesOf(value as Value[]);
  if (!('keys' in value && 'values' in value)) return 4 * HEADER_BYTES;
  return HEADER_BYTES + bytesOf(value.keys as Value[]) + bytesOf(value.values as Value[]);
}

/** The bytes of a vector's typed arrays, which lie outside the JS heap. Of shared text, it counts only its own rows'. */
export function bufferBytesOf(vector: Vector): number {
  if (vector.layout === 'boxed') return 0;
  const arrays = 'ends' in vector || 'highs' in vector ? 2 : 1;
  const own = arrays * vector.values.byteLength + (vector.nulls?.length ?? 0);
  if (vector.layout === 'utf8') return own + totalSpan(vector);
  if (!('children' in vector)) return own;
  return vector.children.reduce(
    (sum, child) => sum + (child.layout === 'boxed' ? heapBytesOf(child.values) : bufferBytesOf(child)),
    own,
  );
}
