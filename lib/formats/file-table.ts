// A table whose rows are those of some files, with columns that have one value for each file.
import { SparkError } from '../errors/spark-error.js';
import { baseName } from '../storage/glob.js';
import type { Source } from '../storage/source.js';
import { expectFiles } from '../storage/unpack.js';
import { type Task, orNothing } from '../task.js';
import { BIGINT, STRING, type StructField, StructType, TIMESTAMP, field } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Stream } from '../vector/stream.js';
import type { FileSplit, ScanRequest, Table } from '../vector/table.js';
import { withConstants } from './constant-columns.js';
import type { FileReader, FileRequest, FormatContext } from './format.js';
import type { FormatOptions } from './options.js';

const METADATA = new StructType([
  field('file_path', STRING, false),
  field('file_name', STRING, false),
  field('file_size', BIGINT, false),
  field('file_block_start', BIGINT, false),
  field('file_block_length', BIGINT, false),
  field('file_modification_time', TIMESTAMP, false),
]);

export interface TableFile {
  readonly source: Source;
  /** The values of its partition, by the index of their column. */
  readonly constants: ReadonlyMap<number, Value>;
  /** Takes the place of the reader's scan. Such a file is not split. */
  scan?(request: FileRequest): Stream;
}

export interface FileSet extends Pick<Table, 'description' | 'estimatedRows' | 'statistics'> {
  /** The name of the reader's format. */
  readonly format: string;
  readonly context: FormatContext;
  readonly reader: FileReader;
  /** The reader's columns, by position, and then any others. */
  readonly fields: readonly StructField[];
  /** Whether all the files together are worth splitting. */
  readonly isLarge: boolean;
  /** The files, but perhaps for some that hold no row that is wanted. */
  files(request: ScanRequest): Task<readonly TableFile[]>;
}

function metadataOf({ uri, size, modified }: Source): Value {
  return [uri, baseName(uri), size, 0, size, Math.floor(modified) * 1000];
}

export function sizeOfFiles(sources: readonly Pick<Source, 'size'>[]): number {
  return sources.reduce((sum, { size }) => sum + size, 0);
}

export function fileTable(set: FileSet): Table {
  const { format, reader, fields, description, estimatedRows, statistics } = set;
  const { options } = set.context;
  const hidden = [field('_metadata', METADATA, false)];
  const types = [...fields, ...hidden].map(({ dataType }) => dataType);
  function* chosenBy(request: ScanRequest): Task<TableFile[]> {
    const chosen: TableFile[] = [];
    for (const file of yield* set.files(request)) {
      if (file.source.measure && request.columns.includes(fields.length)) yield* file.source.measure();
      const constants = new Map(file.constants).set(fields.length, metadataOf(file.source));
      if (request.mayMatch(constants)) chosen.push({ ...file, constants });
    }
    return chosen;
  }
  function* split(request: ScanRequest): Task<FileSplit[] | undefined> {
    const chosen = yield* chosenBy(request);
    if (!reader.cut || chosen.some(({ scan, source }) => scan || !source.disk)) return undefined;
    const columns = request.columns.filter((column) => column < reader.schema.fields.length);
    const splits: FileSplit[] = [];
    for (const { source, constants } of chosen) {
      // A file that cannot be read is left for the scan to report, or to ignore.
      const extents = yield* orNothing(reader.cut(source, columns));
      if (!extents) return undefined;
      for (const extent of extents)
        splits.push({ ...extent, format, options: options.given, schema: reader.schema, types, constants });
    }
    return splits.length > 1 ? splits : undefined;
  }
  return {
    schema: new StructType(fields),
    hidden,
    description,
    estimatedRows,
    statistics,
    decodesLate: reader.decodesLate,
    // Only a scan of a whole file knows what to leave out when that fails.
    split:
      set.isLarge && !options.flag('ignoreCorruptFiles') && !options.flag('ignoreMissingFiles') ? split : undefined,
    *scan(request) {
      const chosen = yield* chosenBy(request);
      const sources = chosen.map(({ source }) => source);
      request.progress.totalBytes += sizeOfFiles(sources.filter(({ measure }) => !measure));
      expectFiles(sources);
      for (const { source, constants, scan } of chosen) {
        try {
          yield* withConstants(constants, types, request, scan ?? ((own) => reader.scan(source, own)));
        } catch (error) {
          if (!isIgnored(error, options)) throw error;
        }
      }
    },
  };
}

function isIgnored(error: unknown, options: FormatOptions): boolean {
  if (!(error instanceof SparkError) || !error.condition.startsWith('FAILED_READ_FILE')) return false;
  return (
    options.flag(error.condition.endsWith('FILE_NOT_EXIST') ? 'ignoreMissingFiles' : 'ignoreCorruptFiles') ?? false
  );
}
