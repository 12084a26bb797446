// Writes a query's rows to a path, as one file or as a folder of them.
import { NO_BYTES } from '../../bytes.js';
import { writeIntoDelta } from '../../errors/delta.js';
import { isFileChanged, noFileSystem, pathExists, unwritableFile, writeConflict } from '../../errors/files.js';
import { invalidArgument, unsupported } from '../../errors/general.js';
import type { Environment } from '../../plan/environment.js';
import type { FileStatus } from '../../platform/platform.js';
import type { Settings } from '../../settings.js';
import { baseName, childOf } from '../../storage/glob.js';
import { type Sink, compressed } from '../../storage/sink.js';
import { type Source, isChunk, readBytes } from '../../storage/source.js';
import { type CommitPlan, type Staging, type Store, storeFor } from '../../storage/store.js';
import { asFileError } from '../../storage/stored.js';
import { sourceOf } from '../../storage/unpack.js';
import { type Task, wait, whenReady } from '../../task.js';
import { type Result, type Stream, flatMapBatches } from '../../vector/stream.js';
import { deltaTableAround } from '../../formats/delta/detect.js';
import { type Job, type WriteRequest, jobOf } from '../../formats/encode.js';
import type { Encoder } from '../../formats/format.js';
import { unescaped } from '../../formats/partitions.js';
import { plainName } from '../../formats/text/encodings.js';
import { EncodingQueue } from './encoding-queue.js';
import { writeParts } from './parts.js';

const HEAD_SIZE = 2 ** 20;

/** What a write may do to what is at its target. Gives `false` if it is to do nothing. */
function isWanted({ mode }: WriteRequest, target: string, old: FileStatus | undefined): boolean {
  if (old && mode === 'error') throw pathExists(target);
  return !old || mode !== 'ignore';
}

/**
 * The old data is not touched until the new is whole, so that a query may overwrite its own input.
 * @param result Its batches may be lent.
 */
export function* writeFiles(request: WriteRequest, result: Result, environment: Environment): Task<void> {
  const { path, mode } = request;
  if (request.table) throw unsupported('Writing a stored table without a Spark cluster');
  const store = yield* storeFor(path, environment);
  if (path === '') throw invalidArgument('A write needs a path.');
  if (store.kind === 'http') throw noFileSystem(path);
  const job = yield* jobOf(request, result, environment.settings);
  try {
    const target = store.absolute(path);
    const old = yield* store.status(target);
    if (!isWanted(request, target, old)) return;
    const table = yield* deltaTableAround(store, target, job.isOneFile && !old?.isFolder);
    if (table !== undefined) throw writeIntoDelta(table);
    const staging = yield* whenReady(() => store.stage(target, mode === 'overwrite'));
    const queue = new EncodingQueue(job, staging, environment.settings);
    try {
      const write = { request, job, store, staging, queue, settings: environment.settings };
      const isOneFile = job.isOneFile && !(mode === 'append' && old?.isFolder);
      const plan = yield* (isOneFile ? stageFile : stageFolder)(write, old, result.batches);
      yield* staging.commit(function* (now) {
        return isWanted(request, target, now) ? yield* plan(now) : [];
      });
    } finally {
      queue.release();
      const closing = staging.close();
      if (closing) yield* wait(closing);
    }
  } catch (error) {
    throw asFileError(error, path, unwritableFile);
  }
}

interface Write {
  readonly request: WriteRequest;
  readonly job: Job;
  readonly store: Store;
  readonly staging: Staging;
  readonly queue: EncodingQueue;
  readonly settings: Settings;
}

/** Passes on all but the first `skipped` bytes. Gives how many there were in all, and the last. */
function* copy(file: Source, sink: Sink, staging: Staging, skipped = 0): Task<{ size: number; last?: number }> {
  let size = 0;
  let last: number | undefined;
  for (const item of file.chunks()) {
    if (isChunk(item)) {
      sink.write(item.slice(Math.max(0, skipped - size)));
      [size, last] = [size + item.length, item.at(-1)];
      yield* staging.drain();
    } else yield item;
  }
  return { size, last };
}

/** Writes what comes before the new rows: the lines of the file that is appended to, or a header. Gives its size. */
function* writeLead(write: Write, old: FileStatus | undefined, encoder: Encoder, sink: Sink): Task<number> {
  const { store, staging, settings } = write;
  const { options } = write.job;
  if (!old?.size || write.request.mode !== 'append') {
    const start = encoder.start?.() ?? NO_BYTES;
    sink.write(start);
    return start.length;
  }
  const file = sourceOf(store.file(staging.target, old), settings);
  const isUtf8 = plainName(options.encoding() ?? 'UTF-8') === 'utf8';
  if (!isUtf8 || /\.zip$/i.test(file.name) || !encoder.continues?.(yield* readBytes(file.chunks(), HEAD_SIZE)))
    throw unwritableFile(file.name, 'Its format or its columns do not let these rows be added. Append to a folder.');
  const ending = new TextEncoder().encode(options.lineSeparator() ?? '\n');
  const { size, last = ending.at(-1) } = yield* copy(file, sink, staging);
  if (last === ending.at(-1)) return size;
  sink.write(ending);
  return size + ending.length;
}

function* stageFile(write: Write, before: FileStatus | undefined, batches: Stream): Task<CommitPlan> {
  const { job, staging, queue } = write;
  const newSink = (): Sink => compressed(staging.sink(''), job.compression, baseName(staging.target).slice(0, -4));
  const encoder = job.newEncoder();
  let sink = newSink();
  let leadSize: number | undefined;
  try {
    leadSize = yield* writeLead(write, before, encoder, sink);
  } catch (error) {
    if (!isFileChanged(error)) throw error;
    if (!staging.withdraw) throw writeConflict(staging.target);
    sink = newSink();
  }
  const file = { encoder, sink };
  yield* flatMapBatches(batches, (batch) => queue.add(file, batch)) as Task<void>;
  yield* queue.end(file);
  yield* queue.flush();
  return function* (now) {
    const facts = ['size', 'modified', 'tag'] as const;
    const isSame = leadSize !== undefined && facts.every((fact) => now?.[fact] === before?.[fact]);
    if (isSame || write.request.mode !== 'append') return [''];
    // Another write came between, so the new rows are put after what the file holds now.
    if (!staging.withdraw || now?.isFolder) throw writeConflict(staging.target);
    const staged = sourceOf(staging.withdraw(), write.settings);
    const again = newSink();
    yield* writeLead(write, now, job.newEncoder(), again);
    yield* copy(staged, again, staging, leadSize);
    again.end();
    return [''];
  };
}

function* stageFolder(write: Write, before: FileStatus | undefined, batches: Stream): Task<CommitPlan> {
  const { request, job, staging, settings } = write;
  const isAdded = (old: FileStatus | undefined): boolean => {
    if (old && !old.isFolder && request.mode === 'append')
      throw unwritableFile(staging.target, 'It is a file, not a folder.');
    return old !== undefined && request.mode === 'append';
  };
  isAdded(before);
  const parts = yield* writeParts(batches, job, staging, write.queue);
  const replaces =
    job.options.text('partitionOverwriteMode') ?? settings.get('spark.sql.sources.partitionOverwriteMode');
  const isDynamic = replaces.toLowerCase() === 'dynamic' && request.partitionBy.length > 0;
  return function* (now) {
    if (isAdded(now)) return parts.map(({ file }) => file);
    if (!isDynamic || !now?.isFolder) return [''];
    const folders = new Set(parts.map(({ folder }) => folder));
    for (const folder of [...folders]) for (const twin of yield* spellingsOf(write, folder)) folders.add(twin);
    return [...folders];
  };
}

/** Other writers escape other characters, so a partition may be there under another name. */
function* spellingsOf({ store, staging }: Write, folder: string): Task<string[]> {
  if (!/[^\w=/.-]/.test(folder)) return [];
  let found = [''];
  for (const part of folder.split('/')) {
    const inner: string[] = [];
    for (const outer of found) {
      const listing = {
        prefix: part.split(/[^\w=.-]/, 1)[0],
        isWanted: (name: string) => unescaped(name) === unescaped(part),
      };
      for (const { path } of yield* store.list(childOf(staging.target, outer), listing))
        inner.push(`${outer}${baseName(path)}/`);
    }
    found = inner;
  }
  return found.map((path) => path.slice(0, -1));
}
