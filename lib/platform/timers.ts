export type Timer = ReturnType<typeof setTimeout>;

/** A timer that keeps no process alive. Under a test runner's DOM, Node's code may get a browser's timers. */
export function inBackground(work: () => void, milliseconds: number): Timer {
  const timer = setTimeout(work, milliseconds);
  if (typeof timer === 'object') timer.unref();
  return timer;
}
