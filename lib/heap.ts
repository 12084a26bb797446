// The last guard of memory. Estimates miss things, and V8 ends the process when its heap is full, so this measures.
import { platform } from '#platform';
import { memoryRunningOut } from './errors/execution.js';
import type { SparkError } from './errors/spark-error.js';

const BYTES_BETWEEN_MEASUREMENTS = 2 ** 22;
const PAUSES_BETWEEN_MEASUREMENTS = 8;
/** Past this share of the room, garbage is collected to learn how much is really held. */
const SUSPECT_SHARE = 0.8;
const FULL_SHARE = 0.7;

let unmeasured = 0;
let pauses = 0;

/** Tells of memory that `what` has just taken, or is about to take. Fails if the process is close to having none. */
export function claimMemory(bytes: number, what: string): void {
  if ((unmeasured += bytes) < BYTES_BETWEEN_MEASUREMENTS) return;
  unmeasured = 0;
  const error = shortage(what, bytes);
  if (error) throw error;
}

/** For the pauses of running work, to catch the growth that nothing tells of. */
export function shortageOfMemory(): SparkError | undefined {
  if (++pauses % PAUSES_BETWEEN_MEASUREMENTS !== 0) return undefined;
  return shortage('what this query holds', 0);
}

function shortage(what: string, coming: number): SparkError | undefined {
  const { memory } = platform;
  if (!memory) return undefined;
  const room = memory.room();
  const exceeded = (share: number): number | undefined => {
    const { heap, total } = memory.used();
    if (heap + coming > share * room.heap) return room.heap;
    return total + coming > share * room.total ? room.total : undefined;
  };
  if (exceeded(SUSPECT_SHARE) === undefined) return undefined;
  memory.collectGarbage();
  const size = exceeded(FULL_SHARE);
  return size === undefined ? undefined : memoryRunningOut(what, size);
}
