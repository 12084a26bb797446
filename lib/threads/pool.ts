// The process's worker threads, which all queries share. They start once there is work enough to pay for that, and stop
// when there has been none for a while.
import { platform } from '#platform';
import type { Thread } from '../platform/platform.js';
import { inBackground, type Timer } from '../platform/timers.js';
import type { Settings } from '../settings.js';

const IDLE_MILLISECONDS = 10_000;
/** Work that threads could have shared must add up to this before any starts. */
const WORTHWHILE_MILLISECONDS = 40;

let threads: Thread[] = [];
let jobs = 0;
let idleTimer: Timer | undefined;
let unshared = { milliseconds: 0, until: 0 };

/** The threads that the settings allow, with the calling one. */
export function threadCount(settings: Settings): number {
  if (!platform.threads) return 1;
  return settings.count('flintframe.threads') || platform.threads.cores();
}

export const hasWorkers = (): boolean => threads.length > 0;

/** Notes work that the calling thread did alone, and tells whether workers are now worth starting. @nodeOnly */
export function noteUnsharedWork(milliseconds: number): boolean {
  const now = performance.now();
  const earlier = now < unshared.until ? unshared.milliseconds : 0;
  unshared = { milliseconds: earlier + milliseconds, until: now + IDLE_MILLISECONDS };
  return unshared.milliseconds >= WORTHWHILE_MILLISECONDS;
}

/** As many workers as will start, up to `wanted`. Each call is followed by one of `returnWorkers`. @nodeOnly */
export function borrowWorkers(wanted: number): Thread[] {
  jobs++;
  clearTimeout(idleTimer);
  threads = threads.filter((thread) => thread.isAlive());
  try {
    for (let thread; threads.length < wanted && (thread = platform.threads?.start());) threads.push(thread);
  } catch {
    // The host forbids threads, or has no room for another.
  }
  return threads.slice(0, wanted);
}

/** @nodeOnly */
export function returnWorkers(): void {
  if (--jobs === 0 && hasWorkers()) idleTimer = inBackground(stopIdleWorkers, IDLE_MILLISECONDS);
}

/** Stops all workers, unless a job has them. */
export function stopIdleWorkers(): void {
  if (jobs > 0) return;
  for (const thread of threads.splice(0)) thread.stop();
}
