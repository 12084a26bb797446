// Memory for bytes that no vector will point into. New buffers cost far more than their filling: V8 answers every few
// dozen megabytes of them with a full collection.
import { NO_BYTES } from '../../bytes.js';
import { pool } from '../../vector/pools.js';

const [LEAST_SIZE, MOST_KEPT_BYTES] = [2 ** 16, 2 ** 25];

/** By ascending size. */
const idleBuffers = pool((): Uint8Array[] => []);

export class RecycledBuffer {
  private readonly idle = idleBuffers();
  private bytes: Uint8Array = NO_BYTES;

  /** They start with any content, and are valid until the next call. */
  take(size: number): Uint8Array {
    if (size > this.bytes.length) {
      this.release();
      const fitting = this.idle.findIndex(({ length }) => length >= size);
      const room = Math.max(LEAST_SIZE, Math.ceil(1.25 * size));
      this.bytes = fitting < 0 ? new Uint8Array(room) : this.idle.splice(fitting, 1)[0];
    }
    return this.bytes.subarray(0, size);
  }

  release(): void {
    const { idle, bytes } = this;
    this.bytes = NO_BYTES;
    if (bytes.length === 0 || bytes.length > MOST_KEPT_BYTES) return;
    idle.splice(idle.findLastIndex(({ length }) => length < bytes.length) + 1, 0, bytes);
    // A small one serves fewer, so those go first.
    for (let total = idle.reduce((sum, { length }) => sum + length, 0); total > MOST_KEPT_BYTES; idle.shift())
      total -= idle[0].length;
  }
}
