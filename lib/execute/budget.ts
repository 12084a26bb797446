// One action's memory limit, and how it is shared among buffers, operators and threads.
import { platform } from '#platform';
import { isShared } from '../bytes.js';
import { memoryLimitExceeded } from '../errors/execution.js';
import { internalError } from '../errors/general.js';
import { nullOnError } from '../errors/spark-error.js';
import type { Bytes } from '../platform/platform.js';
import {
  type SpillFolder,
  type SpillRights,
  canSpill,
  closeSpillFolder,
  openSpillFolder,
} from '../storage/spill-files.js';
import { sharedCells } from './buffer/shared-memory.js';

/** Where the platform does not tell. */
const ASSUMED_ROOM: Bytes = { total: 2 ** 33, heap: 2 ** 31 };
/** Operators need about as much again for their work as they hold. */
const SHARE_OF_MACHINE = 0.4;
/** Any machine has this much, so small queries need not ask. */
const SURELY_FREE = 2 ** 23;
/** Blocks past this share of the limit go to the disk. */
const BUFFERS_SHARE = 1 / 3;
const LARGEST_BLOCK = 2 ** 24;
const BLOCKS_IN_LIMIT = 32;
const PARTITIONS_IN_LIMIT = 16;
/** Shared counters have 32 bits, so they count in these. */
const UNIT_BYTES = 256;

/** What a worker needs to keep to the same budget. */
export interface SharedBudget {
  readonly limits: Bytes;
  readonly canSpill: boolean;
  readonly buffered: Int32Array;
  readonly folder?: SpillFolder;
}

export class Budget {
  readonly canSpill: boolean;
  /** By this thread. */
  spilledBytes = 0;
  private known?: Bytes;
  /** The size of the blocks in memory, on all threads. */
  private buffered: Int32Array = new Int32Array(1);
  private folder?: SpillFolder;
  private readonly rights?: SpillRights;

  constructor(source: SpillRights | SharedBudget) {
    if ('limits' in source) {
      ({ limits: this.known, canSpill: this.canSpill, buffered: this.buffered, folder: this.folder } = source);
      return;
    }
    const total = source.settings.size('flintframe.memory.limit');
    if (total !== undefined) this.known = { total, heap: Infinity };
    this.canSpill = canSpill(source);
    this.rights = source;
  }

  get limits(): Bytes {
    if (this.known) return this.known;
    const { total, heap } = platform.memory?.room() ?? ASSUMED_ROOM;
    return (this.known = { total: SHARE_OF_MACHINE * total, heap });
  }

  /** The size of a partition that an operator can be expected to hold. */
  get partitionBytes(): number {
    return this.limits.total / PARTITIONS_IN_LIMIT;
  }

  get bufferedBytes(): number {
    return Atomics.load(this.buffered, 0) * UNIT_BYTES;
  }

  /** Whether some bytes are more than a share of the limit. */
  isOver(share: number, total: number, heap = 0): boolean {
    if (!this.known && total < SURELY_FREE) return false;
    return total > this.limits.total * share || heap > this.limits.heap * share;
  }

  fillsBlock(bytes: number): boolean {
    return bytes >= LARGEST_BLOCK || this.isOver(1 / BLOCKS_IN_LIMIT, bytes);
  }

  /** Counts a block that is to stay in memory, or says that it must be spilled, or fails if it cannot be. */
  admitBlock(bytes: number, what: string): boolean {
    const total = this.bufferedBytes + bytes;
    // Whether boxed values will stay on the heap is not known here.
    if (this.isOver(this.canSpill ? BUFFERS_SHARE : 1, total, this.canSpill ? total / 2 : 0)) {
      if (this.canSpill) return false;
      throw memoryLimitExceeded(what, total, this.limits.total);
    }
    Atomics.add(this.buffered, 0, Math.ceil(bytes / UNIT_BYTES));
    return true;
  }

  releaseBlock(bytes: number): void {
    Atomics.sub(this.buffered, 0, Math.ceil(bytes / UNIT_BYTES));
  }

  /** A worker that was given none fails its task, and the calling thread then repeats that. */
  spillFolder(): SpillFolder {
    if (this.rights) this.folder ??= openSpillFolder(this.rights);
    if (!this.folder) throw internalError('This thread has no folder to spill into');
    return this.folder;
  }

  /** @param bytes About how much the workers will read. If that may not fit, they get a folder. */
  share(bytes: number): SharedBudget {
    if (!isShared(this.buffered)) this.buffered = sharedCells(1).fill(this.buffered[0]);
    if (this.canSpill && this.isOver(BUFFERS_SHARE, this.bufferedBytes + bytes))
      nullOnError(() => this.spillFolder())();
    return { limits: this.limits, canSpill: this.canSpill, buffered: this.buffered, folder: this.folder };
  }

  close(): void {
    if (this.folder) closeSpillFolder(this.folder);
  }
}
