// Encodes the rows of one file on all threads. They are gathered a wave of morsels at a time, which bounds the memory.
import { formatContext } from '../../formats/context.js';
import type { Job } from '../../formats/encode.js';
import type { Encoder } from '../../formats/format.js';
import { formatNamed } from '../../formats/formats.js';
import type { Settings } from '../../settings.js';
import type { Chunks } from '../../storage/source.js';
import { type Task, whenReady } from '../../task.js';
import { Verbatim } from '../../threads/pack.js';
import { hasWorkers, threadCount } from '../../threads/pool.js';
import { type Work, isOutcome, schedule } from '../../threads/scheduler.js';
import type { StructType } from '../../types/data-type.js';
import { compactBatch, unborrowed } from '../../vector/compact.js';
import { bytesOfBatch } from '../../vector/footprint.js';
import { inRegion } from '../../vector/region.js';
import { type Stream, consume, isBatch } from '../../vector/stream.js';
import { type Batch, sliceBatch } from '../../vector/vector.js';
import { Budget } from '../budget.js';
import { sharedPage } from '../buffer/block-writer.js';
import { type Block, readRows, totalOf } from '../buffer/block.js';
import { PageEncoder } from '../buffer/page.js';
import { endLease, sharedCells } from '../buffer/shared-memory.js';
import { shareBlocks } from '../buffer/table-blocks.js';

interface EncodingJob {
  readonly format: string;
  readonly options: ReadonlyMap<string, string>;
  readonly schema: StructType;
  readonly settings: Settings;
}

interface Encoded {
  readonly chunks: readonly Uint8Array[];
  readonly notes?: unknown;
}

const MOST_MORSEL_BYTES = 2 ** 27;
/** A wave has a morsel for each thread, and more while it has fewer bytes than this for each. */
const WAVE_BYTES_PER_THREAD = 2 ** 24;
const FEWEST_SHARED_ROWS = 256;
const SHARE_OF_LIMIT = 1 / 4;

/** A view may lie in the task's region, and a message would carry its whole buffer. */
const ownBytes = (bytes: Uint8Array): Uint8Array => (bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice());

function* encoded(encoder: Encoder, blocks: readonly Block[]): Task<Encoded> {
  const chunks: Uint8Array[] = [];
  yield* consume(readRows(blocks, { batchSize: Infinity }), (batch) => chunks.push(encoder.write(batch)));
  const ending = encoder.endMorsel?.();
  return { chunks: [...chunks, ...(ending?.chunks ?? [])].map(ownBytes), notes: ending?.notes };
}

const encodeMorsel = (encoder: Encoder, blocks: readonly Block[]): Task<Encoded> => inRegion(encoded(encoder, blocks));

const encoders = new WeakMap<EncodingJob, () => Encoder>();

export const encodingWork: Work<EncodingJob, readonly Block[], Encoded> = {
  name: 'encode',
  *run(job, blocks) {
    const { format } = formatNamed(job.format);
    const newEncoder =
      encoders.get(job) ??
      (yield* whenReady(() => format.encoder(job.schema, formatContext(job.options, job.settings))));
    encoders.set(job, newEncoder);
    return yield* encodeMorsel(newEncoder(), blocks);
  },
};

/** The morsels that are encoded together. */
class Wave {
  /** The last is still being filled. */
  readonly morsels: Block[][] = [[]];
  readonly lease = sharedCells(1);
  bytes = 0;

  get last(): Block[] {
    return this.morsels[this.morsels.length - 1];
  }

  /** Copies rows: straight to where workers can read them, unless there are none or the rows are few. */
  add(batch: Batch): void {
    const isShared = hasWorkers() && batch.length >= FEWEST_SHARED_ROWS;
    const kept = isShared ? batch : compactBatch(unborrowed(batch));
    const bytes = bytesOfBatch(kept);
    const columns = kept.columns.map((column) =>
      isShared ? sharedPage(new PageEncoder([column]), this.lease) : column,
    );
    this.last.push({ rows: batch.length, bytes, columns });
    this.bytes += bytes;
  }
}

/**
 * The bytes that follow the encoder's `start` and come before its `end`.
 * @param batches Each may be valid only until the next.
 */
export function* encodeRows(batches: Stream, encoder: Encoder, job: Job, settings: Settings): Chunks {
  const threads = threadCount(settings);
  const morselRows = job.options.encoding() === undefined ? job.format.morselRows : undefined;
  if (threads === 1 || morselRows === undefined) {
    for (const item of batches) yield isBatch(item) ? encoder.write(unborrowed(item)) : item;
    return;
  }
  const budget = new Budget({ settings, allowFileAccess: false });
  let wave = new Wave();
  try {
    for (const item of batches) {
      if (!isBatch(item)) {
        yield item;
        continue;
      }
      for (let start = 0, end; start < item.length; start = end) {
        const { last, morsels } = wave;
        end = Math.min(item.length, start + morselRows - totalOf(last, 'rows'));
        wave.add(sliceBatch(item, start, end));
        const isOverBudget = budget.isOver(SHARE_OF_LIMIT, wave.bytes);
        if (!isOverBudget && totalOf(last, 'rows') < morselRows && totalOf(last, 'bytes') < MOST_MORSEL_BYTES) continue;
        if (isOverBudget || (morsels.length % threads === 0 && wave.bytes >= threads * WAVE_BYTES_PER_THREAD)) {
          yield* encodeWave(wave, encoder, job, settings);
          endLease(wave.lease);
          wave = new Wave();
        } else morsels.push([]);
      }
      yield;
    }
    if (wave.last.length === 0) wave.morsels.pop();
    yield* encodeWave(wave, encoder, job, settings);
  } finally {
    endLease(wave.lease);
  }
}

function* encodeWave({ morsels, lease }: Wave, encoder: Encoder, job: Job, settings: Settings): Chunks {
  const attempt = (index: number): Task<Encoded> => encodeMorsel(job.newEncoder(), morsels[index]);
  function* offer(): Task<{ job: EncodingJob; morsels: Verbatim[] }> {
    const shared: Verbatim[] = [];
    for (const blocks of morsels) shared.push(new Verbatim(yield* shareBlocks(blocks, lease)));
    return {
      job: { format: job.name, options: job.options.given, schema: job.splitter.schema, settings },
      morsels: shared,
    };
  }
  const plan = { name: encodingWork.name, count: morsels.length, threads: threadCount(settings), lookAhead: Infinity };
  for (const item of schedule({ ...plan, joining: 'if running', offer, attempt })) {
    if (!isOutcome(item)) {
      yield item;
      continue;
    }
    const { chunks, notes } = item.result ?? (yield* attempt(item.index));
    encoder.addMorsel?.(notes);
    yield* chunks;
  }
}
