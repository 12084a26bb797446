// Memory reservations. An operator that can spill asks whether its reservation is refused. Any other fails at the limit.
import { memoryLimitExceeded } from '../errors/execution.js';
import { claimMemory } from '../heap.js';
import type { Bytes } from '../platform/platform.js';
import type { Settings } from '../settings.js';
import { Arena } from '../vector/arena.js';
import { dictionaryBytes } from '../vector/dictionary.js';
import { bufferBytesOf, heapBytesOf } from '../vector/footprint.js';
import { type Stream, mapBatches } from '../vector/stream.js';
import type { Batch } from '../vector/vector.js';
import { Budget } from './budget.js';

/** The share of the limit that the operators of all threads may hold before they spill. They need as much to work in. */
export const OPERATORS_SHARE = 1 / 3;
/** An operator is not made to spill for the sake of others while it has less than this much of their share. */
const FAIR_SHARE = 1 / 4;
/** A query that may spill is not failed for less than this, however small its limit. */
const LEAST_FATAL_BYTES = 2 ** 19;

/** The approximate memory that the operators of one thread hold for one action. */
export class MemoryAccount {
  readonly held: Bytes = { total: 0, heap: 0 };

  /** @param threads How many have such an account. */
  constructor(
    readonly budget: Budget,
    readonly threads = 1,
  ) {}

  /** @param what Names the holder in the error, as in "a sort". */
  reserve(what: string, canSpill = false): Reservation {
    return new Reservation(this, what, canSpill && this.budget.canSpill);
  }
}

/** One operator's part of the account. */
export class Reservation {
  peak = 0;
  /** Its arrays go with the reservation. */
  readonly arena = new Arena();
  private readonly held: Bytes = { total: 0, heap: 0 };
  private readonly dictionaryLengths = new Map<readonly string[], number>();

  constructor(
    private readonly account: MemoryAccount,
    private readonly what: string,
    private readonly canSpill: boolean,
  ) {}

  /** Whether the operator must spill, if it needs `more` bytes than it has. */
  wouldRefuse(more = 0): boolean {
    const { budget, held, threads } = this.account;
    const share = OPERATORS_SHARE / threads;
    const isOver = (own: Bytes, part: number): boolean => budget.isOver(part, own.total + more, own.heap);
    return this.canSpill && isOver(held, share) && isOver(this.held, share * FAIR_SHARE);
  }

  add(bufferBytes: number, heapBytes = 0): void {
    for (const held of [this.held, this.account.held]) {
      held.total += bufferBytes + heapBytes;
      held.heap += heapBytes;
    }
    this.peak = Math.max(this.peak, this.held.total);
    if (!this.canSpill) this.checkLimit();
    claimMemory(Math.max(0, heapBytes), this.what);
  }

  /** Whether memory that may turn out not to be needed would leave plenty. */
  canSpare(bufferBytes: number): boolean {
    const { budget, held, threads } = this.account;
    return !budget.isOver(OPERATORS_SHARE / threads, held.total + bufferBytes * 2);
  }

  addBatch({ columns }: Batch): void {
    for (const column of columns) {
      if (column.layout === 'boxed') this.add(0, heapBytesOf(column.values));
      else this.add(bufferBytesOf(column), column.layout === 'dictionary' ? this.growthOf(column.dictionary) : 0);
    }
  }

  release(): void {
    this.account.held.total -= this.held.total;
    this.account.held.heap -= this.held.heap;
    this.held.total = this.held.heap = 0;
    this.dictionaryLengths.clear();
    this.arena.release();
  }

  /** Where the others can spill, this one may have the whole limit. */
  private checkLimit(): void {
    const { budget } = this.account;
    const { total, heap } = budget.canSpill ? this.held : this.account.held;
    if (!budget.isOver(1, total, heap) || (budget.canSpill && total < LEAST_FATAL_BYTES)) return;
    const { limits } = budget;
    throw memoryLimitExceeded(this.what, this.held.total, total > limits.total ? limits.total : limits.heap);
  }

  private growthOf(dictionary: readonly string[]): number {
    const counted = this.dictionaryLengths.get(dictionary);
    this.dictionaryLengths.set(dictionary, dictionary.length);
    return counted === undefined ? dictionaryBytes(dictionary) : heapBytesOf(dictionary, counted);
  }
}

/**
 * Passes on a result that the caller is going to keep, and fails once that is more than the limit.
 * @param bytesPerRow What the caller adds on the heap to each row.
 */
export function kept(batches: Stream, settings: Settings, what: string, bytesPerRow = 0): Stream {
  const reservation = new MemoryAccount(new Budget({ settings, allowFileAccess: true })).reserve(what);
  return mapBatches(batches, (batch) => {
    reservation.addBatch(batch);
    reservation.add(0, batch.length * bytesPerRow);
    return batch;
  });
}
