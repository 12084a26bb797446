// Makes one leaf of one row group, a page at a time: coded by a dictionary while that pays, and plain from then on.
import { NO_BYTES, joinBytes } from '../../../bytes.js';
import { crc32 } from '../../../storage/crc32.js';
import { compact } from '../../../vector/compact.js';
import type { Compress } from '../../codecs.js';
import { CODECS, type CodecName, ENCODINGS, type Encoding, PAGE_TYPES, PHYSICAL_TYPES } from '../metadata.js';
import { widthOf } from '../read/runs.js';
import { RecycledBuffer } from '../recycled-buffer.js';
import { type Extremes, extremesOf, extremesOfEntries, storedBounds, widest } from './bounds.js';
import { DictionaryWriter } from './dictionary.js';
import { byteArraysOf, joinedIn, plainPage } from './plain.js';
import { encodeRuns, repeatedRun } from './runs.js';
import type { WrittenLeaf } from './schema.js';
import type { Stripe } from './shred.js';
import { type Fields, thriftOf } from './thrift.js';

/** Fewer rows are copied out of what they point into, as a page may wait for thousands of such batches. */
const FEW_ROWS = 1024;
const [PLAIN, RLE] = [ENCODINGS.indexOf('PLAIN'), ENCODINGS.indexOf('RLE')];
const UNORDERED = 0;

export interface Codec {
  readonly name: CodecName;
  readonly compress: Compress;
}

interface Page {
  readonly size: number;
  readonly firstRow: number;
  readonly encoding: Encoding;
  readonly nulls: number;
  /** Absent if all its values are NULL. */
  readonly extremes?: Extremes;
}

export interface WrittenChunk {
  readonly bytes: readonly Uint8Array[];
  readonly size: number;
  readonly unpackedSize: number;
  /** All but its offsets, which depend on where the chunk comes to lie. */
  readonly metadata: Fields;
  /** 0 if there is none. */
  readonly dictionarySize: number;
  readonly pages: readonly { readonly size: number; readonly firstRow: number }[];
  readonly columnIndex?: Uint8Array;
}

/** Runs of levels, after their length. */
function levelBytes(stripes: readonly Stripe[], kind: 'definitions' | 'repetitions', greatest: number): Uint8Array {
  if (greatest === 0) return NO_BYTES;
  const [count, width] = [stripes.reduce((sum, { levels }) => sum + levels, 0), widthOf(greatest)];
  let runs = repeatedRun(greatest, count, width);
  if (stripes.some((stripe) => stripe[kind])) {
    const levels = new Int32Array(count).fill(greatest);
    stripes.reduce((at, stripe) => (levels.set(stripe[kind] ?? [], at), at + stripe.levels), 0);
    runs = encodeRuns(levels, width);
  }
  return joinBytes([new Uint8Array(Int32Array.of(runs.length).buffer), runs]);
}

export class ChunkWriter {
  /** Of the pages so far, before compression. */
  unpackedSize = 0;
  private readonly dictionary: DictionaryWriter;
  /** For one page at a time, until it is compressed. */
  private readonly room = new RecycledBuffer();
  private isCoding: boolean;
  private stripes: Stripe[] = [];
  private levels = 0;
  private readonly pages: Page[] = [];
  private readonly bytes: Uint8Array[] = [];

  constructor(
    private readonly leaf: WrittenLeaf,
    private readonly codec: Codec,
  ) {
    this.dictionary = new DictionaryWriter(leaf);
    this.isCoding = leaf.physical !== 'BOOLEAN';
  }

  add(stripe: Stripe): void {
    const { values, levels } = stripe;
    const isBoxedBytes = this.leaf.physical === 'BYTE_ARRAY' && values.layout === 'boxed';
    const own = isBoxedBytes ? byteArraysOf(values, this.leaf) : levels < FEW_ROWS ? compact(values) : values;
    this.stripes.push({ ...stripe, values: own });
  }

  /** Makes a page of what has been added since the last. */
  endPage(firstRow: number, isLast: boolean): void {
    const { leaf, stripes, dictionary, room } = this;
    const parts = stripes.map(({ values }) => values).filter(({ values }) => values.length > 0);
    const levels = stripes.reduce((sum, stripe) => sum + stripe.levels, 0);
    const head = joinBytes([
      levelBytes(stripes, 'repetitions', leaf.repetition),
      levelBytes(stripes, 'definitions', leaf.definition),
    ]);
    const codes = this.isCoding ? dictionary.encode(parts, isLast && firstRow === 0) : undefined;
    const isCoded = codes !== undefined && dictionary.size > 0;
    // Some readers take no coded page after a plain one.
    this.isCoding = isCoded;
    const width = Math.max(1, widthOf(dictionary.size - 1));
    const body = isCoded
      ? joinedIn(room, [head, Uint8Array.of(width), encodeRuns(codes, width)])
      : plainPage(head, parts, leaf, room);
    const encoding = isCoded ? 'RLE_DICTIONARY' : 'PLAIN';
    const stored = this.stored('DATA_PAGE', { 5: { 1: levels, 2: ENCODINGS.indexOf(encoding), 3: RLE, 4: RLE } }, body);
    let extremes: Extremes | undefined;
    if (parts.length > 0 && isCoded && leaf.physical === 'BYTE_ARRAY')
      extremes = extremesOfEntries(dictionary.spans(), codes);
    else if (parts.length > 0) extremes = widest(parts.map((part) => extremesOf(part, leaf)));
    const nulls = parts.reduce((left, { values }) => left - values.length, levels);
    this.pages.push({ size: stored[0].length + stored[1].length, firstRow, encoding, nulls, extremes });
    this.bytes.push(...stored);
    this.levels += levels;
    this.stripes = [];
  }

  finish(): WrittenChunk {
    const { leaf, pages, dictionary } = this;
    const hasDictionary = dictionary.size > 0;
    const head = hasDictionary
      ? this.stored('DICTIONARY_PAGE', { 7: { 1: dictionary.size, 2: PLAIN } }, dictionary.page(this.room))
      : [];
    const dictionarySize = head.reduce((sum, { length }) => sum + length, 0);
    const size = pages.reduce((sum, page) => sum + page.size, dictionarySize);
    const encodings = [...new Set(pages.map(({ encoding }) => encoding))];
    const pageCounts = encodings.map((encoding) => ({
      1: PAGE_TYPES.indexOf('DATA_PAGE'),
      2: ENCODINGS.indexOf(encoding),
      3: pages.filter((page) => page.encoding === encoding).length,
    }));
    const metadata = {
      1: PHYSICAL_TYPES.indexOf(leaf.physical),
      2: [...new Set([PLAIN, RLE, ...encodings.map((encoding) => ENCODINGS.indexOf(encoding))])],
      3: leaf.path,
      4: CODECS.indexOf(this.codec.name),
      5: BigInt(this.levels),
      6: BigInt(this.unpackedSize),
      7: BigInt(size),
      12: this.statistics(),
      13: hasDictionary ? [{ 1: PAGE_TYPES.indexOf('DICTIONARY_PAGE'), 2: PLAIN, 3: 1 }, ...pageCounts] : pageCounts,
    };
    return {
      bytes: [...head, ...this.bytes],
      size,
      unpackedSize: this.unpackedSize,
      metadata,
      dictionarySize,
      pages: pages.map((page) => ({ size: page.size, firstRow: page.firstRow })),
      columnIndex: pages.length > 1 ? this.columnIndex() : undefined,
    };
  }

  private statistics(): Fields {
    const known = this.pages.flatMap(({ extremes }) => (extremes ? [extremes] : []));
    const [min, max] = (known.length > 0 && storedBounds(widest(known), this.leaf)) || [];
    const nulls = this.pages.reduce((sum, page) => sum + page.nulls, 0);
    return { 3: BigInt(nulls), 4: this.isCoding ? BigInt(this.dictionary.size) : undefined, 5: max, 6: min };
  }

  private columnIndex(): Uint8Array | undefined {
    const { pages, leaf } = this;
    const bounds = pages.map(({ extremes }) => (extremes ? storedBounds(extremes, leaf) : [NO_BYTES, NO_BYTES]));
    if (!bounds.every((own) => own !== undefined)) return undefined;
    return thriftOf({
      1: pages.map(({ extremes }) => !extremes),
      2: bounds.map(([min]) => min),
      3: bounds.map(([, max]) => max),
      4: UNORDERED,
      5: pages.map(({ nulls }) => BigInt(nulls)),
    });
  }

  private stored(type: (typeof PAGE_TYPES)[number], detail: Fields, body: Uint8Array): [Uint8Array, Uint8Array] {
    const packed = this.codec.compress(body);
    this.room.release();
    const header = thriftOf({
      1: PAGE_TYPES.indexOf(type),
      2: body.length,
      3: packed.length,
      4: crc32(packed) | 0,
      ...detail,
    });
    this.unpackedSize += header.length + body.length;
    return [header, packed];
  }
}
