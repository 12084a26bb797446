// The actions in a commit or a checkpoint, as far as a reader needs them.
import { unreadableFile } from '../../errors/files.js';
import type { Settings } from '../../settings.js';
import { parseDataType } from '../../sql/parse.js';
import { type Source, isChunk } from '../../storage/source.js';
import type { Task } from '../../task.js';
import type { DataType, StructType } from '../../types/data-type.js';
import type { MapValue, Value } from '../../values/value.js';
import { consume } from '../../vector/stream.js';
import { rowsOf } from '../../vector/vector.js';
import { splitContext } from '../context.js';
import { formatNamed } from '../formats.js';
import { checkRecordSize, textChunks } from '../text/decode.js';

export type Texts = Readonly<Partial<Record<string, string | null>>>;

export interface DeletionVector {
  readonly storageType: string;
  readonly pathOrInlineDv: string;
  readonly offset?: number | null;
  readonly sizeInBytes: number;
  readonly cardinality: number;
}

export interface DataFile {
  /** A URI, mostly relative. */
  readonly path: string;
  readonly size: number;
  readonly modificationTime?: number | null;
  readonly partitionValues?: Texts | null;
  /** JSON. */
  readonly stats?: string | null;
  readonly deletionVector?: DeletionVector | null;
}

export interface Metadata {
  readonly format?: { readonly provider?: string | null } | null;
  readonly schemaString: string;
  readonly partitionColumns?: readonly string[] | null;
  readonly configuration?: Texts | null;
}

export interface Protocol {
  readonly minReaderVersion: number;
  readonly readerFeatures?: readonly string[] | null;
}

export interface Action {
  readonly add?: DataFile | null;
  readonly remove?: Pick<DataFile, 'path' | 'deletionVector'> | null;
  readonly metaData?: Metadata | null;
  readonly protocol?: Protocol | null;
  readonly sidecar?: { readonly path: string } | null;
  readonly commitInfo?: { readonly inCommitTimestamp?: number | null } | null;
}

/** A checkpoint's removals only tell VACUUM what to delete. */
const CHECKPOINT = `STRUCT<
  add: STRUCT<path: STRING, size: BIGINT, modificationTime: BIGINT, partitionValues: MAP<STRING, STRING>, stats: STRING,
    deletionVector: STRUCT<storageType: STRING, pathOrInlineDv: STRING, offset: BIGINT, sizeInBytes: BIGINT,
      cardinality: BIGINT>>,
  metaData: STRUCT<format: STRUCT<provider: STRING>, schemaString: STRING, partitionColumns: ARRAY<STRING>,
    configuration: MAP<STRING, STRING>>,
  protocol: STRUCT<minReaderVersion: BIGINT, readerFeatures: ARRAY<STRING>>,
  sidecar: STRUCT<path: STRING>>`;
const CHECKPOINT_BATCH = 4096;

const isText = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isList = (value: unknown): boolean => value == null || (Array.isArray(value) && value.every(isText));
const isMap = (value: unknown): boolean =>
  value == null || (typeof value === 'object' && Object.values(value).every((item) => item === null || isText(item)));

function isValidVector(vector: DeletionVector | null | undefined): boolean {
  if (vector == null) return true;
  const { storageType, pathOrInlineDv, offset, sizeInBytes, cardinality } = vector;
  return [storageType, pathOrInlineDv].every(isText) && [offset ?? 0, sizeInBytes, cardinality].every(isCount);
}

function isValid(action: Action): boolean {
  if (typeof action !== 'object' || action === null || Array.isArray(action)) return false;
  const { add, remove, metaData, protocol, sidecar } = action;
  return (
    [add, remove, sidecar].every((file) => file == null || isText(file.path)) &&
    [add, remove].every((file) => isValidVector(file?.deletionVector)) &&
    (add == null ||
      (isCount(add.size) && isCount(Math.abs(add.modificationTime ?? 0)) && isMap(add.partitionValues))) &&
    (metaData == null || (isList(metaData.partitionColumns) && isMap(metaData.configuration))) &&
    (protocol == null || (isCount(protocol.minReaderVersion) && isList(protocol.readerFeatures)))
  );
}

function plainValue(value: Value, type: DataType): unknown {
  if (value === null) return null;
  if (type.kind === 'map') {
    const { keys, values } = value as MapValue;
    return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
  }
  if (type.kind !== 'struct') return value;
  const plain: Record<string, unknown> = {};
  for (const [index, { name, dataType }] of type.fields.entries())
    plain[name] = plainValue((value as Value[])[index], dataType);
  return plain;
}

function* readParquet(file: Source, settings: Settings, take: (action: unknown) => void): Task<void> {
  const schema = parseDataType(CHECKPOINT) as StructType;
  const reader = yield* formatNamed('parquet').format.open([], { ...splitContext(new Map(), settings), schema });
  const progress = { rows: 0, bytes: 0, totalBytes: 0 };
  const request = { columns: [...schema.fields.keys()], predicates: [], batchSize: CHECKPOINT_BATCH, progress };
  yield* consume(reader.scan(file, request), (batch) => rowsOf(batch).forEach((row) => take(plainValue(row, schema))));
}

function* readLines(file: Source, settings: Settings, take: (action: unknown) => void): Task<void> {
  function takeLine(line: string): void {
    if (line.trim() !== '') take(parsedOrNull(line));
  }
  let rest = '';
  for (const item of textChunks(file, splitContext(new Map([['encoding', 'UTF-8']]), settings))) {
    if (isChunk(item)) {
      const lines = item.split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      checkRecordSize(rest.length, file.name, settings);
      lines.forEach(takeLine);
    } else yield item;
  }
  takeLine(rest);
}

export function parsedOrNull(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return null;
  }
}

export function* readActions(file: Source, settings: Settings, take: (action: Action) => void): Task<void> {
  let count = 0;
  yield* (file.name.endsWith('.json') ? readLines : readParquet)(file, settings, (action) => {
    count++;
    if (!isValid(action as Action))
      throw unreadableFile(file.name, `Its action number ${count} is cut short or damaged.`);
    take(action as Action);
  });
  if (count === 0 && file.name.endsWith('.json')) throw unreadableFile(file.name, 'It is empty.');
}
