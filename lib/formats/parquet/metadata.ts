// The structs of parquet.thrift that reading needs. The numbers are those of their fields there.
import type { ByteRange } from '../../storage/source.js';
import { type Struct, ThriftReader } from './thrift.js';

// Each of these lists is in the order of its enum.
export const PHYSICAL_TYPES = [
  'BOOLEAN',
  'INT32',
  'INT64',
  'INT96',
  'FLOAT',
  'DOUBLE',
  'BYTE_ARRAY',
  'FIXED_LEN_BYTE_ARRAY',
] as const;
export const REPETITIONS = ['REQUIRED', 'OPTIONAL', 'REPEATED'] as const;
export const CODECS = ['UNCOMPRESSED', 'SNAPPY', 'GZIP', 'LZO', 'BROTLI', 'LZ4', 'ZSTD', 'LZ4_RAW'] as const;
export const PAGE_TYPES = ['DATA_PAGE', 'INDEX_PAGE', 'DICTIONARY_PAGE', 'DATA_PAGE_V2'] as const;
export const ENCODINGS = [
  'PLAIN',
  'GROUP_VAR_INT',
  'PLAIN_DICTIONARY',
  'RLE',
  'BIT_PACKED',
  'DELTA_BINARY_PACKED',
  'DELTA_LENGTH_BYTE_ARRAY',
  'DELTA_BYTE_ARRAY',
  'RLE_DICTIONARY',
  'BYTE_STREAM_SPLIT',
  'ALP',
] as const;
export const CONVERTED_TYPES = `STRING MAP MAP_KEY_VALUE LIST ENUM DECIMAL DATE TIME_MILLIS TIME_MICROS TIMESTAMP_MILLIS
  TIMESTAMP_MICROS UINT_8 UINT_16 UINT_32 UINT_64 INT_8 INT_16 INT_32 INT_64 JSON BSON INTERVAL`.split(/\s+/);
export const LOGICAL_TYPES = `- STRING MAP LIST ENUM DECIMAL DATE TIME TIMESTAMP INTERVAL INTEGER NULL JSON BSON UUID
  FLOAT16 VARIANT GEOMETRY GEOGRAPHY`.split(/\s+/);

export type PhysicalType = (typeof PHYSICAL_TYPES)[number];
export type CodecName = (typeof CODECS)[number];
export type Encoding = (typeof ENCODINGS)[number];

/** A node of the schema, with its logical type and the older converted type made one. */
export interface SchemaElement {
  readonly name: string;
  readonly id?: number;
  readonly repetition: (typeof REPETITIONS)[number];
  readonly childCount: number;
  /** Absent for a group. */
  readonly physical?: PhysicalType;
  /** Of a FIXED_LEN_BYTE_ARRAY. */
  readonly length: number;
  readonly annotation?: string;
  readonly precision: number;
  readonly scale: number;
  readonly bits: number;
  readonly isSigned: boolean;
  /** For a TIMESTAMP: the microseconds in its unit. */
  readonly unit?: number;
  readonly isUtc: boolean;
}

/** The bounds are in the plain encoding, without a length. */
export interface Statistics {
  readonly min?: Uint8Array;
  readonly max?: Uint8Array;
  /** They are from the first fields for bounds, which compare everything as signed. */
  readonly isLegacy?: boolean;
  readonly nulls?: number;
  readonly distinct?: number;
}

/** One leaf of one row group. */
export interface ColumnChunk {
  readonly codec: CodecName;
  /** The number of levels, so NULLs count too. */
  readonly values: number;
  readonly start: number;
  readonly end: number;
  readonly unpackedSize: number;
  readonly statistics: Statistics;
  /** Whether it is certain that every value is in the dictionary. */
  readonly isAllDictionary: boolean;
  /** The stored size of its dictionary's page, or 0 if that is not known. */
  readonly dictionarySize: number;
  readonly dataPages?: number;
  readonly offsetIndex?: ByteRange;
  readonly columnIndex?: ByteRange;
}

export interface RowGroup {
  readonly rows: number;
  /** One that is encrypted, or in another file, is absent. */
  readonly chunks: readonly (ColumnChunk | undefined)[];
}

export interface FileMetadata {
  readonly elements: readonly SchemaElement[];
  readonly groups: readonly RowGroup[];
  readonly notes: ReadonlyMap<string, string | undefined>;
}

export interface PageHeader {
  readonly type?: (typeof PAGE_TYPES)[number];
  readonly size: number;
  readonly storedSize: number;
  readonly checksum?: number;
  /** The number of levels, or of a dictionary's entries. */
  readonly values: number;
  readonly encoding?: Encoding;
  /** Whether levels are in the encoding that the hybrid replaced. */
  readonly packsLevels: { readonly repetitions: boolean; readonly definitions: boolean };
  /** In the second version, levels come first and are not compressed. */
  readonly repetitionBytes: number;
  readonly definitionBytes: number;
  readonly isCompressed: boolean;
}

export interface PageLocation {
  readonly start: number;
  readonly end: number;
  readonly firstRow: number;
}

const MICROS_PER_UNIT = [undefined, 1000, 1, 0.001];

export const isDictionaryEncoding = (encoding?: Encoding): boolean =>
  encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY';

function elementOf(element: Struct): SchemaElement {
  const name = element.text(4);
  if (name === undefined) throw new RangeError('a column has no name');
  const physical = PHYSICAL_TYPES[element.number(1) ?? -1];
  const union = element.struct(10);
  const logical = union && LOGICAL_TYPES[union.chosen];
  const detail = logical ? union.struct(union.chosen) : undefined;
  const converted = logical ? undefined : CONVERTED_TYPES[element.number(6) ?? -1];
  const [, family = converted, variety] = /^(TIME|TIMESTAMP|U?INT)_(.*)/.exec(converted ?? '') ?? [];
  const annotation = logical ?? (family?.endsWith('INT') ? 'INTEGER' : family);
  const bits = annotation === 'INTEGER' ? (detail?.number(1) ?? Number(variety)) : physical === 'INT32' ? 32 : 64;
  const unit = detail ? MICROS_PER_UNIT[detail.struct(2)?.chosen ?? 0] : variety === 'MILLIS' ? 1000 : 1;
  const decimal = annotation === 'DECIMAL' ? detail : undefined;
  return {
    name,
    id: element.number(9),
    repetition: REPETITIONS[element.number(3) ?? 0] ?? 'REQUIRED',
    childCount: element.number(5) ?? 0,
    physical,
    length: element.number(2) ?? 0,
    annotation,
    precision: decimal?.number(2) ?? element.number(8) ?? 0,
    scale: decimal?.number(1) ?? element.number(7) ?? 0,
    bits,
    isSigned: annotation !== 'INTEGER' || (detail?.flag(2) ?? family !== 'UINT'),
    unit: annotation === 'TIMESTAMP' ? unit : undefined,
    isUtc: detail?.flag(1) ?? true,
  };
}

function statisticsOf(statistics: Struct | undefined): Statistics {
  const isLegacy = !statistics?.bytes(5) && !statistics?.bytes(6);
  return {
    min: statistics?.bytes(isLegacy ? 2 : 6),
    max: statistics?.bytes(isLegacy ? 1 : 5),
    isLegacy,
    nulls: statistics?.number(3),
    distinct: statistics?.number(4),
  };
}

function rangeOf(start = 0, length = 0): ByteRange | undefined {
  return start > 0 && length > 0 ? [start, start + length] : undefined;
}

function chunkOf(chunk: Struct): ColumnChunk | undefined {
  const column = chunk.struct(3);
  if (!column || chunk.bytes(1)?.length || chunk.struct(8)) return undefined;
  const codec = CODECS.at(column.size(4));
  if (!codec) throw new RangeError('a column has no known codec');
  const [data, dictionary = 0] = [column.size(9), column.number(11)];
  const start = dictionary > 0 && (dictionary < data || data === 0) ? dictionary : data;
  const dataPages = column.structs(13).filter((count) => PAGE_TYPES[count.size(1)]?.startsWith('DATA'));
  // Without counts of pages, PLAIN in the list may be the dictionary's own encoding or that of later pages.
  const encodings =
    dataPages.length > 0
      ? dataPages.map((count) => ENCODINGS[count.size(2)])
      : column
          .list(2)
          .map((code) => ENCODINGS[code as number])
          .filter((encoding) => encoding !== 'RLE' && encoding !== 'BIT_PACKED');
  const isListWhole = dataPages.length > 0 || !encodings.includes('RLE_DICTIONARY');
  return {
    codec,
    values: column.size(5),
    start,
    end: start + column.size(7),
    unpackedSize: column.number(6) ?? 0,
    statistics: statisticsOf(column.struct(12)),
    isAllDictionary: isListWhole && encodings.length > 0 && encodings.every(isDictionaryEncoding),
    dictionarySize: Math.max(0, data - start),
    dataPages: dataPages.length > 0 ? dataPages.reduce((sum, count) => sum + count.size(3), 0) : undefined,
    offsetIndex: rangeOf(chunk.number(4), chunk.number(5)),
    columnIndex: rangeOf(chunk.number(6), chunk.number(7)),
  };
}

export function readFileMetadata(bytes: Uint8Array): FileMetadata {
  const file = new ThriftReader(bytes).struct();
  const groups = file.structs(4).map((group) => ({ rows: group.size(3), chunks: group.structs(1).map(chunkOf) }));
  if (groups.length === 0 && file.size(3) > 0) throw new RangeError('it has rows and no row groups');
  return {
    elements: file.structs(2).map(elementOf),
    groups,
    notes: new Map(file.structs(5).map((note) => [note.text(1) ?? '', note.text(2)])),
  };
}

export function readPageHeader(reader: ThriftReader): PageHeader {
  const page = reader.struct();
  const type = PAGE_TYPES.at(page.size(1));
  const first = type === 'DATA_PAGE' ? page.struct(5) : undefined;
  const second = type === 'DATA_PAGE_V2' ? page.struct(8) : undefined;
  const detail = type === 'DICTIONARY_PAGE' ? page.struct(7) : (first ?? second);
  if (!detail && type !== 'INDEX_PAGE') throw new RangeError('a page is of no known kind');
  const isPacked = (id: number): boolean => ENCODINGS[first?.number(id) ?? 0] === 'BIT_PACKED';
  return {
    type,
    size: page.size(2),
    storedSize: page.size(3),
    checksum: page.number(4),
    values: detail?.size(1) ?? 0,
    encoding: detail && ENCODINGS[detail.size(second ? 4 : 2)],
    packsLevels: { repetitions: isPacked(4), definitions: isPacked(3) },
    repetitionBytes: second?.size(6) ?? 0,
    definitionBytes: second?.size(5) ?? 0,
    isCompressed: second?.flag(7) ?? true,
  };
}

/** Where each data page lies. Nothing if that is not in order. */
export function readOffsetIndex(bytes: Uint8Array): PageLocation[] | undefined {
  const pages = new ThriftReader(bytes)
    .struct()
    .structs(1)
    .map((page) => ({ start: page.size(1), end: page.size(1) + page.size(2), firstRow: page.size(3) }));
  const isOrdered = pages.every(({ start, firstRow }, index) =>
    index === 0 ? firstRow === 0 : start > pages[index - 1].start && firstRow > pages[index - 1].firstRow,
  );
  return pages.length > 0 && isOrdered ? pages : undefined;
}

/** The statistics of each data page. */
export function readColumnIndex(bytes: Uint8Array): (Statistics & { readonly onlyNulls: boolean })[] {
  const index = new ThriftReader(bytes).struct();
  const [mins, maxes, nulls] = [index.list(2), index.list(3), index.list(5)];
  const asBytes = (bound: unknown): Uint8Array | undefined => (bound instanceof Uint8Array ? bound : undefined);
  return index.list(1).map((onlyNulls, page) => ({
    onlyNulls: onlyNulls === true,
    min: asBytes(mins[page]),
    max: asBytes(maxes[page]),
    nulls: typeof nulls[page] === 'number' ? nulls[page] : undefined,
  }));
}
