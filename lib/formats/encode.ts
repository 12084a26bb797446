// Turns a query's rows into the bytes of files, wherever those will go.
import { platform } from '#platform';
import { NO_BYTES } from '../bytes.js';
import { deltaWrite } from '../errors/delta.js';
import { unwritableFile } from '../errors/files.js';
import { invalidArgument } from '../errors/general.js';
import type { Settings } from '../settings.js';
import { fflate } from '../storage/compression/libraries.js';
import { type Compression, type Sink, compressed } from '../storage/sink.js';
import type { Chunks } from '../storage/source.js';
import { PACKED_NAME } from '../storage/unpack.js';
import { type Task, whenReady } from '../task.js';
import { type Result, isBatch } from '../vector/stream.js';
import { formatContext } from './context.js';
import { DELTA } from './delta/detect.js';
import type { Encoder, Format, NewEncoder } from './format.js';
import { formatNamed, hasExtension } from './formats.js';
import { unknownOptions } from './option-names.js';
import type { FormatOptions } from './options.js';
import { checkDistinctNames } from './schemas.js';
import { type Splitter, splitterOf } from './partition-splitter.js';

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

export interface Job {
  /** Of the format. */
  readonly name: string;
  readonly format: Format;
  readonly options: FormatOptions;
  readonly isOneFile: boolean;
  readonly compression: Compression;
  readonly splitter: Splitter;
  readonly newEncoder: NewEncoder;
}

export const SUFFIXES = { none: '', gzip: '.gz', zip: '.zip' };

/** What a file's name says beyond its format. */
const IMPLIED_OPTIONS: readonly (readonly [RegExp, Record<string, string>])[] = [
  [/\.tsv(\.\w+)?$/i, { delimiter: '\t' }],
  [/\.arrows(\.\w+)?$/i, { ipc: 'stream' }],
];

function compressionNamed(path: string): Compression {
  const suffix = PACKED_NAME.exec(path)?.[0].toLowerCase() ?? '';
  const named = Object.entries(SUFFIXES).find(([, own]) => own === suffix);
  if (!named) throw unwritableFile(path, `Files are read from ${suffix}, but written only as .gz or .zip.`);
  return named[0] as Compression;
}

function settledJob(request: WriteRequest, { schema }: Result, settings: Settings): Job {
  const { path, partitionBy } = request;
  if (request.format === DELTA) throw deltaWrite();
  const context = formatContext(request.options, settings);
  const { options: given, sparkDefaults } = context;
  const { name, format } = formatNamed(request.format, sparkDefaults ? '' : path);
  const isOneFile = !sparkDefaults && partitionBy.length === 0 && hasExtension(path, format);
  const options = given.over((isOneFile && IMPLIED_OPTIONS.find(([ending]) => ending.test(path))?.[1]) || {});
  const named = isOneFile ? compressionNamed(path) : 'none';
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
  return { name, format, options, isOneFile, compression, splitter, newEncoder };
}

export function jobOf(request: WriteRequest, result: Result, settings: Settings): Task<Job> {
  return whenReady(() => settledJob(request, result, settings));
}

export function finish(encoder: Encoder, sink: Sink): void {
  sink.write(encoder.end?.() ?? NO_BYTES);
  sink.end();
}

/** The content of one file, made as it is asked for. The pieces may be kept. */
export function* encodedChunks(request: WriteRequest, result: Result, settings: Settings): Chunks {
  try {
    if (request.partitionBy.length > 0) throw invalidArgument('partitionBy makes folders, so it cannot give bytes.');
    const job = yield* jobOf(request, result, settings);
    const made: Uint8Array[] = [];
    const memory = { write: (bytes: Uint8Array) => void (bytes.length > 0 && made.push(bytes)), end: () => undefined };
    const sink = compressed(memory, job.compression, `data${job.format.extensions[0]}`);
    const encoder = job.newEncoder();
    sink.write(encoder.start?.() ?? NO_BYTES);
    for (const item of result.batches) {
      if (isBatch(item)) {
        sink.write(encoder.write(item));
        yield* made.splice(0);
      }
      yield isBatch(item) ? undefined : item;
    }
    finish(encoder, sink);
    yield* made;
  } finally {
    result.batches.return();
  }
}
