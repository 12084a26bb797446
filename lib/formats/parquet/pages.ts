// The pages of one column in one row group.
import type { DataPageHeader, DataPageHeaderV2, Encoding } from 'hyparquet/src/types.js';
import { claimMemory } from '../../heap.js';
import type { Value } from '../../values/value.js';
import { allRows } from '../../vector/take.js';
import { type Vector, boxed, valuesOf } from '../../vector/vector.js';
import { NO_BYTES, viewOf } from '../../bytes.js';
import type { Decompress } from '../codecs.js';
import type { ExpansionCheck } from '../../storage/expansion.js';
import { decodeRuns, startsWithRun, widthOf } from './runs.js';
import type { Leaf } from './schema.js';
import { type LeafReading, decodeValues } from './values.js';

const MOST_PAGE_BYTES = 2 ** 30;
const BYTES_PER_VALUE = 16;

export interface Page {
  /** One slot for each level, NULL where the level is below the leaf's. */
  readonly values: Vector;
  /** Absent where all are the leaf's. */
  readonly definitions?: Int32Array;
  /** Absent where the leaf is in no list. */
  readonly repetitions?: Int32Array;
}

/** Gives the values that a page's indexes stand for. */
type LookUp = (bytes: Uint8Array, count: number) => Vector;

function lookUpDoubles(entries: Float64Array, codes: Int32Array): Float64Array {
  const values = new Float64Array(codes.length);
  for (let row = 0; row < values.length; row++) values[row] = entries[codes[row]];
  return values;
}

function lookUpIn(dictionary: Vector, isText: boolean): LookUp {
  const entries = dictionary.layout === 'int32' ? dictionary.values : allRows(dictionary.values.length);
  return (bytes, count) => {
    const values = decodeRuns(bytes.subarray(1), bytes[0], count, entries);
    if (dictionary.layout === 'int32') return { layout: 'int32', values, nulls: null };
    if (dictionary.layout === 'float64')
      return { layout: 'float64', values: lookUpDoubles(dictionary.values, values), nulls: null };
    const items = valuesOf(dictionary);
    if (isText) return { layout: 'dictionary', values, dictionary: items as string[], nulls: null };
    return boxed(Array.from(values, (code) => items[code]));
  };
}

function levelsOf(bytes: Uint8Array, greatest: number, count: number): Int32Array {
  return decodeRuns(bytes, widthOf(greatest), count, allRows(greatest + 1));
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let row = 0; row < levels.length; row++) count += Number(levels[row] === level);
  return count;
}

/** Spreads the values out to the slots that are defined. */
function spread(dense: Vector, definitions: Int32Array, defined: number): Vector {
  const { length } = definitions;
  let taken = 0;
  if (dense.layout === 'boxed') {
    const items = new Array<Value>(length);
    for (let row = 0; row < length; row++) items[row] = definitions[row] === defined ? dense.values[taken++] : null;
    return boxed(items);
  }
  const values = new (dense.values.constructor as Float64ArrayConstructor)(length);
  const nulls = new Uint8Array(length);
  for (let row = 0; row < length; row++) {
    if (definitions[row] === defined) values[row] = dense.values[taken++];
    else nulls[row] = 1;
  }
  return { ...dense, values, nulls } as Vector;
}

/** A data page, whichever version it is of. */
interface StoredPage {
  readonly count: number;
  readonly encoding: Encoding;
  readonly repetitions: Uint8Array;
  readonly definitions: Uint8Array;
  /** Asked for only if the page has a value. */
  body(): Uint8Array;
}

function decodePage(page: StoredPage, reading: LeafReading, lookUp: LookUp | undefined): Page {
  const { count, encoding } = page;
  const { repetition, definition } = reading.leaf;
  const repetitions = repetition === 0 ? undefined : levelsOf(page.repetitions, repetition, count);
  const isFull = definition === 0 || startsWithRun(page.definitions, definition, count);
  const definitions = isFull ? undefined : levelsOf(page.definitions, definition, count);
  const present = definitions ? countOf(definitions, definition) : count;
  let dense: Vector;
  if (present === 0) dense = decodeValues(NO_BYTES, 0, 'PLAIN', reading);
  else if (!encoding.endsWith('DICTIONARY')) dense = decodeValues(page.body(), present, encoding, reading);
  else if (lookUp) dense = lookUp(page.body(), present);
  else throw new RangeError('a page has no dictionary');
  const values = definitions && present < count ? spread(dense, definitions, definition) : dense;
  return { values, definitions, repetitions };
}

/** The levels are compressed with the values, and each kind follows its length. */
function firstVersion({ num_values: count, encoding }: DataPageHeader, bytes: Uint8Array, leaf: Leaf): StoredPage {
  let at = 0;
  const [repetitions, definitions] = [leaf.repetition, leaf.definition].map((greatest) =>
    greatest === 0 ? NO_BYTES : bytes.subarray(at + 4, (at += 4 + viewOf(bytes).getUint32(at, true))),
  );
  return { count, encoding, repetitions, definitions, body: () => bytes.subarray(at) };
}

function secondVersion(header: DataPageHeaderV2, stored: Uint8Array, size: number, decompress: Decompress): StoredPage {
  const split = header.repetition_levels_byte_length;
  const start = split + header.definition_levels_byte_length;
  const values = stored.subarray(start);
  return {
    count: header.num_values,
    encoding: header.encoding,
    repetitions: stored.subarray(0, split),
    definitions: stored.subarray(split, start),
    body: () => (header.is_compressed === false ? values : decompress(values, size - start)),
  };
}

export function* pagesOf(
  chunk: Uint8Array,
  total: number,
  decompress: Decompress,
  reading: LeafReading,
  check: ExpansionCheck,
): Generator<Page, void> {
  const { leaf, library, type } = reading;
  const input = { view: viewOf(chunk), offset: 0 };
  let lookUp: LookUp | undefined;
  for (let seen = 0; seen < total;) {
    const header = library.parquetHeader(input);
    const {
      dictionary_page_header: entries,
      data_page_header: first,
      data_page_header_v2: second,
      uncompressed_page_size: size,
    } = header;
    const stored = chunk.subarray(input.offset, (input.offset += header.compressed_page_size));
    const count = (first ?? second)?.num_values ?? 0;
    if (
      !(header.compressed_page_size >= 0) ||
      count < 0 ||
      input.offset > chunk.length ||
      size > MOST_PAGE_BYTES ||
      count > total - seen
    )
      throw new RangeError("a page's size is wrong");
    // A run of a few bytes can stand for any number of values.
    const slots = entries?.num_values ?? count;
    check(stored.length, slots);
    claimMemory(slots * BYTES_PER_VALUE, 'a page of a Parquet file');
    seen += count;
    if (entries) {
      const dictionary = decodeValues(size > 0 ? decompress(stored, size) : stored, slots, 'PLAIN', reading);
      lookUp = lookUpIn(dictionary, type.kind === 'string');
    } else if (first) yield decodePage(firstVersion(first, decompress(stored, size), leaf), reading, lookUp);
    else if (second) yield decodePage(secondVersion(second, stored, size, decompress), reading, lookUp);
  }
}
