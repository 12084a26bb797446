// Working arrays that the next task can use again. Fresh ones cost a fault for each page, and V8 collects its whole heap
// after every 64 MB of them.
import { pool } from './pools.js';
import type { RowArray } from './vector.js';

/** Smaller arrays are cheap, and larger ones are too few to be worth keeping. */
const [SMALLEST_POOLED, LARGEST_POOLED] = [2 ** 10, 2 ** 24];
const MOST_FREE_BYTES = 2 ** 25;

interface Pool {
  /** By size, which is a power of two. */
  readonly free: Map<number, ArrayBuffer[]>;
  bytes: number;
}

const currentPool = pool((): Pool => ({ free: new Map(), bytes: 0 }));

interface ArrayKind<Kind> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): Kind;
}

/** Its arrays hold whatever was there before, and must not be used after `release`. */
export class Arena {
  private pool?: Pool;
  private readonly taken = new Set<ArrayBuffer>();

  ints(length: number): Int32Array {
    return this.array(Int32Array, length);
  }

  /** The array itself if it has `length` slots, or else a copy at least twice as long, and then the array is free. */
  grown<Kind extends RowArray>(array: Kind, length: number): Kind {
    if (length <= array.length) return array;
    const grown = this.array(array.constructor as unknown as ArrayKind<Kind>, Math.max(length, array.length * 2));
    grown.set(array);
    this.free(array);
    return grown;
  }

  free({ buffer }: RowArray): void {
    if (this.taken.delete(buffer as ArrayBuffer)) this.giveBack(buffer as ArrayBuffer);
  }

  release(): void {
    for (const buffer of this.taken) this.giveBack(buffer);
    this.taken.clear();
  }

  private array<Kind>(kind: ArrayKind<Kind>, length: number): Kind {
    const bytes = length * kind.BYTES_PER_ELEMENT;
    if (bytes < SMALLEST_POOLED || bytes > LARGEST_POOLED) return new kind(new ArrayBuffer(bytes), 0, length);
    const size = 2 ** (32 - Math.clz32(bytes - 1));
    this.pool ??= currentPool();
    const used = this.pool.free.get(size)?.pop();
    if (used) this.pool.bytes -= size;
    const buffer = used ?? new ArrayBuffer(size);
    this.taken.add(buffer);
    return new kind(buffer, 0, length);
  }

  private giveBack(buffer: ArrayBuffer): void {
    const own = this.pool;
    const size = buffer.byteLength;
    if (!own || own.bytes + size > MOST_FREE_BYTES) return;
    own.free.set(size, [...(own.free.get(size) ?? []), buffer]);
    own.bytes += size;
  }
}
