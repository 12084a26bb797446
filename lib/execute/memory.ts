import { memoryLimitExceeded } from '../errors/execution.js';
import type { Settings } from '../settings.js';
import { bufferBytesOf, heapBytesOf } from '../vector/footprint.js';
import type { Batch } from '../vector/vector.js';

const UNITS = 'kmgt';

interface Bytes {
  total: number;
  /** The part of the total that lies on the JS heap, which has a limit of its own. */
  heap: number;
}

function limitsOf(settings: Settings): Bytes {
  const [, digits, unit] = /^(\d*)([kmgt]?)/.exec(settings.get('flintframe.memory.limit').trim().toLowerCase()) ?? [];
  if (digits) return { total: Number(digits) * 1024 ** (unit ? UNITS.indexOf(unit) + 1 : 0), heap: Infinity };
  return { total: 2 ** 33, heap: 2 ** 31 };
}

/** The approximate memory that one action holds. */
export class MemoryAccount {
  private readonly held: Bytes = { total: 0, heap: 0 };
  private limits?: Bytes;

  constructor(private readonly settings: Settings) {}

  /** @param what Names the holder in the error, as in "a sort". */
  open(what: string): Holding {
    return new Holding(this, what);
  }

  /** Records a change, and gives the limit that is now exceeded, if one is. */
  change(total: number, heap: number): number | undefined {
    const { held } = this;
    const limits = (this.limits ??= limitsOf(this.settings));
    held.total += total;
    held.heap += heap;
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
    const added = dictionary.length - (this.dictionaryLengths.get(dictionary) ?? 0);
    this.dictionaryLengths.set(dictionary, dictionary.length);
    return added && (heapBytesOf(dictionary) * added) / dictionary.length;
  }
}
