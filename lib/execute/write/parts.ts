// Deals a write's rows to the files of a folder: one for each partition, or more where their rows are limited.
import { NO_BYTES } from '../../bytes.js';
import { type Job, SUFFIXES } from '../../formats/encode.js';
import { compressed } from '../../storage/sink.js';
import type { Staging } from '../../storage/store.js';
import type { Task } from '../../task.js';
import { type Stream, flatMapBatches } from '../../vector/stream.js';
import { type Batch, sliceBatch } from '../../vector/vector.js';
import type { EncodingQueue, OutputFile } from './encoding-queue.js';
import { FolderScatter } from './scatter.js';

interface WrittenPart {
  readonly folder: string;
  /** Its path under the table's folder. */
  readonly file: string;
}

interface OpenPart extends OutputFile {
  room: number;
}

export function* writeParts(batches: Stream, job: Job, staging: Staging, queue: EncodingQueue): Task<WrittenPart[]> {
  const id = crypto.randomUUID();
  const most = job.options.integer('maxRecordsPerFile') ?? 0;
  const written: WrittenPart[] = [];
  const open = new Map<string, OpenPart>();
  function startPart(folder: string): OpenPart {
    const name = `part-${String(written.length).padStart(5, '0')}-${id}-c000${job.format.extensions[0]}`;
    const file = `${folder && `${folder}/`}${name}${SUFFIXES[job.compression]}`;
    const sink = compressed(staging.sink(file), job.compression, name);
    const part = { sink, encoder: job.newEncoder(), room: most > 0 ? most : Infinity };
    sink.write(part.encoder.start?.() ?? NO_BYTES);
    written.push({ folder, file });
    open.set(folder, part);
    return part;
  }
  function* write(folder: string, rows: Batch): Task<void> {
    for (let start = 0, end; start < rows.length; start = end) {
      const part = open.get(folder) ?? startPart(folder);
      end = Math.min(rows.length, start + part.room);
      yield* queue.add(part, sliceBatch(rows, start, end));
      if ((part.room -= end - start) > 0) continue;
      yield* queue.end(part);
      open.delete(folder);
    }
  }
  const scatter = new FolderScatter(job.splitter, queue.budget, write);
  yield* flatMapBatches(batches, (batch) => scatter.add(batch)) as Task<void>;
  yield* scatter.flush();
  // A table with no rows keeps its schema in an empty file, unless it is partitioned.
  if (written.length === 0 && !job.splitter.isPartitioned) startPart('');
  for (const part of open.values()) yield* queue.end(part);
  yield* queue.flush();
  staging.sink('_SUCCESS').end();
  return written;
}
