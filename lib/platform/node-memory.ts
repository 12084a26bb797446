import { builtIn } from './node-modules.js';
import { ifPermitted } from './permissions.js';
import type { Bytes, Memory } from './platform.js';

/** V8's stated limit includes the space for new objects, where nothing can stay. Its size differs by version. */
const MOST_YOUNG_BYTES = 192 * 2 ** 20;
const MOST_YOUNG_SHARE = 0.28;
const EARLY_MEASUREMENTS = 32;

type Collector = (options?: { readonly type: 'minor' }) => void;

let v8: typeof import('node:v8') | undefined;
let measurements = 0;
let room: Bytes | undefined;
let collect: Collector | undefined;

const statistics = (): import('node:v8').HeapInfo => (v8 ??= builtIn('v8')).getHeapStatistics();

function usedByV8(): Bytes {
  const { used_heap_size: heap, external_memory: external } = statistics();
  return { heap, total: heap + external };
}

/** Slower, but it spares small programs the loading of `node:v8`. It reads a file, which may fail. */
function usedByProcess(): Bytes | undefined {
  try {
    const { heapUsed: heap, external } = process.memoryUsage();
    return { heap, total: heap + external };
  } catch {
    return undefined;
  }
}

function measureRoom(): Bytes {
  const limit = statistics().heap_size_limit;
  const installed = ifPermitted([{ name: 'sys', kind: 'systemMemoryInfo' }], () =>
    Math.min(builtIn('os').totalmem(), process.constrainedMemory() || Infinity),
  );
  return {
    heap: limit - Math.min(MOST_YOUNG_BYTES, MOST_YOUNG_SHARE * limit),
    total: installed ?? limit,
  };
}

/** Node offers the collector only to a context that is made while a flag is set. If the host set it, it stays. */
function findCollector(): Collector {
  const inNewContext = (): Collector | undefined => builtIn('vm').runInNewContext('globalThis.gc') as Collector;
  try {
    const exposed = inNewContext();
    if (exposed) return exposed;
    builtIn('v8').setFlagsFromString('--expose-gc');
    const collector = inNewContext();
    builtIn('v8').setFlagsFromString('--no-expose-gc');
    return collector ?? (() => undefined);
  } catch {
    return () => undefined;
  }
}

export const nodeMemory: Memory = {
  room: () => (room ??= measureRoom()),
  used: () => (!v8 && ++measurements <= EARLY_MEASUREMENTS ? usedByProcess() : undefined) ?? usedByV8(),
  collectGarbage: () => (collect ??= findCollector())(),
  // Bun has another engine, which would collect everything.
  collectYoung: process.versions.bun ? undefined : () => (collect ??= findCollector())({ type: 'minor' }),
};
