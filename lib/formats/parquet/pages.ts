// The pages of one column in one row group.
import type { Encoding } from 'hyparquet';
import { claimMemory } from '../../heap.js';
import type { Value } from '../../values/value.js';
import { type Vector, boxed, valuesOf } from '../../vector/vector.js';
import type { ExpansionCheck } from '../expansion.js';
import type { Decompress } from './library.js';
import { decodeRuns } from './runs.js';
import { type LeafReading, decodeValues } from './values.js';

const MOST_PAGE_BYTES = 2 ** 30;
const BYTES_PER_VALUE = 16;

export interface Page {
  /** One slot for each level, NULL where the level is below the leaf's. */
  readonly values: Vector;
  /** Absent where the schema allows only level 0. */
  readonly definitions?: Uint8Array;
  readonly repetitions?: Uint8Array;
}

const widthOf = (level: number): number => 32 - Math.clz32(level);

const outsideDictionary = (): RangeError => new RangeError('an index is outside its dictionary');

function lookUpDoubles(entries: Float64Array, codes: Int32Array): Float64Array {
  const values = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0 || code >= entries.length) throw outsideDictionary();
    values[row] = entries[code];
  }
  return values;
}

function lookUpIntegers(entries: Int32Array, codes: Int32Array): Int32Array {
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0 || code >= entries.length) throw outsideDictionary();
    codes[row] = entries[code];
  }
  return codes;
}

function checkCodes(codes: Int32Array, count: number): void {
  for (let row = 0; row < codes.length; row++) if (codes[row] < 0 || codes[row] >= count) throw outsideDictionary();
}

function lookUp(dictionary: Vector, codes: Int32Array, text: boolean): Vector {
  if (dictionary.layout === 'float64')
    return { layout: 'float64', values: lookUpDoubles(dictionary.values, codes), nulls: null };
  if (dictionary.layout === 'int32')
    return { layout: 'int32', values: lookUpIntegers(dictionary.values, codes), nulls: null };
  const entries = valuesOf(dictionary);
  checkCodes(codes, entries.length);
  if (text) return { layout: 'dictionary', values: codes, dictionary: entries as string[], nulls: null };
  return boxed(Array.from(codes, (code) => entries[code]));
}

function countOf(levels: Uint8Array, level: number): number {
  let count = 0;
  for (let row = 0; row < levels.length; row++) if (levels[row] === level) count++;
  return count;
}

/** Spreads the values out to the slots that are defined. */
function spread(dense: Vector, definitions: Uint8Array, defined: number): Vector {
  const { length } = definitions;
  let taken = 0;
  if (dense.layout === 'boxed')
    return boxed(Array.from(definitions, (level): Value => (level === defined ? dense.values[taken++] : null)));
  const values = new (dense.values.constructor as Float64ArrayConstructor)(length);
  const nulls = new Uint8Array(length);
  for (let row = 0; row < length; row++) {
    if (definitions[row] === defined) values[row] = dense.values[taken++];
    else nulls[row] = 1;
  }
  return { ...dense, values, nulls } as Vector;
}

export function* pagesOf(
  chunk: Uint8Array,
  total: number,
  decompress: Decompress,
  reading: LeafReading,
  check: ExpansionCheck,
): Generator<Page, void> {
  const { leaf, library, type } = reading;
  const input = { view: new DataView(chunk.buffer, chunk.byteOffset, chunk.length), offset: 0 };
  let dictionary: Vector | undefined;

  const pageOf = (
    count: number,
    encoding: Encoding,
    levelBytes: (index: number) => Uint8Array,
    body: () => Uint8Array,
  ): Page => {
    const [repetitions, definitions] = [leaf.repetition, leaf.definition].map((level, index) =>
      level === 0 ? undefined : decodeRuns(levelBytes(index), widthOf(level), new Uint8Array(count)),
    );
    const present = definitions ? countOf(definitions, leaf.definition) : count;
    const bytes = present > 0 ? body() : new Uint8Array();
    const indexed = present > 0 && encoding.endsWith('DICTIONARY');
    if (indexed && !dictionary) throw new RangeError('a page has no dictionary');
    const dense =
      indexed && dictionary
        ? lookUp(dictionary, decodeRuns(bytes.subarray(1), bytes[0], new Int32Array(present)), type.kind === 'string')
        : decodeValues(bytes, present, encoding, reading);
    return {
      values: definitions && present < count ? spread(dense, definitions, leaf.definition) : dense,
      definitions,
      repetitions,
    };
  };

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
    if (entries)
      dictionary = decodeValues(size > 0 ? decompress(stored, size) : stored, entries.num_values, 'PLAIN', reading);
    else if (first) {
      let rest = decompress(stored, size);
      const levelBytes = (): Uint8Array => {
        const end = 4 + new DataView(rest.buffer, rest.byteOffset, 4).getUint32(0, true);
        const levels = rest.subarray(4, end);
        rest = rest.subarray(end);
        return levels;
      };
      yield pageOf(count, first.encoding, levelBytes, () => rest);
    } else if (second) {
      const split = second.repetition_levels_byte_length;
      const start = split + second.definition_levels_byte_length;
      const body = (): Uint8Array =>
        second.is_compressed === false ? stored.subarray(start) : decompress(stored.subarray(start), size - start);
      yield pageOf(
        count,
        second.encoding,
        (index) => (index === 0 ? stored.subarray(0, split) : stored.subarray(split, start)),
        body,
      );
    }
  }
}
