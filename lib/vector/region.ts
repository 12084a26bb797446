// Region-based memory for batches. The arrays of one task are carved from one buffer, which the next task overwrites. A
// buffer of its own for each array would have to be zeroed, counted and freed by the garbage collector.
import { aligned } from '../bytes.js';
import { pool, retainPools } from './pools.js';
import type { RowArray } from './vector.js';

/** What a task needs beyond this is allocated as usual. Pages that it never touches cost nothing. */
const REGION_BYTES = 48 * 2 ** 20;
/** One for a task, and one for what the tasks of a pipeline share. */
const MOST_IDLE = 2;

const idleRegions = pool((): Region[] => []);

export class Region {
  readonly buffer = new ArrayBuffer(REGION_BYTES);
  used = 0;

  static take(): Region {
    retainPools();
    const region = idleRegions().pop() ?? new Region();
    buffers.add(region.buffer);
    return region;
  }

  /** Nothing that lies in it may be used from now on. */
  release(): void {
    this.used = 0;
    const idle = idleRegions();
    if (idle.length < MOST_IDLE) idle.push(this);
  }
}

const buffers = new WeakSet<ArrayBufferLike>();
/** That of the work which is running just now. */
let active: Region | undefined;

/** Where some bytes start in the active region, or -1 if there is no room. */
function claim(bytes: number): number {
  if (!active || !(bytes >= 0 && bytes <= REGION_BYTES - active.used)) return -1;
  const start = active.used;
  active.used += aligned(bytes);
  return start;
}

// These arrays start with any content, and must not outlive the task that asks for them.

export function batchInts(length: number): Int32Array {
  const start = claim(4 * length);
  return start < 0 ? new Int32Array(length) : new Int32Array((active as Region).buffer, start, length);
}

export function batchDoubles(length: number): Float64Array {
  const start = claim(8 * length);
  return start < 0 ? new Float64Array(length) : new Float64Array((active as Region).buffer, start, length);
}

export function batchBytes(length: number): Uint8Array {
  const start = claim(length);
  return start < 0 ? new Uint8Array(length) : new Uint8Array((active as Region).buffer, start, length);
}

export function batchCopy(bytes: Uint8Array): Uint8Array {
  if (!active) return bytes.slice();
  const copy = batchBytes(bytes.length);
  copy.set(bytes);
  return copy;
}

/** The first of some row numbers. The rest are given back, if nothing has been carved since. */
export function firstInts(array: Int32Array, length: number): Int32Array {
  const { buffer, byteOffset, byteLength } = array;
  if (active?.buffer === buffer && byteOffset + aligned(byteLength) === active.used)
    active.used = byteOffset + aligned(4 * length);
  return new Int32Array(buffer, byteOffset, length);
}

export const isInRegion = ({ buffer }: RowArray): boolean => buffers.has(buffer);

function runIn<Result>(region: Region | undefined, work: () => Result): Result {
  const outer = active;
  active = region;
  try {
    return work();
  } finally {
    active = outer;
  }
}

/** Other work runs during its pauses, so the region is active only from each one to the next. */
export function* stepIn<Item, Result>(
  region: Region | undefined,
  work: Generator<Item, Result, void>,
): Generator<Item, Result, void> {
  const advance = (): IteratorResult<Item, Result> => work.next();
  try {
    for (;;) {
      const step = runIn(region, advance);
      if (step.done) return step.value;
      yield step.value;
    }
  } finally {
    work.return(undefined as Result);
  }
}

/** Whatever the work gives out must have been copied, as `unborrowed` does. */
export function* inRegion<Item, Result>(work: Generator<Item, Result, void>): Generator<Item, Result, void> {
  const region = Region.take();
  try {
    return yield* stepIn(region, work);
  } finally {
    region.release();
  }
}

// These two make what later tasks will use too.

export const lasting = <Result>(make: () => Result): Result => runIn(undefined, make);

export function lastingTask<Item, Result>(work: Generator<Item, Result, void>): Generator<Item, Result, void> {
  return stepIn(undefined, work);
}
