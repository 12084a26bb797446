// Batches that arrive once, kept so that they can be read again: first in memory, then in a spill file.
import { platform } from '#platform';
import { memoryLimitExceeded } from '../errors/execution.js';
import { claimMemory } from '../heap.js';
import { bufferBytesOf, heapBytesOf } from '../vector/footprint.js';
import type { Batch } from '../vector/vector.js';
import { LastingSpillFile, type SpillRights, bytesBeforeSpilling } from './lasting-spill-file.js';

const HOLDER = 'the rows of fromAsync';

const serializer = (): typeof import('node:v8') => platform.loadSync('node:v8') as typeof import('node:v8');

export function bytesOfBatch({ columns }: Batch): number {
  let bytes = 0;
  for (const column of columns) {
    bytes += column.layout === 'boxed' ? heapBytesOf(column.values) : bufferBytesOf(column);
    if (column.layout === 'dictionary') bytes += heapBytesOf(column.dictionary);
  }
  return bytes;
}

export class BatchSpool {
  private readonly file: LastingSpillFile;
  private held = 0;

  constructor(private readonly rights: SpillRights) {
    this.file = new LastingSpillFile(rights);
  }

  /**
   * Gives the function that gets the batch back.
   * @param isPlainData It holds no instance of a class, which would not come back from a file.
   */
  keep(batch: Batch, isPlainData: boolean): () => Batch {
    const { settings } = this.rights;
    const size = bytesOfBatch(batch);
    if (isPlainData && this.held + size > bytesBeforeSpilling(settings) && this.file.isUsable()) {
      const bytes = serializer().serialize(batch);
      return this.readerOf(this.file.append(bytes), bytes.length);
    }
    const limit = settings.size('flintframe.memory.limit') ?? Infinity;
    if ((this.held += size) > limit) throw memoryLimitExceeded(HOLDER, this.held, limit);
    claimMemory(size, HOLDER);
    return always(batch);
  }

  discard(): void {
    this.file.discard();
  }

  private readerOf(start: number, length: number): () => Batch {
    return () => serializer().deserialize(this.file.read(start, start + length)) as Batch;
  }
}

const always = (batch: Batch) => (): Batch => batch;
