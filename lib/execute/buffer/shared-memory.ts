// This thread's pool of shared memory. V8 does not count shared memory when it decides to collect garbage, and fresh
// memory costs a fault for each page, so chunks are leased and used again.
import { aligned } from '../../bytes.js';
import { cancelled } from '../../errors/general.js';
import { inBackground, type Timer } from '../../platform/timers.js';

const CHUNK_BYTES = 2 ** 21;
const IDLE_MILLISECONDS = 2000;

/** One shared cell. Once it is set, the memory that any thread took under the lease is free. */
export type Lease = Int32Array;

export interface SharedPlace {
  readonly memory: SharedArrayBuffer;
  readonly offset: number;
}

interface Chunk {
  readonly memory: SharedArrayBuffer;
  lease: Lease;
  used: number;
}

let chunks: Chunk[] = [];
const current = new WeakMap<Lease, Chunk>();
let idleTimer: Timer | undefined;

const isEnded = (lease: Lease): boolean => Atomics.load(lease, 0) !== 0;

/** @nodeOnly */
export function sharedCells(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(count * Int32Array.BYTES_PER_ELEMENT));
}

/** @nodeOnly */
export function endLease(lease: Lease): void {
  Atomics.store(lease, 0, 1);
}

/** Room for `size` bytes, which need not be zeros. It must be filled before the next pause. @nodeOnly */
export function allocateShared(lease: Lease, size: number): SharedPlace {
  if (isEnded(lease)) throw cancelled();
  let chunk = current.get(lease);
  if (!chunk || chunk.used + size > chunk.memory.byteLength) {
    chunk = leaseChunk(lease, size);
    if (size < CHUNK_BYTES) current.set(lease, chunk);
  }
  const offset = chunk.used;
  chunk.used += aligned(size);
  return { memory: chunk.memory, offset };
}

/** @nodeOnly */
export function sharedCopies(pieces: readonly Uint8Array[], lease: Lease): Uint8Array[] {
  return pieces.map((piece) => {
    const { memory, offset } = allocateShared(lease, piece.length);
    const copy = new Uint8Array(memory, offset, piece.length);
    copy.set(piece);
    return copy;
  });
}

function leaseChunk(lease: Lease, size: number): Chunk {
  const wanted = Math.ceil(Math.max(size, 1) / CHUNK_BYTES) * CHUNK_BYTES;
  const fits = ({ byteLength }: SharedArrayBuffer): boolean => byteLength >= wanted && byteLength < wanted * 2;
  const free = chunks.find((chunk) => fits(chunk.memory) && isEnded(chunk.lease));
  if (free) return Object.assign(free, { lease, used: 0 });
  const chunk = { memory: new SharedArrayBuffer(wanted), lease, used: 0 };
  chunks.push(chunk);
  trimLater();
  return chunk;
}

/** Lets go of the free chunks that no lease has taken since the last look. */
function trimLater(): void {
  if (idleTimer) return;
  const leases = new Map(chunks.map((chunk) => [chunk, chunk.lease]));
  idleTimer = inBackground(() => {
    idleTimer = undefined;
    chunks = chunks.filter((chunk) => !isEnded(chunk.lease) || chunk.lease !== leases.get(chunk));
    if (chunks.length > 0) trimLater();
  }, IDLE_MILLISECONDS);
}
