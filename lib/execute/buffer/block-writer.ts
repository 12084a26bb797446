import { type SpillFile, appendToSpillFile, createSpillFile, removeSpillFile } from '../../storage/spill-files.js';
import { type Task, isPauseDue } from '../../task.js';
import { compact, compactBatch, unborrowedVector } from '../../vector/compact.js';
import { concatVectors } from '../../vector/concat.js';
import { bytesOfBatch } from '../../vector/footprint.js';
import { Scatter } from '../../vector/scatter.js';
import { type Stream, isBatch } from '../../vector/stream.js';
import type { Batch, Vector } from '../../vector/vector.js';
import type { Budget } from '../budget.js';
import { type Block, isPage } from './block.js';
import { type Page, PageEncoder, areAlike } from './page.js';
import { type Partitioner, placesOf } from './partitioner.js';
import { type Lease, allocateShared } from './shared-memory.js';

export interface Destination {
  readonly budget: Budget;
  /** Names the rows in an error. */
  readonly what: string;
  /** `auto` is memory while the budget has room, and then the disk. */
  readonly medium: 'auto' | 'disk';
  /** If there is one, blocks in memory go into shared memory under it. */
  readonly lease?: Lease;
  /** Set if only this thread is likely to read them, so that boxed values are better left as they are. */
  readonly keepsBoxed?: boolean;
  readonly partitioner?: Partitioner;
}

const PARTITIONED_ROWS = 2 ** 17;
/** Without partitions there is no gain from large blocks, and small batches are only joined up to this. */
const PLAIN_ROWS = 2 ** 12;

/** Writes a stream into blocks. If it fails, they are freed. */
export function* writeBlocks(batches: Stream, destination: Destination): Task<Block[]> {
  const writer = new BlockWriter(destination);
  let blocks: Block[] | undefined;
  try {
    for (const item of batches) {
      if (isBatch(item)) yield* writer.write(item);
      else yield item;
    }
    blocks = yield* writer.finish();
    return blocks;
  } finally {
    if (!blocks) writer.discard();
  }
}

export class BlockWriter {
  private readonly blocks: Block[] = [];
  private pending: Batch[] = [];
  private pendingRows = 0;
  private pendingBytes = 0;
  private file?: SpillFile;

  constructor(private readonly destination: Destination) {}

  *write(batch: Batch): Task<void> {
    const { partitioner, budget } = this.destination;
    if (batch.length === 0) return;
    const mostRows = partitioner ? PARTITIONED_ROWS : PLAIN_ROWS;
    this.pendingRows += batch.length;
    this.pendingBytes += bytesOfBatch(batch);
    const isFull = this.pendingRows >= mostRows || budget.fillsBlock(this.pendingBytes);
    // A few rows may each point into a different page of a file.
    this.pending.push(isFull || batch.length >= PLAIN_ROWS ? batch : compactBatch(batch));
    if (isFull) yield* this.flush(partitioner);
    if (isPauseDue()) yield;
  }

  *finish(): Task<Block[]> {
    const { partitioner } = this.destination;
    const isFew = this.blocks.length === 0 && this.pendingRows <= (partitioner?.fewestRows ?? 0);
    if (this.pending.length > 0) yield* this.flush(isFew ? undefined : partitioner);
    return this.blocks;
  }

  discard(): void {
    freeBlocks(this.blocks.splice(0), this.destination.budget);
  }

  private *flush(partitioner: Partitioner | undefined): Task<void> {
    const { budget, what, medium, lease, keepsBoxed } = this.destination;
    const [batches, rows, bytes] = [this.pending, this.pendingRows, this.pendingBytes];
    this.pending = [];
    this.pendingRows = this.pendingBytes = 0;
    const { places, starts } = partitioner
      ? placesOf(batches, rows, partitioner)
      : { places: undefined, starts: undefined };
    const isSpilled = medium === 'disk' || !budget.admitBlock(bytes, what);
    const columns: (Vector | Page)[] = [];
    for (let index = 0; index < batches[0].columns.length; index++) {
      const given = batches.map((batch) => batch.columns[index]);
      const isPaged = isSpilled || lease !== undefined;
      const parts = isPaged && areAlike(given) ? given : [yield* concatVectors(given)];
      if (isSpilled) columns.push(this.spill(new PageEncoder(parts, places)));
      else if (lease && !(keepsBoxed && parts[0].layout === 'boxed'))
        columns.push(sharedPage(new PageEncoder(parts, places), lease));
      else columns.push(unborrowedVector(compact(places ? new Scatter(places).vector(parts[0]) : parts[0])));
    }
    this.blocks.push({ rows, bytes, columns, starts, continues: this.blocks.length > 0 });
  }

  private spill(encoder: PageEncoder): Page {
    const { budget } = this.destination;
    const bytes = new Uint8Array(encoder.size);
    encoder.copyTo(bytes);
    this.file ??= createSpillFile(budget.spillFolder());
    budget.spilledBytes += bytes.length;
    return { place: { file: this.file, offset: appendToSpillFile(this.file, bytes) }, shape: encoder.shape };
  }
}

/** Without a lease, it gets memory of its own, which lasts as long as the page does. */
export function sharedPage(encoder: PageEncoder, lease?: Lease): Page {
  const { size, shape } = encoder;
  const place = lease ? allocateShared(lease, size) : { memory: new SharedArrayBuffer(size), offset: 0 };
  encoder.copyTo(new Uint8Array(place.memory, place.offset, size));
  return { place, shape };
}

export function spillFileOf({ columns: [first] }: Block): SpillFile | undefined {
  return first && isPage(first) && 'file' in first.place ? first.place.file : undefined;
}

/** Gives back the blocks' share of the budget, and removes their files. Shared memory goes with its lease. */
export function freeBlocks(blocks: readonly Block[], budget: Budget): void {
  const files = new Set<SpillFile>();
  for (const block of blocks) {
    const file = spillFileOf(block);
    if (file) files.add(file);
    else budget.releaseBlock(block.bytes);
  }
  for (const file of files) removeSpillFile(file);
}
