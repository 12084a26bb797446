// Encodes the rows of a write's files on all threads. They are gathered a wave of morsels at a time, which bounds the memory.
import { type Job, finish } from '../../formats/encode.js';
import type { Encoder } from '../../formats/format.js';
import type { Settings } from '../../settings.js';
import type { Sink } from '../../storage/sink.js';
import type { Staging } from '../../storage/store.js';
import type { Task } from '../../task.js';
import { Verbatim } from '../../threads/pack.js';
import { hasWorkers, threadCount } from '../../threads/pool.js';
import { isOutcome, schedule } from '../../threads/scheduler.js';
import { compactBatch, unborrowed } from '../../vector/compact.js';
import { concatBatches } from '../../vector/concat.js';
import { bytesOfBatch } from '../../vector/footprint.js';
import { type Batch, sliceBatch } from '../../vector/vector.js';
import { Budget } from '../budget.js';
import { sharedPage } from '../buffer/block-writer.js';
import { type Block, readBlock } from '../buffer/block.js';
import { PageEncoder } from '../buffer/page.js';
import { type Lease, endLease, sharedCells } from '../buffer/shared-memory.js';
import { shareBlocks } from '../buffer/table-blocks.js';
import { type Encoded, type EncodingJob, type EncodingMorsel, encodeMorsel, encodingWork } from './encode-morsel.js';

const MOST_MORSEL_BYTES = 2 ** 27;
/** For the unfinished morsels of all the open files. */
const MOST_OPEN_BYTES = 2 ** 28;
const SHARE_OF_LIMIT = 1 / 4;
/** A wave has a morsel for each thread, and more while it has fewer bytes than this for each. */
const WAVE_BYTES_PER_THREAD = 2 ** 24;
const MOST_MORSELS_PER_THREAD = 256;
const FEWEST_SHARED_ROWS = 256;
/** Each takes a chunk of shared memory, however little it holds. */
const MOST_LEASES = 128;
/** To make room, a morsel may end at this share of its usual rows. In Parquet that is a smaller row group. */
const SHORTEST_MORSEL = 1 / 8;

export interface OutputFile {
  readonly encoder: Encoder;
  readonly sink: Sink;
}

interface Morsel {
  readonly file: OutputFile;
  readonly blocks: Block[];
  rows: number;
  bytes: number;
  /** Set once its rows go into shared memory. */
  lease?: Lease;
}

export class EncodingQueue {
  readonly budget: Budget;
  private readonly threads: number;
  /** Without it, each file's own encoder takes the rows as they come. */
  private morselRows?: number;
  /** The morsel of each file that is still being filled. */
  private readonly open = new Map<OutputFile, Morsel>();
  private openBytes = 0;
  private wave: Morsel[] = [];
  private waveBytes = 0;
  /** The files that end after the wave. */
  private readonly ending: OutputFile[] = [];
  private readonly leases = new Set<Lease>();

  constructor(
    private readonly job: Job,
    private readonly staging: Staging,
    private readonly settings: Settings,
  ) {
    this.threads = threadCount(settings);
    this.budget = new Budget({ settings, allowFileAccess: false });
    if (this.threads > 1 && job.options.encoding() === undefined) this.morselRows = job.format.morselRows;
  }

  /** @param batch It may be valid only during the call. */
  *add(file: OutputFile, batch: Batch): Task<void> {
    for (let start = 0, end; start < batch.length; start = end) {
      const { morselRows } = this;
      if (morselRows === undefined) return yield* this.encodeHere(file, sliceBatch(batch, start, batch.length));
      const morsel = this.open.get(file) ?? { file, blocks: [], rows: 0, bytes: 0 };
      this.open.set(file, morsel);
      end = Math.min(batch.length, start + morselRows - morsel.rows);
      this.keep(morsel, sliceBatch(batch, start, end));
      if (morsel.rows === morselRows || morsel.bytes >= MOST_MORSEL_BYTES) yield* this.enqueue(morsel);
      if (this.isTooFull()) yield* this.makeRoom(morselRows);
    }
  }

  /** The file is whole after the next `flush` at the latest. */
  *end(file: OutputFile): Task<void> {
    const morsel = this.open.get(file);
    if (morsel) yield* this.enqueue(morsel);
    this.ending.push(file);
    if (this.wave.length === 0) yield* this.flush();
  }

  /** Encodes and writes the wave. */
  *flush(): Task<void> {
    if (this.wave.length > 0) yield* this.writeWave(this.wave);
    [this.wave, this.waveBytes] = [[], 0];
    for (const { encoder, sink } of this.ending.splice(0)) {
      finish(encoder, sink);
      yield* this.staging.drain();
    }
  }

  /** Frees what a failed write has left. */
  release(): void {
    for (const lease of this.leases) this.endLease(lease);
  }

  private newLease(): Lease {
    const lease = sharedCells(1);
    this.leases.add(lease);
    return lease;
  }

  private endLease(lease: Lease | undefined): void {
    if (lease && this.leases.delete(lease)) endLease(lease);
  }

  private encodeHere({ encoder, sink }: OutputFile, batch: Batch): Task<void> {
    // An encoder may hold rows for a while, and those of a partition point into the text of all.
    const own = unborrowed(batch);
    sink.write(encoder.write(this.job.splitter.isPartitioned ? compactBatch(own) : own));
    return this.staging.drain();
  }

  /** Copies rows: straight to where workers can read them, unless there are none or the rows are few. */
  private keep(morsel: Morsel, batch: Batch): void {
    if (hasWorkers() && batch.length >= FEWEST_SHARED_ROWS && this.leases.size < MOST_LEASES)
      morsel.lease ??= this.newLease();
    const { lease } = morsel;
    const kept = lease ? batch : compactBatch(unborrowed(batch));
    const bytes = bytesOfBatch(kept);
    const columns = kept.columns.map((own) => (lease ? sharedPage(new PageEncoder([own]), lease) : own));
    morsel.blocks.push({ rows: batch.length, bytes, columns });
    morsel.rows += batch.length;
    morsel.bytes += bytes;
    this.openBytes += bytes;
  }

  private *enqueue(morsel: Morsel): Task<void> {
    const { threads, wave } = this;
    this.open.delete(morsel.file);
    this.openBytes -= morsel.bytes;
    this.waveBytes += morsel.bytes;
    const each = wave.push(morsel) / threads;
    const isFull = this.waveBytes >= threads * WAVE_BYTES_PER_THREAD || each >= MOST_MORSELS_PER_THREAD;
    if (isFull && Number.isInteger(each)) yield* this.flush();
  }

  private isTooFull(room = 0): boolean {
    const bytes = this.openBytes + room;
    return (
      (this.open.size > 1 && bytes > MOST_OPEN_BYTES) || this.budget.isOver(SHARE_OF_LIMIT, bytes + this.waveBytes)
    );
  }

  /** Ends the longer morsels early. If the short ones take most of the room, there are too many files to gather rows for. */
  private *makeRoom(morselRows: number): Task<void> {
    const fewestRows = this.open.size > 1 ? morselRows * SHORTEST_MORSEL : 0;
    for (const morsel of this.open.values()) if (morsel.rows >= fewestRows) yield* this.enqueue(morsel);
    yield* this.flush();
    if (!this.isTooFull(this.openBytes / 4)) return;
    this.morselRows = undefined;
    for (const { file, blocks, lease } of this.open.values()) {
      this.open.delete(file);
      yield* this.encodeHere(file, yield* joined(blocks));
      this.endLease(lease);
    }
  }

  private *writeWave(wave: readonly Morsel[]): Task<void> {
    const { job, threads } = this;
    const lease = this.newLease();
    const morsels = wave.map(({ file: { encoder, sink }, blocks }) => ({
      blocks,
      marker: encoder.marker,
      isDeflated: sink.writeSegment !== undefined,
      lease,
    }));
    const attempt = (index: number): Task<Encoded> => encodeMorsel(job.newEncoder, morsels[index]);
    const offer = (): ReturnType<typeof offered> => offered(job, morsels, this.settings);
    const plan = { name: encodingWork.name, count: wave.length, threads, lookAhead: Infinity };
    for (const item of schedule({ ...plan, joining: 'if running', offer, attempt })) {
      if (!isOutcome(item)) {
        yield item;
        continue;
      }
      const { encoder, sink } = wave[item.index].file;
      const { chunks, segments, notes } = item.result ?? (yield* attempt(item.index));
      encoder.addMorsel?.(notes);
      for (const chunk of chunks) sink.write(chunk);
      for (const segment of segments) sink.writeSegment?.(segment);
      this.endLease(wave[item.index].lease);
      yield* this.staging.drain();
    }
    this.endLease(lease);
  }
}

const joined = (blocks: readonly Block[]): Task<Batch> =>
  concatBatches(blocks.map((block) => readBlock(block, 0, block.rows)));

function* offered(
  { name, options, splitter }: Job,
  morsels: readonly EncodingMorsel[],
  settings: Settings,
): Task<{ job: EncodingJob; morsels: Verbatim[] }> {
  const shared: Verbatim[] = [];
  for (const morsel of morsels)
    shared.push(new Verbatim({ ...morsel, blocks: yield* shareBlocks(morsel.blocks, morsel.lease) }));
  return { job: { format: name, options: options.given, schema: splitter.schema, settings }, morsels: shared };
}
