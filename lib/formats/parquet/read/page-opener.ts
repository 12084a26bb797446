// Turns the stored pages of one column chunk into its dictionary and its data pages.
import { NO_BYTES } from '../../../bytes.js';
import { unsupported } from '../../../errors/general.js';
import { claimMemory } from '../../../heap.js';
import type { ExpansionCheck } from '../../../storage/expansion.js';
import { type Task, whenReady } from '../../../task.js';
import type { DataType } from '../../../types/data-type.js';
import type { Vector } from '../../../vector/vector.js';
import { FRESH, type Space } from '../../binary/space.js';
import { joinBlocks } from '../../codecs.js';
import { type ColumnChunk, type PageHeader, isDictionaryEncoding } from '../metadata.js';
import { type Unpacker, storedPlain, unpackerFor } from './codecs.js';
import { DataPage, type LeafShape } from './data-page.js';
import type { ValueDecoder } from './decoder.js';
import { Dictionary, DictionaryDecoder } from './dictionary.js';
import { type EncodedValues, decoderFor, plainDecoder, prefixedRuns } from './encodings.js';
import { numberFormat } from './numbers.js';
import { PageBody } from './page-body.js';
import { RecycledBuffer } from '../recycled-buffer.js';
import { RunDecoder, widthOf } from './runs.js';

const BYTES_PER_ENTRY = 8;

export interface LeafReading extends LeafShape {
  /** What the stored values stand for. */
  readonly type: DataType;
}

const levelsOf = (bytes: Uint8Array, greatest: number): RunDecoder =>
  new RunDecoder(bytes, widthOf(greatest), greatest);

export class PageOpener {
  private readonly pageBuffer = new RecycledBuffer();
  private readonly dictionaryBuffer = new RecycledBuffer();
  /** Whether vectors point into the pages that hold their values. */
  private readonly isSpans: boolean;
  private body?: PageBody;
  private unpack?: Unpacker;

  constructor(
    private readonly reading: LeafReading,
    private readonly chunk: ColumnChunk,
    private readonly check: ExpansionCheck,
  ) {
    this.isSpans = reading.leaf.element.physical?.endsWith('BYTE_ARRAY') === true;
  }

  /** Whether `loadCodec` must come before a page is opened. */
  lacksCodec({ isCompressed, storedSize }: PageHeader): boolean {
    return !this.unpack && isCompressed && storedSize > 0;
  }

  *loadCodec(): Task<void> {
    this.unpack = yield* whenReady(() => unpackerFor(this.chunk.codec, this.check));
  }

  dictionary(header: PageHeader, bytes: Uint8Array): Dictionary {
    const { leaf, type } = this.reading;
    const format = numberFormat(leaf.element, type);
    const body = this.bodyOf(header, bytes, header.size, format ? this.dictionaryBuffer : undefined);
    const values = this.encoded(header, body);
    values.claim(header.values * BYTES_PER_ENTRY);
    if (!format) {
      const entries = plainDecoder(values).read(header.values, FRESH);
      return new Dictionary(header.values, entries, type.kind === 'string' ? this.chunk.values : 0);
    }
    let stored = body.take(header.values * format.width);
    // What needed no unpacking still lies among the file's bytes, which the next pages replace.
    if (stored.buffer === bytes.buffer)
      stored = joinBlocks([stored], stored.length, this.dictionaryBuffer.take(stored.length));
    return new Dictionary(header.values, { bytes: stored, format });
  }

  /** @param dictionary For a page of its codes. */
  dataPage(header: PageHeader, bytes: Uint8Array, dictionary: Dictionary | undefined): DataPage {
    const { repetition, definition } = this.reading.leaf;
    const { repetitionBytes, packsLevels } = header;
    // A run of a few bytes can stand for any number of values.
    this.check(header.storedSize, header.values);
    const levelBytes = repetitionBytes + header.definitionBytes;
    const isCoded = isDictionaryEncoding(header.encoding);
    const packed = levelBytes > 0 ? bytes.subarray(levelBytes) : bytes;
    const body = this.bodyOf(
      header,
      packed,
      header.size - levelBytes,
      isCoded || !this.isSpans ? this.pageBuffer : undefined,
    );
    if ((repetition > 0 && packsLevels.repetitions) || (definition > 0 && packsLevels.definitions))
      throw unsupported('The Parquet encoding BIT_PACKED');
    const isPrefixed = header.type === 'DATA_PAGE';
    const repetitions =
      repetition > 0
        ? levelsOf(isPrefixed ? prefixedRuns(body) : bytes.subarray(0, repetitionBytes), repetition)
        : undefined;
    const definitions =
      definition > 0
        ? levelsOf(isPrefixed ? prefixedRuns(body) : bytes.subarray(repetitionBytes, levelBytes), definition)
        : undefined;
    const decoder = (): ValueDecoder => {
      if (!isCoded) return decoderFor(header.encoding, this.encoded(header, body));
      if (!dictionary) throw new RangeError('a page has no dictionary');
      return new DictionaryDecoder(body.rest(), dictionary);
    };
    const nothing = (space: Space): Vector =>
      plainDecoder(this.encoded({ ...header, values: 0 }, new PageBody(NO_BYTES))).read(0, space);
    return new DataPage(
      this.reading,
      header.values,
      dictionary !== undefined,
      repetitions,
      definitions,
      decoder,
      nothing,
    );
  }

  close(): void {
    this.body?.close();
    this.pageBuffer.release();
    this.dictionaryBuffer.release();
  }

  private encoded({ values: count, storedSize }: PageHeader, body: PageBody): EncodedValues {
    const claim = (size: number): void => {
      this.check(storedSize * BYTES_PER_ENTRY, size);
      claimMemory(size, 'a page of a Parquet file');
    };
    return { element: this.reading.leaf.element, type: this.reading.type, body, count, claim };
  }

  private bodyOf(header: PageHeader, packed: Uint8Array, size: number, spare: RecycledBuffer | undefined): PageBody {
    this.body?.close();
    if (!this.unpack || !header.isCompressed || packed.length === 0 || size <= 0)
      return storedPlain(size > 0 ? packed : NO_BYTES, size, spare);
    return (this.body = this.unpack(packed, size, spare));
  }
}
