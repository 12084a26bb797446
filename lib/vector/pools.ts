// Pools of memory for reuse. The garbage collector may take them between queries, but not while large ones keep coming:
// V8 would answer their making anew with another full collection, which would take them again.
import { type Timer, inBackground } from '../platform/timers.js';
import { type Weak, weakly } from '../platform/weak.js';

const IDLE_MILLISECONDS = 2000;

const retained = new Set<object>();
let timer: Timer | undefined;
let isBusy = false;

/** Gives a function that gives the pool, which is made again if it has been collected. */
export function pool<Pool extends object>(make: () => Pool): () => Pool {
  let latest: Weak<Pool> | undefined;
  return () => {
    let own = latest?.deref();
    if (!own) latest = weakly((own = make()));
    if (timer) retained.add(own);
    return own;
  };
}

/** Keeps the pools that are used from now on, until this has not been called for a while. */
export function retainPools(): void {
  isBusy = true;
  timer ??= inBackground(releaseIfIdle, IDLE_MILLISECONDS);
}

function releaseIfIdle(): void {
  timer = isBusy ? inBackground(releaseIfIdle, IDLE_MILLISECONDS) : undefined;
  if (!isBusy) retained.clear();
  isBusy = false;
}
