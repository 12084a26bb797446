// The last guard of memory. Estimates miss things, and V8 ends the process when its heap is full, so this measures.
import { platform } from '#platform';
import { memoryRunningOut } from './errors/execution.js';
import type { SparkError } from './errors/spark-error.js';
import type { Bytes } from './platform/platform.js';

const BYTES_BETWEEN_MEASUREMENTS = 2 ** 22;
const PAUSES_BETWEEN_MEASUREMENTS = 8;
const MILLISECONDS_BETWEEN_MEASUREMENTS = 4;

/** A share of all the room or, if that is more, the baseline and a share of what it leaves. */
interface Threshold {
  readonly ofRoom: number;
  readonly ofRest: number;
}

/** Past this, garbage is collected to learn how much is really held. */
const SUSPECT: Threshold = { ofRoom: 0.8, ofRest: 0.4 };
const FULL: Threshold = { ofRoom: 0.7, ofRest: 0.25 };

const BUFFER_BYTES_BETWEEN_COLLECTIONS = 6 * 2 ** 20;
let leastBufferBytes = Infinity;

/**
 * Batches fill buffers and hardly the heap, so V8 seldom collects its young objects, and then answers the buffers of the
 * dead ones with a full collection. Freeing them early is cheaper, and the next ones reuse memory that is still cached.
 */
function isWorthCollecting(bufferBytes: number): boolean {
  const hasGrown = bufferBytes > leastBufferBytes + BUFFER_BYTES_BETWEEN_COLLECTIONS;
  leastBufferBytes = hasGrown ? Infinity : Math.min(leastBufferBytes, bufferBytes);
  return hasGrown;
}

/** Watches one action. The least memory that it has seen in use is its baseline: the host's, and no fault of its own. */
export class HeapGuard {
  private readonly baseline: Bytes = { heap: Infinity, total: Infinity };
  private nextMeasurement = performance.now() + MILLISECONDS_BETWEEN_MEASUREMENTS;

  /** Runs a step of the action, so that the memory which it claims is judged here. */
  watch<Result>(step: () => Result): Result {
    const outer = active.guard;
    active.guard = this;
    try {
      return step();
    } finally {
      active.guard = outer;
    }
  }

  /** For the pauses of running work, to catch the growth that nothing tells of. */
  shortageAtPause(): SparkError | undefined {
    const now = performance.now();
    if (++pauses % PAUSES_BETWEEN_MEASUREMENTS !== 0 && now < this.nextMeasurement) return undefined;
    this.nextMeasurement = now + MILLISECONDS_BETWEEN_MEASUREMENTS;
    return this.shortage('what this query holds', 0);
  }

  shortage(what: string, coming: number): SparkError | undefined {
    const { memory } = platform;
    if (!memory) return undefined;
    const { baseline } = this;
    const exceeded = ({ ofRoom, ofRest }: Threshold): number | undefined => {
      const used = memory.used();
      if (isWorthCollecting(used.total - used.heap)) memory.collectYoung?.();
      for (const kind of ['heap', 'total'] as const) {
        baseline[kind] = Math.min(baseline[kind], used[kind]);
        const least = baseline[kind] + BYTES_BETWEEN_MEASUREMENTS;
        if (used[kind] + coming <= least) continue;
        const room = memory.room()[kind];
        const allowed = Math.max(ofRoom * room, least + ofRest * Math.max(0, room - baseline[kind]));
        if (used[kind] + coming > allowed) return room;
      }
      return undefined;
    };
    if (exceeded(SUSPECT) === undefined) return undefined;
    memory.collectGarbage();
    const size = exceeded(FULL);
    return size === undefined ? undefined : memoryRunningOut(what, size);
  }
}

/** Work outside any action shares one guard. */
const active = { guard: new HeapGuard() };
let unmeasured = 0;
let pauses = 0;

/** Tells of memory that `what` has just taken, or is about to take. Fails if the process is close to having none. */
export function claimMemory(bytes: number, what: string): void {
  if ((unmeasured += bytes) < BYTES_BETWEEN_MEASUREMENTS) return;
  unmeasured = 0;
  const error = active.guard.shortage(what, bytes);
  if (error) throw error;
}
