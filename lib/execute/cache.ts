// The rows of a cache or checkpoint: in memory up to the limit, and past it on the disk.
import { finalizer } from '../platform/weak.js';
import { type SpillFolder, type SpillRights, closeSpillFolder } from '../storage/spill-files.js';
import type { Task } from '../task.js';
import type { StructType } from '../types/data-type.js';
import { compactBatch } from '../vector/compact.js';
import { bufferBytesOf, bytesOfBatch } from '../vector/footprint.js';
import { type Stream, collectBatches, flatMapBatches, mapBatches } from '../vector/stream.js';
import { type Table, memoryTable } from '../vector/table.js';
import type { Batch } from '../vector/vector.js';
import { Budget } from './budget.js';
import { writeBlocks } from './buffer/block-writer.js';
import { readRows, totalOf } from './buffer/block.js';
import { kept } from './memory.js';

const WHAT = 'a cache or checkpoint';
/** Of the heap. Other caches and the queries on this one need the rest. */
const HEAP_SHARE = 1 / 3;

/** A cache's files last as long as something can still read them, or else until the process ends. */
const folders = finalizer<SpillFolder>((folder) => closeSpillFolder(folder));

export function* cacheRows(schema: StructType, batches: Stream, rights: SpillRights): Task<Table> {
  const budget = new Budget(rights);
  const compacted = mapBatches(batches, compactBatch);
  if (!budget.canSpill) return memoryTable(schema, yield* collectBatches(kept(compacted, rights.settings, WHAT)));
  const held: Batch[] = [];
  let [bytes, heapBytes] = [0, 0];
  const overflow = flatMapBatches(compacted, function* (batch) {
    const size = bytesOfBatch(batch);
    bytes += size;
    heapBytes += size - batch.columns.reduce((sum, column) => sum + bufferBytesOf(column), 0);
    if (budget.isOver(1, bytes, heapBytes / HEAP_SHARE)) yield batch;
    else held.push(batch);
  });
  let isKept = false;
  try {
    const blocks = yield* writeBlocks(overflow, { budget, what: WHAT, medium: 'disk' });
    const inMemory = memoryTable(schema, held);
    if (blocks.length === 0) return inMemory;
    folders?.register(blocks, budget.spillFolder());
    isKept = true;
    const rows = totalOf(blocks, 'rows');
    return {
      schema,
      description: `${inMemory.description} and ${rows} on the disk`,
      estimatedRows: inMemory.estimatedRows + rows,
      *scan(request) {
        yield* inMemory.scan(request);
        yield* readRows(blocks, { batchSize: request.batchSize, positions: request.columns });
      },
    };
  } finally {
    if (!isKept) budget.close();
  }
}
