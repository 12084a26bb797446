// What the end of a Parquet file says: its schema, its row groups and their statistics.
import type { FileMetaData, RowGroup } from 'hyparquet';
import { notParquet } from '../../errors/columnar.js';
import { parseDataType } from '../../sql/parse.js';
import { type Task, whenReady } from '../../task.js';
import type { DataType, StructType } from '../../types/data-type.js';
import { type TypeJson, typeOfJson } from '../../types/json.js';
import { exact } from '../../values/exact.js';
import { comparatorFor } from '../../values/ordering.js';
import type { Value } from '../../values/value.js';
import type { ColumnPredicate } from '../../vector/table.js';
import { hasBytesAt, utf8Text, viewOf } from '../../bytes.js';
import type { Ranges } from '../../storage/source.js';
import { type Hyparquet, hyparquet } from './library.js';
import { type Group, type Leaf, columnsOf, leafType, typeOf } from './schema.js';

export const SPARK_SCHEMA_KEY = 'org.apache.spark.sql.parquet.row.metadata';
const TRAILER = 8;

export interface Footer {
  readonly metadata: FileMetaData;
  readonly root: Group;
  readonly notes: ReadonlyMap<string, string | undefined>;
  readonly library: Hyparquet;
}

/** Statistics stay in the units that the engine holds, and text keeps a byte order mark at its start. */
const PARSERS = {
  stringFromBytes: utf8Text,
  dateFromDays: (days: number) => days,
  timestampFromMilliseconds: (millis: bigint) => millis * 1000n,
  timestampFromMicroseconds: (micros: bigint) => micros,
  timestampFromNanoseconds: () => undefined,
};

/** Parsing a footer takes far longer than comparing it, and each scan of a file needs it again. */
let recent: readonly { readonly bytes: Uint8Array; readonly footer: Footer }[] = [];
const [MOST_KEPT, MOST_KEPT_BYTES] = [16, 2 ** 19];

export function* readFooter(file: Ranges): Task<Footer> {
  const library = yield* whenReady(hyparquet);
  const trailer = yield* file.read(Math.max(0, file.size - TRAILER), file.size);
  if (String.fromCharCode(...trailer.subarray(4)) !== 'PAR1') throw notParquet('it does not end in PAR1');
  const length = viewOf(trailer).getUint32(0, true) + TRAILER;
  const bytes = yield* file.read(Math.max(0, file.size - length), file.size);
  const known = recent.find((own) => own.bytes.length === bytes.length && hasBytesAt(bytes, 0, own.bytes));
  if (known) return known.footer;
  const copy = bytes.slice();
  const footer = parseFooter(copy.buffer, library);
  let room = MOST_KEPT_BYTES;
  recent = [{ bytes: copy, footer }, ...recent].slice(0, MOST_KEPT).filter((own) => (room -= own.bytes.length) >= 0);
  return footer;
}

function parseFooter(buffer: ArrayBuffer, library: Hyparquet): Footer {
  try {
    const metadata = library.parquetMetadata(buffer, { parsers: PARSERS as never, geoparquet: false });
    if (metadata.schema.some(({ name }) => name === undefined)) throw new RangeError('a column has no name');
    if (!metadata.row_groups.every(({ num_rows: rows }) => rows >= 0n)) throw new RangeError('a row group has no size');
    const notes = new Map(metadata.key_value_metadata?.map(({ key, value }) => [key, value]));
    return { metadata, root: columnsOf(library.parquetSchema(metadata)), notes, library };
  } catch (error) {
    throw notParquet((error as Error).message);
  }
}

/** Spark's own note of the schema knows the types that Parquet lacks, such as intervals. */
export function schemaOf({ root, notes }: Footer): StructType {
  try {
    const noted = typeOfJson(JSON.parse(notes.get(SPARK_SCHEMA_KEY) ?? '') as TypeJson, parseDataType);
    if (noted.kind === 'struct') return noted;
  } catch {
    // Other writers leave no such note.
  }
  return typeOf(root) as StructType;
}

/** Whether a row group's least and greatest values leave room for a row that meets the predicate. */
export function mayHold(group: RowGroup, leaf: Leaf, type: DataType, { operator, value }: ColumnPredicate): boolean {
  const { min_value: least, max_value: greatest } = group.columns[leaf.index]?.meta_data?.statistics ?? {};
  // The statistics of doubles leave out NaN, those of decimals arrive rounded, and cut strings need not be valid text.
  const reliable = ['tinyint', 'smallint', 'int', 'bigint', 'date', 'timestamp', 'timestamp_ntz', 'string'].includes(
    type.kind,
  );
  if (!reliable || leaf.element.type === 'INT96' || type.simpleString() !== leafType(leaf).simpleString()) return true;
  const compare = comparatorFor(type);
  const [low, high] = [least, greatest].map((bound) => {
    const usable =
      typeof bound === 'number' ||
      typeof bound === 'bigint' ||
      (typeof bound === 'string' && !bound.includes('\uFFFD'));
    return usable ? compare(typeof bound === 'bigint' ? exact(bound) : (bound as Value), value) : NaN;
  });
  const excluded = { '=': low > 0 || high < 0, '<': low >= 0, '<=': low > 0, '>': high <= 0, '>=': high < 0 };
  return !excluded[operator];
}
