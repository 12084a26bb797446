import { platform } from '#platform';
import { memoryLimitExceeded } from '../errors/execution.js';
import { claimMemory } from '../heap.js';
import type { Bytes } from '../platform/platform.js';
import type { Settings } from '../settings.js';
import { bufferBytesOf, heapBytesOf } from '../vector/footprint.js';
import { type Stream, mapBatches } from '../vector/stream.js';
import type { Batch } from '../vector/vector.js';

const UNITS = 'kmgt';
/** Where the platform does not tell. */
const ASSUMED_ROOM: Bytes = { total: 2 ** 33, heap: 2 ** 31 };
/** Operators need about as much again for their work as they hold. */
const SHARE_OF_MACHINE = 0.4;
/** Any machine has this much, so small queries need not ask. */
const SURELY_FREE = 2 ** 23;

function givenLimits(settings: Settings): Bytes | undefined {
  const [, digits, unit] = /^(\d*)([kmgt]?)/.exec(settings.get('flintframe.memory.limit').trim().toLowerCase()) ?? [];
  if (digits) return { total: Number(digits) * 1024 ** (unit ? UNITS.indexOf(unit) + 1 : 0), heap: Infinity };
  return undefined;
}

function fittedLimits(): Bytes {
  const { total, heap } = platform.memory?.room() ?? ASSUMED_ROOM;
  return { total: SHARE_OF_MACHINE * total, heap };
}

/** The approximate memory that one action holds. */
export class MemoryAccount {
  private readonly held: Bytes = { total: 0, heap: 0 };
  private limits?: Bytes;

  constructor(settings: Settings) {
    this.limits = givenLimits(settings);
  }

  /** @param what Names the holder in the error, as in "a sort". */
  open(what: string): Holding {
    return new Holding(this, what);
  }

  get free(): number {
    return (this.limits ??= fittedLimits()).total - this.held.total;
  }

  /** Records a change, and gives the limit that is now exceeded, if one is. */
  change(total: number, heap: number): number | undefined {
    const { held } = this;
    held.total += total;
    held.heap += heap;
    if (!this.limits && held.total < SURELY_FREE) return undefined;
    const limits = (this.limits ??= fittedLimits());
    return held.total > limits.total ? limits.total : held.heap > limits.heap ? limits.heap : undefined;
  }
}

/** One operator's share of the account. */
export class Holding {
  private readonly held: Bytes = { total: 0, heap: 0 };
  private readonly dictionaryLengths = new Map<readonly string[], number>();

  constructor(
    private readonly account: MemoryAccount,
    private readonly what: string,
  ) {}

  add(bufferBytes: number, heapBytes = 0): void {
    this.held.total += bufferBytes + heapBytes;
    this.held.heap += heapBytes;
    const limit = this.account.change(bufferBytes + heapBytes, heapBytes);
    if (limit !== undefined) throw memoryLimitExceeded(this.what, this.held.total, limit);
    claimMemory(Math.max(0, heapBytes), this.what);
  }

  /** Whether memory that may turn out not to be needed would leave plenty. */
  canSpare(bufferBytes: number): boolean {
    return bufferBytes * 4 <= this.account.free;
  }

  addBatch({ columns }: Batch): void {
    for (const column of columns) {
      if (column.layout === 'boxed') this.add(0, heapBytesOf(column.values));
      else this.add(bufferBytesOf(column), column.layout === 'dictionary' ? this.growthOf(column.dictionary) : 0);
    }
  }

  release(): void {
    this.account.change(-this.held.total, -this.held.heap);
    this.held.total = this.held.heap = 0;
    this.dictionaryLengths.clear();
  }

  private growthOf(dictionary: readonly string[]): number {
    const counted = this.dictionaryLengths.get(dictionary) ?? 0;
    this.dictionaryLengths.set(dictionary, dictionary.length);
    return heapBytesOf(dictionary, counted);
  }
}

/**
 * Passes on a result that the caller is going to keep, and fails once that is more than the limit.
 * @param bytesPerRow What the caller adds on the heap to each row.
 */
export function kept(batches: Stream, settings: Settings, what: string, bytesPerRow = 0): Stream {
  const holding = new MemoryAccount(settings).open(what);
  return mapBatches(batches, (batch) => {
    holding.addBatch(batch);
    holding.add(0, batch.length * bytesPerRow);
    return batch;
  });
}
