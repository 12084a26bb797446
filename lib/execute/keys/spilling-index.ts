// Hybrid hashing. Once the reservation is refused, the index takes no more keys: the rows of those that it has go on, and
// the others are spilled by partition, to be done afterwards. So a key's rows are always seen together, and in order.
import type { Task } from '../../task.js';
import type { DataType } from '../../types/data-type.js';
import type { Stream } from '../../vector/stream.js';
import { keepRows, rowsWhere, takeInts } from '../../vector/take.js';
import { type Batch, sliceColumns } from '../../vector/vector.js';
import { BlockWriter } from '../buffer/block-writer.js';
import type { Execution } from '../execution.js';
import type { Reservation } from '../memory.js';
import { byLeadingKeys, eachPartition, toDisk } from '../spill.js';
import { ABSENT } from './coder.js';
import { KeyIndex } from './key-index.js';

export interface Indexed {
  /** The rows that were not spilled. */
  readonly rows: Batch;
  readonly ids: Int32Array;
  /** The first of them for each new key. */
  readonly fresh: Int32Array;
}

/** Its keys are the first columns of each batch. */
export class SpillingIndex {
  private index: KeyIndex;
  private overflow?: BlockWriter;

  /** @param level How often the rows have been spilled before. */
  constructor(
    private readonly keys: readonly { readonly type: DataType }[],
    private readonly execution: Execution,
    private readonly reservation: Reservation,
    private readonly level: number,
    expectedRows: number,
  ) {
    this.index = new KeyIndex(keys, reservation, expectedRows);
  }

  get size(): number {
    return this.index.size;
  }

  get room(): number {
    return this.index.room;
  }

  *add(batch: Batch): Task<Indexed> {
    const { index, keys } = this;
    if (!this.overflow && index.size > 0 && keys.length > 0 && this.reservation.wouldRefuse())
      this.overflow = new BlockWriter(toDisk(this.execution, byLeadingKeys(keys, this.level + 1)));
    const keyColumns = sliceColumns(batch, 0, keys.length);
    if (!this.overflow) return { rows: batch, ...index.add(keyColumns) };
    const ids = index.find(keyColumns);
    const isAbsent = new Uint8Array(batch.length);
    for (let row = 0; row < batch.length; row++) isAbsent[row] = Number(ids[row] === ABSENT);
    const known = rowsWhere(isAbsent, 0);
    yield* this.overflow.write(keepRows(batch, rowsWhere(isAbsent, 1)));
    return { rows: keepRows(batch, known), ids: takeInts(ids, known), fresh: new Int32Array(0) };
  }

  /** Forgets the keys, and runs `again` on each partition of the spilled rows. */
  *finish(again: (rows: Stream, level: number) => Stream): Stream {
    this.reservation.release();
    if (!this.overflow) return;
    this.index = new KeyIndex(this.keys, this.reservation);
    yield* eachPartition(yield* this.overflow.finish(), this.execution, (rows) => again(rows, this.level + 1));
  }
}
