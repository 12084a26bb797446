const [NEXT, LIMIT, POSTED, CLOSED, FIRST_WORKER] = Array(5).keys();
/** For each worker: the morsel that it runs plus 1, or 0, and a count that grows while it does. */
const [RUNNING, HEARTBEAT, WIDTH] = Array(3).keys();

/** Hands out the morsels of a job, in order and once each, to whichever thread asks. */
export class Claims {
  constructor(readonly cells: Int32Array) {}

  /** @param taken How many morsels are spoken for already. */
  static for(workers: number, taken: number): Claims {
    const cells = new Int32Array(
      new SharedArrayBuffer((FIRST_WORKER + workers * WIDTH) * Int32Array.BYTES_PER_ELEMENT),
    );
    cells[NEXT] = taken;
    return new Claims(cells);
  }

  get isClosed(): boolean {
    return Atomics.load(this.cells, CLOSED) === 1;
  }

  get taken(): number {
    return Atomics.load(this.cells, NEXT);
  }

  /** Only the morsels before `limit` may be taken, which bounds the results that wait to be read. */
  allow(limit: number): void {
    Atomics.store(this.cells, LIMIT, limit);
  }

  /** Workers drop what they are running at its next pause. */
  close(): void {
    this.allow(0);
    Atomics.store(this.cells, CLOSED, 1);
  }

  take(): number | undefined {
    for (let next; (next = Atomics.load(this.cells, NEXT)) < Atomics.load(this.cells, LIMIT);) {
      if (Atomics.compareExchange(this.cells, NEXT, next, next + 1) === next) return next;
    }
    return undefined;
  }

  setRunning(worker: number, morsel: number | undefined): void {
    Atomics.store(this.cells, FIRST_WORKER + worker * WIDTH + RUNNING, (morsel ?? -1) + 1);
  }

  runningOf(worker: number): number | undefined {
    const stored = Atomics.load(this.cells, FIRST_WORKER + worker * WIDTH + RUNNING);
    return stored === 0 ? undefined : stored - 1;
  }

  beat(worker: number): void {
    Atomics.add(this.cells, FIRST_WORKER + worker * WIDTH + HEARTBEAT, 1);
  }

  beatsOf(worker: number): number {
    return Atomics.load(this.cells, FIRST_WORKER + worker * WIDTH + HEARTBEAT);
  }

  /** Says that a result has been posted. */
  announce(): void {
    Atomics.add(this.cells, POSTED, 1);
    Atomics.notify(this.cells, POSTED);
  }

  /** Blocks until more than `seen` results have been posted, or the time is up. */
  awaitPost(seen: number, milliseconds: number): void {
    Atomics.wait(this.cells, POSTED, seen, milliseconds);
  }
}
