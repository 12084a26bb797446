// The last guard of memory. Estimates miss things, and V8 ends the process when its heap is full, so this measures.
import { platform } from '#platform';
import { memoryRunningOut } from './errors/execution.js';

const BYTES_BETWEEN_MEASUREMENTS = 2 ** 22;
/** Past this share of the room, garbage is collected to learn how much is really held. */
const SUSPECT_SHARE = 0.8;
const FULL_SHARE = 0.7;

let unmeasured = 0;

/** Tells of memory that `what` has just taken, or is about to take. Fails if the process is close to having none. */
export function claimMemory(bytes: number, what: string): void {
  if ((unmeasured += bytes) < BYTES_BETWEEN_MEASUREMENTS) return;
  unmeasured = 0;
  checkMemory(what, bytes);
}

export function checkMemory(what: string, coming = 0): void {
  const { memory } = platform;
  if (!memory) return;
  const room = memory.room();
  const exceeded = (share: number): number | undefined => {
    const { heap, total } = memory.used();
    if (heap + coming > share * room.heap) return room.heap;
    return total + coming > share * room.total ? room.total : undefined;
  };
  if (exceeded(SUSPECT_SHARE) === undefined) return;
  memory.collectGarbage();
  const size = exceeded(FULL_SHARE);
  if (size !== undefined) throw memoryRunningOut(what, size);
}
