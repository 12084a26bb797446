// Makes one table of the files that a read names.
import { platform } from '#platform';
import { nothingToInfer } from '../errors/files.js';
import { SparkError } from '../errors/spark-error.js';
import { excerpt, quoteValue } from '../errors/text.js';
import type { Environment } from '../plan/environment.js';
import type { Read } from '../plan/relation.js';
import { type Task, orNothing } from '../task.js';
import { BIGINT, STRING, StructType, TIMESTAMP, field } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Piece, ScanRequest, Table } from '../vector/table.js';
import { withConstants } from './constant-columns.js';
import { formatContext } from './context.js';
import { formatNamed, hasExtension } from './formats.js';
import { unknownOptions } from './option-names.js';
import type { FormatOptions } from './options.js';
import { partitionsOf } from './partitions.js';
import { checkDistinctNames, nullableSchema } from './schemas.js';
import { areWorthCutting } from './extents.js';
import { baseName } from '../storage/glob.js';
import { listFiles } from '../storage/list.js';
import type { Source } from '../storage/source.js';

const METADATA = new StructType([
  field('file_path', STRING, false),
  field('file_name', STRING, false),
  field('file_size', BIGINT, false),
  field('file_block_start', BIGINT, false),
  field('file_block_length', BIGINT, false),
  field('file_modification_time', TIMESTAMP, false),
]);
const GUESSED_ROW_SIZE = 64;

function metadataOf({ uri, size, modified }: Source): Value {
  return [uri, baseName(uri), size, 0, size, Math.floor(modified) * 1000];
}

export function* openFiles(read: Read, environment: Environment): Task<Table> {
  const { settings } = environment;
  const context = formatContext(read.options, settings);
  const { options } = context;
  const path = options.text('path');
  const inputs = read.inputs.length === 0 && path !== undefined ? [path] : read.inputs;
  const firstPath = inputs.find((input) => typeof input === 'string');
  const { name, format } = formatNamed(read.format, context.sparkDefaults ? '' : firstPath);
  const files = yield* listFiles(inputs, options, environment, (entry) => hasExtension(entry, format));
  if (files.length === 0 && !read.schema) throw nothingToInfer(name);
  if (read.schema) checkDistinctNames(read.schema, settings);

  const partitions = partitionsOf(files, context, read.schema);
  const partitionNamed = (column: string): number =>
    partitions.fields.findIndex((key) => settings.fold(key.name) === settings.fold(column));
  const given = read.schema?.fields.filter((column) => partitionNamed(column.name) < 0);
  const sources = files.map(({ source }) => source);
  const detections = new Map<string, string>();
  const warnings = new Set(unknownOptions(name, options));
  const reader = yield* format.open(sources, {
    ...context,
    schema: given && nullableSchema(new StructType(given)),
    detected: (option, value) => void (detections.has(option) || detections.set(option, value)),
    warn: (sentence) => void warnings.add(sentence),
  });
  const place = sources.length === 1 ? quoteValue(sources[0].name) : `${sources.length} files`;
  if (warnings.size > 0) platform.warn(`Reading ${place}: ${[...warnings].join(' ')}`);

  // A folder's value takes the place of a column of the same name in the files.
  const own = reader.schema.fields.map((column) => partitions.fields[partitionNamed(column.name)] ?? column);
  const fields = [...own, ...partitions.fields.filter((key) => !own.includes(key))];
  const hidden = [field('_metadata', METADATA, false)];
  const types = [...fields, ...hidden].map(({ dataType }) => dataType);
  const constantsOf = (file: number): Map<number, Value> =>
    new Map([
      ...partitions.fields.map((key, index) => [fields.indexOf(key), partitions.values[file][index]] as const),
      [fields.length, metadataOf(sources[file])],
    ]);
  const chosenBy = (request: ScanRequest): { source: Source; constants: Map<number, Value> }[] =>
    sources
      .map((source, file) => ({ source, constants: constantsOf(file) }))
      .filter(({ constants }) => request.mayMatch(constants));
  function* split(request: ScanRequest): Task<Piece[] | undefined> {
    const chosen = chosenBy(request);
    const wanted = chosen.map(({ source }) => source);
    if (!reader.cut || !areWorthCutting(wanted, settings)) return undefined;
    const pieces: Piece[] = [];
    for (const { source, constants } of chosen) {
      // A file that cannot be read is left for the scan to report, or to ignore.
      const extents = yield* orNothing(reader.cut(source));
      if (!extents) return undefined;
      for (const extent of extents)
        pieces.push({ ...extent, format: name, options: options.given, schema: reader.schema, types, constants });
    }
    return pieces.length > 1 ? pieces : undefined;
  }
  const found = [...detections].map(([option, value]) => `${excerpt(option)}=${quoteValue(value)}`).join(', ');
  return {
    schema: new StructType(fields),
    hidden,
    description: `${name} ${place}${found && `, detected ${found}`}`,
    estimatedRows: reader.rows ?? Math.ceil(sizeOf(sources) / GUESSED_ROW_SIZE),
    split: areWorthCutting(sources, settings) ? split : undefined,
    *scan(request) {
      const chosen = chosenBy(request);
      request.progress.totalBytes += sizeOf(chosen.map(({ source }) => source));
      for (const { source, constants } of chosen) {
        try {
          yield* withConstants(constants, types, request, (own) => reader.scan(source, own));
        } catch (error) {
          if (!isIgnored(error, options)) throw error;
        }
      }
    },
  };
}

function sizeOf(sources: readonly Source[]): number {
  return sources.reduce((sum, { size }) => sum + size, 0);
}

function isIgnored(error: unknown, options: FormatOptions): boolean {
  if (!(error instanceof SparkError) || !error.condition.startsWith('FAILED_READ_FILE')) return false;
  return (
    options.flag(error.condition.endsWith('FILE_NOT_EXIST') ? 'ignoreMissingFiles' : 'ignoreCorruptFiles') ?? false
  );
}
