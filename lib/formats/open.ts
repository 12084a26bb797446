// Makes one table of the files that a read names.
import { platform } from '#platform';
import { nothingToInfer } from '../errors/files.js';
import { excerpt, quoteValue, withoutSecrets } from '../errors/text.js';
import type { Environment } from '../plan/environment.js';
import type { Read } from '../plan/relation.js';
import { lazyLibrary } from '../platform/lazy-library.js';
import { listFiles } from '../storage/list.js';
import type { Entry, Store } from '../storage/store.js';
import { expectFiles } from '../storage/unpack.js';
import { type Task, whenReady } from '../task.js';
import { StructType } from '../types/data-type.js';
import type { Table } from '../vector/table.js';
import { formatContext } from './context.js';
import { DELTA, deltaTableAround } from './delta/detect.js';
import { areWorthSplitting } from './extents.js';
import { fileTable, sizeOfFiles } from './file-table.js';
import { formatNamed } from './formats.js';
import { unknownOptions } from './option-names.js';
import { partitionsOf } from './partitions.js';
import { checkDistinctNames, nullableSchema } from './schemas.js';
import { selectionOf } from './selection.js';

const GUESSED_ROW_SIZE = 64;

const delta = lazyLibrary('./flintframe-delta.js', () => import('./delta/table.js'));

function* warnOfDelta(store: Store, { path, isFolder }: Entry, isNamed: boolean): Task<void> {
  // One file that is asked for by name is what its reader means.
  const table = isFolder || !isNamed ? yield* deltaTableAround(store, path, !isFolder) : undefined;
  if (table === undefined) return;
  const problem = 'Its Parquet files also hold rows that were deleted or replaced. Read it with read.delta.';
  platform.warn(`${quoteValue(table)} is a Delta table. ${problem}`);
}

/** @param query The query that holds the read. */
export function* openFiles(read: Read, environment: Environment, query: object): Task<Table> {
  const { settings } = environment;
  const context = formatContext(read.options, settings);
  const { options } = context;
  const path = options.text('path');
  const inputs = read.inputs.length === 0 && path !== undefined ? [path] : read.inputs;
  if (read.format.toLowerCase() === DELTA)
    return yield* (yield* whenReady(delta)).openDelta({ ...read, inputs }, environment, query);
  const firstPath = inputs.find((input) => typeof input === 'string') ?? '';
  const { name, format } = formatNamed(read.format, context.sparkDefaults ? '' : withoutSecrets(firstPath));
  const isParquet = name === 'parquet';
  const selection = { ...selectionOf(context, format), headers: read.headers, byRanges: isParquet };
  const files = yield* listFiles(inputs, { ...selection, inspect: isParquet ? warnOfDelta : undefined }, environment);
  if (files.length === 0 && !read.schema) throw nothingToInfer(name);
  if (read.schema) checkDistinctNames(read.schema, settings);

  const partitions = partitionsOf(files, context, read.schema);
  const partitionNamed = (column: string): number =>
    partitions.fields.findIndex((key) => settings.fold(key.name) === settings.fold(column));
  const given = read.schema?.fields.filter((column) => partitionNamed(column.name) < 0);
  const sources = files.map(({ source }) => source);
  const detections = new Map<string, string>();
  const warnings = new Set(unknownOptions(name, options));
  expectFiles(sources);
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
  const tableFiles = sources.map((source, file) => ({
    source,
    constants: new Map(partitions.fields.map((key, index) => [fields.indexOf(key), partitions.values[file][index]])),
  }));
  const found = [...detections].map(([option, value]) => `${excerpt(option)}=${quoteValue(value)}`).join(', ');
  return fileTable({
    format: name,
    context,
    reader,
    fields,
    description: `${name} ${place}${found && `, detected ${found}`}`,
    estimatedRows: reader.rows ?? Math.ceil(sizeOfFiles(sources) / GUESSED_ROW_SIZE),
    statistics: (column) =>
      column < own.length && own[column] === reader.schema.fields[column] ? reader.statistics?.(column) : undefined,
    isLarge: areWorthSplitting(sources, settings, reader.rows),
    files: () => whenReady(() => tableFiles),
  });
}
