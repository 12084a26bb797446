// Writes one leaf of one row group: its dictionary, if the values repeat, and its pages.
import type { ColumnChunk, CompressionCodec, Encoding } from 'hyparquet/src/types.js';
import { ByteDictionary } from '../../byte-dictionary.js';
import { joinBytes } from '../../../bytes.js';
import type { Compress } from '../../codecs.js';
import { widthOf } from '../read/runs.js';
import { boundsOf } from './bounds.js';
import type { PendingLeaf } from './leaf.js';
import type { ByteWriter, WriterLibrary } from './library.js';
import type { PlainValues } from './plain.js';

type PageHeader = Parameters<WriterLibrary['writePageHeader']>[1];

/** A page ends with the row that takes it to either. */
const [PAGE_LEVELS, PAGE_BYTES] = [2 ** 14, 2 ** 20];
const MOST_DICTIONARY_BYTES = 2 ** 20;

interface Dictionary {
  /** For each entry, the index of its first value. */
  readonly firsts: readonly number[];
  readonly codes: Int32Array;
}

/** Gives none if over half of the values are distinct, or if the entries would take too much. */
function dictionaryOf({ type, view, offsets, count }: PlainValues): Dictionary | undefined {
  if (type === 'BOOLEAN' || count === 0) return undefined;
  const known = new ByteDictionary();
  const [firsts, codes] = [[] as number[], new Int32Array(count)];
  for (let index = 0; index < count; index++) {
    if ((codes[index] = known.codeOf(view, offsets[index], offsets[index + 1])) < firsts.length) continue;
    if (2 * firsts.push(index) > count || known.byteLength > MOST_DICTIONARY_BYTES) return undefined;
  }
  return { firsts, codes };
}

/** The ranges of a page's levels and of its values. */
interface PageSpan {
  readonly start: number;
  readonly end: number;
  readonly firstValue: number;
  readonly endValue: number;
  readonly rows: number;
}

function spanFrom(leaf: PendingLeaf, start: number, firstValue: number, mostBytes: number): PageSpan {
  const { count, definition, definitions, repetition, repetitions } = leaf;
  const { offsets } = leaf.values;
  const lastByte = offsets[firstValue] + mostBytes;
  let end = start;
  let endValue = firstValue;
  let rows = 0;
  for (; end < count; end++) {
    if (repetition === 0 || repetitions[end] === 0) {
      if (end - start >= PAGE_LEVELS || offsets[endValue] >= lastByte) break;
      rows++;
    }
    if (definitions[end] === definition) endValue++;
  }
  return { start, end, firstValue, endValue, rows };
}

export class ChunkWriter {
  /** The part of a page that is made of runs. */
  private readonly runs: ByteWriter;
  /** What compression has taken off the current chunk. */
  private saved = 0;

  constructor(
    private readonly library: WriterLibrary,
    private readonly output: ByteWriter,
    private readonly codec: CompressionCodec,
    private readonly compress: Compress,
  ) {
    this.runs = new library.ByteWriter();
  }

  write(leaf: PendingLeaf): ColumnChunk {
    const { output } = this;
    const { values } = leaf;
    const start = output.offset;
    this.saved = 0;
    const dictionary = dictionaryOf(values);
    if (dictionary) this.writeDictionary(values, dictionary);
    const firstPage = output.offset;
    const encoding = dictionary ? 'RLE_DICTIONARY' : values.type === 'BOOLEAN' ? 'RLE' : 'PLAIN';
    for (let [level, value] = [0, 0]; level < leaf.count;) {
      const span = spanFrom(leaf, level, value, dictionary ? Infinity : PAGE_BYTES);
      this.writeData(leaf, span, encoding, this.encoded(values, span, dictionary));
      [level, value] = [span.end, span.endValue];
    }
    const bounds = boundsOf(values, leaf.element, dictionary?.firsts);
    return {
      file_offset: BigInt(start),
      meta_data: {
        type: values.type,
        encodings: [...new Set<Encoding>([dictionary ? 'PLAIN' : encoding, 'RLE', encoding])],
        path_in_schema: leaf.path.map(({ name }) => name),
        codec: this.codec,
        num_values: BigInt(leaf.count),
        total_compressed_size: BigInt(output.offset - start),
        total_uncompressed_size: BigInt(output.offset - start + this.saved),
        data_page_offset: BigInt(firstPage),
        dictionary_page_offset: dictionary && BigInt(start),
        statistics: { ...bounds, null_count: BigInt(leaf.count - values.count) },
      },
    };
  }

  private writeDictionary(values: PlainValues, { firsts }: Dictionary): void {
    const entries = joinBytes(firsts.map((index) => values.slice(index, index + 1)));
    const header = { num_values: firsts.length, encoding: 'PLAIN' } as const;
    this.writePage({ type: 'DICTIONARY_PAGE', dictionary_page_header: header }, [], entries);
  }

  /** The result is valid until the next runs are made. */
  private runsOf(numbers: Int32Array | Uint8Array, width: number): Uint8Array {
    this.runs.index = 0;
    this.library.writeRleBitPackedHybrid(this.runs, numbers, width);
    return this.runs.getBytes();
  }

  private encoded(values: PlainValues, { firstValue, endValue }: PageSpan, dictionary?: Dictionary): Uint8Array {
    if (dictionary) {
      const width = Math.max(1, widthOf(dictionary.firsts.length - 1));
      return joinBytes([Uint8Array.of(width), this.runsOf(dictionary.codes.subarray(firstValue, endValue), width)]);
    }
    const plain = values.slice(firstValue, endValue);
    if (values.type !== 'BOOLEAN') return plain;
    const runs = this.runsOf(plain, 1);
    return joinBytes([new Uint8Array(Int32Array.of(runs.length).buffer), runs]);
  }

  private writeData(
    leaf: PendingLeaf,
    span: PageSpan,
    encoding: 'RLE_DICTIONARY' | 'RLE' | 'PLAIN',
    body: Uint8Array,
  ): void {
    const { start, end } = span;
    const levelsOf = (levels: Int32Array, greatest: number): Uint8Array =>
      this.runsOf(levels.subarray(start, greatest > 0 ? end : start), widthOf(greatest)).slice();
    const levels = [levelsOf(leaf.repetitions, leaf.repetition), levelsOf(leaf.definitions, leaf.definition)];
    const header = {
      num_values: end - start,
      num_nulls: end - start - (span.endValue - span.firstValue),
      num_rows: span.rows,
      encoding,
      repetition_levels_byte_length: levels[0].length,
      definition_levels_byte_length: levels[1].length,
      is_compressed: true,
    };
    this.writePage({ type: 'DATA_PAGE_V2', data_page_header_v2: header }, levels, body);
  }

  private writePage(
    header: Omit<PageHeader, `${string}_page_size`>,
    levels: readonly Uint8Array[],
    body: Uint8Array,
  ): void {
    const packed = this.compress(body);
    const levelsSize = levels.reduce((sum, { length }) => sum + length, 0);
    this.library.writePageHeader(this.output, {
      ...header,
      uncompressed_page_size: levelsSize + body.length,
      compressed_page_size: levelsSize + packed.length,
    });
    for (const part of [...levels, packed]) this.output.appendBytes(part);
    this.saved += body.length - packed.length;
  }
}
