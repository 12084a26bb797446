// V8 compiles a generated loop for the very functions that it calls, and throws that away when a later query brings
// new closures that do the same. So equal operations of plain details share one kernel.
import type { Invoke } from '../plan/bound.js';
import { type Operation, bindOperation } from '../plan/operation.js';
import { BaseType } from '../types/data-type.js';
import { boundedCache } from '../values/bounded-cache.js';

const KERNELS_KEPT = 512;
const LONGEST_KEY = 500;

const slotFor = boundedCache<string, { kernel?: object }>(KERNELS_KEPT, () => ({}));

/** Text that tells data from all other. Nothing if it is long, or has what may differ unseen, such as settings. */
function keyOf(data: unknown): string | undefined {
  if (typeof data === 'string') return data.length < LONGEST_KEY ? JSON.stringify(data) : undefined;
  if (typeof data === 'function') return undefined;
  if (typeof data !== 'object' || data === null) return Object.is(data, -0) ? '-0' : `${typeof data} ${String(data)}`;
  const isPlain = Array.isArray(data) ? data.length < LONGEST_KEY : data instanceof BaseType || 'factory' in data;
  if (!isPlain) return undefined;
  let key = '';
  for (const [name, item] of Object.entries(data)) {
    const own = keyOf(item);
    if (own === undefined || (key += `${name}:${own},`).length > LONGEST_KEY) return undefined;
  }
  return `(${key})`;
}

/** @nodeOnly */
export function sharedKernel({ operation, volatile }: Invoke): object {
  const key = volatile ? undefined : keyOf(operation);
  const bind = (): object => bindOperation(operation as Operation<object>);
  return key === undefined ? bind() : (slotFor(key).kernel ??= bind());
}
