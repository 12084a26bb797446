// Scatters a write's rows to their folders. With many folders a batch has few rows for each, so several are joined first.
import type { Splitter } from '../../formats/partition-splitter.js';
import type { Task } from '../../task.js';
import { compactBatch, unborrowed } from '../../vector/compact.js';
import { concatBatches } from '../../vector/concat.js';
import { bytesOfBatch } from '../../vector/footprint.js';
import { takeBatch } from '../../vector/take.js';
import type { Batch } from '../../vector/vector.js';
import type { Budget } from '../budget.js';

const ROWS_PER_FOLDER = 1024;
const MOST_BYTES = 2 ** 26;
const SHARE_OF_LIMIT = 1 / 8;

export class FolderScatter {
  private readonly batches: Batch[] = [];
  private bytes = 0;
  private length = 0;
  /** Each folder's rows, counted through the batches. */
  private rows = new Map<string, number[]>();

  /** @param write Its rows are valid only during the call. */
  constructor(
    private readonly splitter: Splitter,
    private readonly budget: Budget,
    private readonly write: (folder: string, rows: Batch) => Task<void>,
  ) {}

  /** @param batch It may be valid only during the call. */
  *add(batch: Batch): Task<void> {
    if (!this.splitter.isPartitioned) return yield* this.write('', batch);
    const { folders, rest } = this.splitter.split(batch);
    for (const folder of folders) {
      if (!this.rows.get(folder)?.push(this.length)) this.rows.set(folder, [this.length]);
      this.length++;
    }
    this.bytes += bytesOfBatch(rest);
    const isFull =
      this.length >= this.rows.size * ROWS_PER_FOLDER ||
      this.bytes >= MOST_BYTES ||
      this.budget.isOver(SHARE_OF_LIMIT, this.bytes);
    this.batches.push(isFull ? rest : compactBatch(unborrowed(rest)));
    if (isFull) yield* this.flush();
  }

  *flush(): Task<void> {
    const { rows } = this;
    if (rows.size === 0) return;
    const whole = yield* concatBatches(this.batches.splice(0));
    [this.rows, this.length, this.bytes] = [new Map<string, number[]>(), 0, 0];
    for (const [folder, own] of rows) {
      yield* this.write(folder, rows.size === 1 ? whole : takeBatch(whole, Int32Array.from(own)));
      yield;
    }
  }
}
