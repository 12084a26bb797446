const NEXT = 0;
const LIMIT = 1;
const POSTED = 2;

/** Hands out the pieces of a job, in order and once each, to whichever thread asks. */
export class Claims {
  constructor(readonly cells = new Int32Array(new SharedArrayBuffer(12))) {}

  /** Only the pieces before `limit` may be taken, which bounds the results that wait to be read. */
  allow(limit: number): void {
    Atomics.store(this.cells, LIMIT, limit);
  }

  take(): number | undefined {
    for (let next; (next = Atomics.load(this.cells, NEXT)) < Atomics.load(this.cells, LIMIT);) {
      if (Atomics.compareExchange(this.cells, NEXT, next, next + 1) === next) return next;
    }
    return undefined;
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
