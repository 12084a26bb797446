// Reads one version of a Delta Lake table. This module and those that it imports load on first use.
import { invalidOption } from '../../errors/files.js';
import { invalidArgument, unsupported } from '../../errors/general.js';
import { quoteValue } from '../../errors/text.js';
import type { Read } from '../../plan/relation.js';
import { type StoreRights, storeFor } from '../../storage/store.js';
import type { Task } from '../../task.js';
import { parseTimestamp } from '../../values/datetime/iso-text.js';
import type { Stream } from '../../vector/stream.js';
import type { ScanRequest, Table } from '../../vector/table.js';
import { formatContext, splitContext } from '../context.js';
import { isWorthSplitting } from '../extents.js';
import { type TableFile, fileTable, sizeOfFiles } from '../file-table.js';
import type { FileReader, FileRequest, FormatContext } from '../format.js';
import { formatNamed } from '../formats.js';
import type { Source } from '../../storage/source.js';
import type { DataFile } from './actions.js';
import { columnsOf } from './columns.js';
import { readDeletionVector, withoutDeleted } from './deletion-vectors.js';
import { Location, expectingFile } from './location.js';
import { readLog } from './log.js';
import { mayHoldRows } from './skipping.js';
import { type Snapshot, checkReadable, snapshotAt } from './snapshot.js';
import { versionAt } from './time-travel.js';

const CHANGE_FEED_OPTIONS = ['readChangeFeed', 'readChangeData'];
const GUESSED_ROW_SIZE = 16;

/** For each query, the latest version of each table when it was first named there. */
const latestVersions = new WeakMap<object, Map<string, number>>();

function timeIn({ options, settings }: FormatContext): number | undefined {
  const text = options.text('timestampAsOf');
  if (text === undefined) return undefined;
  const micros = parseTimestamp(text, settings.zone);
  if (micros === null) throw invalidOption('timestampAsOf', text, 'a time such as 2024-06-01T13:00:00');
  return Math.floor(Number(micros) / 1000);
}

/** As in Delta, a path that is not there may end in `@v` and a version. */
function* locate(path: string, { headers }: Read, rights: StoreRights): Task<[Location, version?: number]> {
  const store = yield* storeFor(path, rights, { headers, byRanges: true });
  const root = store.absolute(path);
  const [, table, version] = /^(.*)@v(\d{1,15})$/is.exec(root) ?? [];
  const isTravelling = table !== undefined && !(yield* store.status(root));
  return isTravelling
    ? [new Location(store, table, rights.settings), Number(version)]
    : [new Location(store, root, rights.settings)];
}

function* openSnapshot(read: Read, rights: StoreRights, query: object): Task<[Location, Snapshot]> {
  const context = formatContext(read.options, rights.settings);
  const { options } = context;
  const [path] = read.inputs;
  if (read.inputs.length !== 1 || typeof path !== 'string' || path === '')
    throw invalidArgument('A Delta table is read by the one path of its folder.');
  if (read.schema) throw invalidArgument('A Delta table has its own schema. Select and cast its columns instead.');
  if (CHANGE_FEED_OPTIONS.some((name) => options.flag(name))) throw unsupported("A Delta table's change data feed");
  const [given, time] = [options.integer('versionAsOf'), timeIn(context)];
  if (given !== undefined && given < 0) throw invalidOption('versionAsOf', String(given), 'a version from 0 on');
  const [location, suffixed] = yield* locate(path, read, rights);
  const asked = [given, suffixed, time].filter((choice) => choice !== undefined);
  if (asked.length > 1) throw invalidArgument('Give either a version or a time of a Delta table, and only one.');
  const seen = latestVersions.get(query) ?? new Map<string, number>();
  const log = yield* readLog(location, asked.length > 0 || seen.has(location.root));
  const latest = seen.get(location.root) ?? log.latest;
  latestVersions.set(query, seen.set(location.root, latest));
  const version = time === undefined ? (given ?? suffixed ?? latest) : yield* versionAt(location, log, time);
  const snapshot = yield* snapshotAt(location, log, version);
  checkReadable(snapshot, location.root);
  return [location, snapshot];
}

function rowsIn({ stats, size, deletionVector }: DataFile): number {
  const rows = /"numRecords"\s*:\s*(\d+)/.exec(String(stats))?.[1] ?? Math.ceil(size / GUESSED_ROW_SIZE);
  return Math.max(0, Number(rows) - (deletionVector?.cardinality ?? 0));
}

function* scanFile(
  location: Location,
  file: DataFile,
  source: Source,
  reader: FileReader,
  request: FileRequest,
): Stream {
  if (!file.deletionVector) return yield* reader.scan(source, request);
  const deleted = yield* readDeletionVector(location, file.deletionVector, source.name);
  // Positions are counted, so the reader may skip nothing.
  const { columns, fields, batchSize, progress } = request;
  yield* withoutDeleted(reader.scan(source, { columns, fields, predicates: [], batchSize, progress }), deleted);
}

export function* openDelta(read: Read, rights: StoreRights, query: object): Task<Table> {
  const { settings } = rights;
  const [location, snapshot] = yield* openSnapshot(read, rights, query);
  const { logical, physical, partitionOf } = columnsOf(snapshot, location.root, settings);
  const context = { ...splitContext(new Map(), settings), schema: physical };
  const reader = yield* formatNamed('parquet').format.open([], context);
  const all = Array.from(snapshot.files, ([path, file]) => ({ path, file, constants: partitionOf(file) }));
  const dataFiles = [...snapshot.files.values()];
  const isOnDisk = location.store.kind === 'disk';
  function* files(request: ScanRequest): Task<TableFile[]> {
    const chosen: TableFile[] = [];
    for (const { path, file, constants } of all) {
      if (!request.mayMatch(constants) || !mayHoldRows(file, physical, constants, request.predicates)) continue;
      const source = yield* location.find(path, file.size, file.modificationTime ?? 0);
      const scan = (own: FileRequest): Stream => expectingFile(source, scanFile(location, file, source, reader, own));
      chosen.push({ source, constants, scan: file.deletionVector || !isOnDisk ? scan : undefined });
    }
    return chosen;
  }
  return fileTable({
    format: 'parquet',
    context,
    reader,
    fields: logical.fields,
    description: `delta ${quoteValue(location.root)}, version ${snapshot.version}, ${all.length} files`,
    estimatedRows: dataFiles.reduce((sum, file) => sum + rowsIn(file), 0),
    isLarge: isOnDisk && isWorthSplitting(sizeOfFiles(dataFiles), settings),
    files,
  });
}
