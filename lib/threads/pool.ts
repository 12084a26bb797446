// The process's worker threads. They start when a job wants them, and stop when none has for a moment.
import { platform } from '#platform';
import type { Thread } from '../platform/platform.js';
import type { Settings } from '../settings.js';

/** Each thread has a heap of its own, of a hundred megabytes or more. */
const MOST_BY_DEFAULT = 2;
const IDLE_MILLISECONDS = 1000;

const threads: Thread[] = [];
let jobs = 0;
let idleTimer: ReturnType<typeof setTimeout> | undefined;

function stopAll(): void {
  for (const thread of threads.splice(0)) thread.stop();
}

/** The workers that the settings allow, or as many as will start. Each call is followed by one of `returnWorkers`. */
export function borrowWorkers(settings: Settings): Thread[] {
  jobs++;
  clearTimeout(idleTimer);
  const given = settings.count('flintframe.threads'); // NaN for `auto`.
  const wanted = (given || Math.min(MOST_BY_DEFAULT, platform.threads?.cores() ?? 1)) - 1;
  try {
    for (let thread; threads.length < wanted && (thread = platform.threads?.start());) threads.push(thread);
  } catch {
    // The host forbids threads, or has no room for another.
  }
  return threads.slice(0, wanted);
}

/** @param isFinished If not, the workers may still be busy with pieces that nobody wants. */
export function returnWorkers(isFinished: boolean): void {
  if (--jobs > 0 || threads.length === 0) return;
  if (isFinished) idleTimer = setTimeout(stopAll, IDLE_MILLISECONDS).unref();
  else stopAll();
}
