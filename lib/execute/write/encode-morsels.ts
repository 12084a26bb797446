// Encodes the rows of one file on all threads. They are gathered a wave of morsels at a time, which bounds the memory.
import { formatContext } from '../../formats/context.js';
import type { Job } from '../../formats/encode.js';
import type { Encoder } from '../../formats/format.js';
import { formatNamed } from '../../formats/formats.js';
import type { Settings } from '../../settings.js';
import type { Chunks } from '../../storage/source.js';
import { type Task, whenReady } from '../../task.js';
import { Verbatim } from '../../threads/pack.js';
import { threadCount } from '../../threads/pool.js';
import { type Work, isOutcome, schedule } from '../../threads/scheduler.js';
import type { StructType } from '../../types/data-type.js';
import { compactBatch } from '../../vector/compact.js';
import { bytesOfBatch } from '../../vector/footprint.js';
import { type Stream, consume, isBatch } from '../../vector/stream.js';
import { sliceBatch } from '../../vector/vector.js';
import { Budget } from '../budget.js';
import { type Block, readRows, totalOf } from '../buffer/block.js';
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
const SHARE_OF_LIMIT = 1 / 4;

function* encodeMorsel(encoder: Encoder, blocks: readonly Block[]): Task<Encoded> {
  const chunks: Uint8Array[] = [];
  yield* consume(readRows(blocks, { batchSize: Infinity }), (batch) => chunks.push(encoder.write(batch)));
  const ending = encoder.endMorsel?.();
  return { chunks: [...chunks, ...(ending?.chunks ?? [])], notes: ending?.notes };
}

const encoders = new WeakMap<EncodingJob, () => Encoder>();

export const encodingWork: Work<EncodingJob, readonly Block[], Encoded> = {
  name: 'encode',
  *run(job, blocks) {
    const { format } = formatNamed(job.format);
    const newEncoder =
      encoders.get(job) ??
      (yield* whenReady(() => format.encoder(job.schema, formatContext(job.options, job.settings))));
    encoders.set(job, newEncoder);
    const { chunks, notes } = yield* encodeMorsel(newEncoder(), blocks);
    // A message would carry the whole buffer of a view.
    return { chunks: chunks.map((bytes) => (bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice())), notes };
  },
};

/** The bytes that follow the encoder's `start` and come before its `end`. */
export function* encodeRows(batches: Stream, encoder: Encoder, job: Job, settings: Settings): Chunks {
  const threads = threadCount(settings);
  const morselRows = job.options.encoding() === undefined ? job.format.morselRows : undefined;
  if (threads === 1 || morselRows === undefined) {
    for (const item of batches) yield isBatch(item) ? encoder.write(item) : item;
    return;
  }
  const budget = new Budget({ settings, allowFileAccess: false });
  const wave: Block[][] = [];
  let morsel: Block[] = [];
  let waveBytes = 0;
  for (const item of batches) {
    if (!isBatch(item)) {
      yield item;
      continue;
    }
    for (let start = 0, end; start < item.length; start = end) {
      end = Math.min(item.length, start + morselRows - totalOf(morsel, 'rows'));
      const batch = compactBatch(sliceBatch(item, start, end));
      const block = { rows: batch.length, bytes: bytesOfBatch(batch), columns: batch.columns };
      morsel.push(block);
      waveBytes += block.bytes;
      const isOverBudget = budget.isOver(SHARE_OF_LIMIT, waveBytes);
      if (!isOverBudget && totalOf(morsel, 'rows') < morselRows && totalOf(morsel, 'bytes') < MOST_MORSEL_BYTES)
        continue;
      wave.push(morsel);
      morsel = [];
      if (!isOverBudget && (wave.length % threads !== 0 || waveBytes < threads * WAVE_BYTES_PER_THREAD)) continue;
      yield* encodeWave(wave.splice(0), encoder, job, settings);
      waveBytes = 0;
    }
    yield;
  }
  yield* encodeWave(morsel.length > 0 ? [...wave, morsel] : wave, encoder, job, settings);
}

function* encodeWave(morsels: readonly Block[][], encoder: Encoder, job: Job, settings: Settings): Chunks {
  const attempt = (index: number): Task<Encoded> => encodeMorsel(job.newEncoder(), morsels[index]);
  const lease = sharedCells(1);
  function* offer(): Task<{ job: EncodingJob; morsels: Verbatim[] }> {
    const shared: Verbatim[] = [];
    for (const blocks of morsels) shared.push(new Verbatim(yield* shareBlocks(blocks, lease)));
    return {
      job: { format: job.name, options: job.options.given, schema: job.splitter.schema, settings },
      morsels: shared,
    };
  }
  try {
    const plan = {
      name: encodingWork.name,
      count: morsels.length,
      threads: threadCount(settings),
      lookAhead: Infinity,
    };
    for (const item of schedule({ ...plan, joining: 'if running', offer, attempt })) {
      if (!isOutcome(item)) {
        yield item;
        continue;
      }
      const { chunks, notes } = item.result ?? (yield* attempt(item.index));
      encoder.addMorsel?.(notes);
      yield* chunks;
    }
  } finally {
    endLease(lease);
  }
}
