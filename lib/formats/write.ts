// Writes a query's rows as one file, as a folder of them, or as bytes.
import { platform } from '#platform';
import type { Result } from '../engine.js';
import { pathExists, unwritableFile } from '../errors/files.js';
import { invalidArgument, unsupported } from '../errors/general.js';
import type { Environment } from '../plan/environment.js';
import type { FileSystem } from '../platform/platform.js';
import type { Settings } from '../settings.js';
import { type Task, whenReady } from '../task.js';
import { type Stream, consume } from '../vector/stream.js';
import { type Batch, sliceBatch } from '../vector/vector.js';
import { NO_BYTES, joinBytes } from '../bytes.js';
import { fflate } from './codecs.js';
import { formatContext } from './context.js';
import type { Encoder, Format } from './format.js';
import { formatNamed, hasExtension } from './formats.js';
import { unknownOptions } from './option-names.js';
import type { FormatOptions } from './options.js';
import { checkDistinctNames } from './schemas.js';
import { Staging } from '../storage/commit.js';
import { type Compression, type Sink, compressed, fileSink } from '../storage/sink.js';
import { type Splitter, splitterOf } from './split.js';
import { plainName } from './text/encodings.js';
import { baseName, childOf } from '../storage/glob.js';
import { type Source, isChunk, readBytes } from '../storage/source.js';
import { asFileError, fileSystemFor, guarded, storedFile } from '../storage/stored.js';
import { sourceOf } from '../storage/unpack.js';

export type SaveMode = 'error' | 'overwrite' | 'append' | 'ignore';

/** What a DataFrameWriter asks for, as plain data. */
export interface WriteRequest {
  /** If empty, the path's extension decides. */
  readonly format: string;
  /** Empty when the result is wanted as bytes. */
  readonly path: string;
  readonly mode: SaveMode;
  /** Keys are in lower case. */
  readonly options: ReadonlyMap<string, string>;
  readonly partitionBy: readonly string[];
  /** A stored table in place of a path, which only a cluster has. With `insert`, it must exist. */
  readonly table?: { readonly name: string; readonly insert: boolean };
}

interface Job {
  readonly format: Format;
  readonly options: FormatOptions;
  readonly isOneFile: boolean;
  readonly compression: Compression;
  readonly splitter: Splitter;
  newEncoder(): Encoder;
}

const SUFFIXES = { none: '', gzip: '.gz', zip: '.zip' };
const HEAD_SIZE = 2 ** 20;

function jobOf(request: WriteRequest, { schema }: Result, settings: Settings): Job {
  const { path, partitionBy } = request;
  const context = formatContext(request.options, settings);
  const { options: given, sparkDefaults } = context;
  const { name, format } = formatNamed(request.format, sparkDefaults ? '' : path);
  const isOneFile = !sparkDefaults && partitionBy.length === 0 && hasExtension(path, format);
  const options = isOneFile && /\.tsv(\.\w+)?$/i.test(path) ? given.over({ delimiter: '\t' }) : given;
  const named = isOneFile && /\.gz$/i.test(path) ? 'gzip' : isOneFile && /\.zip$/i.test(path) ? 'zip' : 'none';
  const asked = format.compressesItself
    ? undefined
    : options.choice('compression', ['none', 'uncompressed', 'gzip', 'zip']);
  const compression = asked === 'uncompressed' ? 'none' : (asked ?? named);
  if (named !== 'none' && compression !== named)
    throw unwritableFile(path, 'Its extension and the option `compression` disagree.');
  if (compression !== 'none') fflate();
  if (schema.fields.length === 0) throw invalidArgument('A file needs at least one column.');
  checkDistinctNames(schema, settings);
  const splitter = splitterOf(schema, partitionBy, settings);
  const newEncoder = format.encoder(splitter.schema, { ...context, options });
  const unknown = unknownOptions(name, given);
  if (unknown.length > 0) platform.warn(unknown.join(' '));
  return { format, options, isOneFile, compression, splitter, newEncoder };
}

function* encodeAll(batches: Stream, encoder: Encoder, sink: Sink): Task<void> {
  yield* consume(batches, (batch) => sink.write(encoder.write(batch)));
  finish(encoder, sink);
}

function finish(encoder: Encoder, sink: Sink): void {
  sink.write(encoder.end?.() ?? NO_BYTES);
  sink.end();
}

/** The content of one file. */
export function* writeBytes(
  request: WriteRequest,
  result: Result,
  { settings }: Pick<Environment, 'settings'>,
): Task<Uint8Array> {
  if (request.partitionBy.length > 0) throw invalidArgument('partitionBy makes folders, so it cannot give bytes.');
  const job = yield* whenReady(() => jobOf(request, result, settings));
  const parts: Uint8Array[] = [];
  const memory = { write: (bytes: Uint8Array) => void parts.push(bytes), end: () => undefined };
  const sink = compressed(memory, job.compression, `data${job.format.extensions[0]}`);
  const encoder = job.newEncoder();
  sink.write(encoder.start?.() ?? NO_BYTES);
  yield* encodeAll(result.batches, encoder, sink);
  return joinBytes(parts);
}

/** The old data is not touched until the new is whole, so that a query may overwrite its own input. */
export function* writeFiles(request: WriteRequest, result: Result, environment: Environment): Task<void> {
  const { path, mode } = request;
  if (request.table) throw unsupported('Writing a stored table without a Spark cluster');
  const { settings } = environment;
  const files = fileSystemFor(path, environment);
  if (path === '') throw invalidArgument('A write needs a path.');
  const job = yield* whenReady(() => jobOf(request, result, settings));
  let staging: Staging | undefined;
  try {
    const absolute = files.absolute(path);
    const target = files.status(absolute) ? files.real(absolute) : absolute;
    const isWanted = (): boolean => {
      if (mode === 'error' && files.status(target)) throw pathExists(target);
      return mode !== 'ignore' || !files.status(target);
    };
    if (!isWanted()) return;
    const old = files.status(target);
    const isAdded = old !== undefined && mode === 'append';
    if (mode === 'overwrite' && childOf(files.real(files.absolute('.')), '').startsWith(childOf(target, '')))
      throw unwritableFile(target, 'Overwriting it would delete the folder that this program runs in.');
    if (isAdded && !old.isFolder && !job.isOneFile) throw unwritableFile(target, 'It is a file, not a folder.');
    const id = crypto.randomUUID();
    staging = new Staging(files, target, id);
    let moved = [''];
    if (job.isOneFile && !(isAdded && old.isFolder)) {
      const before = isAdded ? sourceOf(storedFile(files, target, old), settings) : undefined;
      const sink = compressed(fileSink(files, staging.output), job.compression, baseName(target).slice(0, -4));
      const encoder = job.newEncoder();
      if (before?.size) yield* copyLines(before, encoder, sink, job.options);
      else sink.write(encoder.start?.() ?? NO_BYTES);
      yield* encodeAll(result.batches, encoder, sink);
      if (before) yield* readBytes(before.chunks(), 1); // This fails if another write came between.
    } else {
      const parts = yield* writeParts(job, result.batches, files, staging.output, id);
      const replaces =
        job.options.text('partitionOverwriteMode') ?? settings.get('spark.sql.sources.partitionOverwriteMode');
      const isDynamic = replaces.toLowerCase() === 'dynamic' && request.partitionBy.length > 0;
      if (mode === 'append' && files.status(target)) moved = parts.map(({ file }) => file);
      else if (isDynamic && old?.isFolder) moved = [...new Set(parts.map(({ folder }) => folder))];
    }
    yield;
    if (isWanted()) staging.commit(moved);
  } catch (error) {
    throw asFileError(error, path, unwritableFile);
  } finally {
    guarded(path, () => staging?.close(), unwritableFile);
  }
}

function* copyLines(file: Source, encoder: Encoder, sink: Sink, options: FormatOptions): Task<void> {
  const isUtf8 = plainName(options.encoding() ?? 'UTF-8') === 'utf8';
  if (!isUtf8 || /\.zip$/i.test(file.name) || !encoder.continues?.(yield* readBytes(file.chunks(), HEAD_SIZE)))
    throw unwritableFile(file.name, 'Its format or its columns do not let these rows be added. Append to a folder.');
  const ending = new TextEncoder().encode(options.lineSeparator() ?? '\n');
  let last = ending.at(-1);
  for (const item of file.chunks()) {
    if (isChunk(item)) {
      sink.write(item.slice());
      last = item.at(-1);
    } else yield item;
  }
  if (last !== ending.at(-1)) sink.write(ending);
}

interface Part {
  readonly folder: string;
  /** Its path under the table's folder. */
  readonly file: string;
  readonly encoder: Encoder;
  readonly sink: Sink;
  room: number;
}

function* writeParts(
  job: Job,
  batches: Stream,
  files: FileSystem,
  root: string,
  id: string,
): Task<Pick<Part, 'folder' | 'file'>[]> {
  const most = job.options.integer('maxRecordsPerFile') ?? 0;
  const written: Pick<Part, 'folder' | 'file'>[] = [];
  const open = new Map<string, Part>();
  function startPart(folder: string): Part {
    const name = `part-${String(written.length).padStart(5, '0')}-${id}-c000${job.format.extensions[0]}`;
    const file = `${folder && `${folder}/`}${name}${SUFFIXES[job.compression]}`;
    files.makeFolders(childOf(root, folder));
    const sink = compressed(fileSink(files, childOf(root, file)), job.compression, name);
    const part = { folder, file, sink, encoder: job.newEncoder(), room: most > 0 ? most : Infinity };
    sink.write(part.encoder.start?.() ?? NO_BYTES);
    written.push({ folder, file });
    open.set(folder, part);
    return part;
  }
  function add(folder: string, batch: Batch): void {
    for (let at = 0; at < batch.length;) {
      const part = open.get(folder) ?? startPart(folder);
      const rows = sliceBatch(batch, at, at + part.room);
      part.sink.write(part.encoder.write(rows));
      at += rows.length;
      if ((part.room -= rows.length) > 0) continue;
      finish(part.encoder, part.sink);
      open.delete(folder);
    }
  }
  files.makeFolders(root);
  yield* consume(batches, (batch) => job.splitter.split(batch).forEach(([folder, rows]) => add(folder, rows)));
  // A table with no rows keeps its schema in an empty file, unless it is partitioned.
  if (written.length === 0 && !job.splitter.isPartitioned) startPart('');
  for (const { encoder, sink } of open.values()) {
    finish(encoder, sink);
    yield;
  }
  files.append(childOf(root, '_SUCCESS'), NO_BYTES, false);
  return written;
}
