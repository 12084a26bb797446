// Encodes, and may compress, some rows of a file. Any thread can do that.
import { formatContext } from '../../formats/context.js';
import type { NewEncoder } from '../../formats/format.js';
import { formatNamed } from '../../formats/formats.js';
import type { Settings } from '../../settings.js';
import { type Segment, segmentsOf } from '../../storage/compression/gzip.js';
import { type Task, whenReady } from '../../task.js';
import type { Work } from '../../threads/scheduler.js';
import type { StructType } from '../../types/data-type.js';
import { inRegion } from '../../vector/region.js';
import { consume } from '../../vector/stream.js';
import { type Block, readRows } from '../buffer/block.js';
import { type Lease, sharedCopies } from '../buffer/shared-memory.js';

export interface EncodingJob {
  readonly format: string;
  readonly options: ReadonlyMap<string, string>;
  readonly schema: StructType;
  readonly settings: Settings;
}

export interface EncodingMorsel {
  readonly blocks: readonly Block[];
  /** That of the file's own encoder. */
  readonly marker?: Uint8Array;
  readonly isDeflated: boolean;
  /** For the bytes that it gives. */
  readonly lease: Lease;
}

export interface Encoded {
  /** Unless the morsel is deflated. */
  readonly chunks: readonly Uint8Array[];
  readonly segments: readonly Segment[];
  readonly notes?: unknown;
}

function* encoded(newEncoder: NewEncoder, { blocks, marker, isDeflated, lease }: EncodingMorsel): Task<Encoded> {
  const encoder = newEncoder(marker);
  const chunks: Uint8Array[] = [];
  yield* consume(readRows(blocks, { batchSize: Infinity }), (batch) => chunks.push(encoder.write(batch)));
  const { chunks: last = [], notes } = encoder.endMorsel?.() ?? {};
  if (isDeflated) return { chunks: [], segments: yield* segmentsOf(chunks.concat(last)), notes };
  return { chunks: sharedCopies(chunks.concat(last), lease), segments: [], notes };
}

export function encodeMorsel(newEncoder: NewEncoder, morsel: EncodingMorsel): Task<Encoded> {
  return inRegion(encoded(newEncoder, morsel));
}

const encoders = new WeakMap<EncodingJob, NewEncoder>();

export const encodingWork: Work<EncodingJob, EncodingMorsel, Encoded> = {
  name: 'encode',
  *run(job, morsel) {
    const { format } = formatNamed(job.format);
    const newEncoder =
      encoders.get(job) ??
      (yield* whenReady(() => format.encoder(job.schema, formatContext(job.options, job.settings))));
    encoders.set(job, newEncoder);
    return yield* encodeMorsel(newEncoder, morsel);
  },
};
