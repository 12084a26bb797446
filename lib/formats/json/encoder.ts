// Batches as JSON Lines, straight from their layouts. A value in a rare form is spelt by the generator of JSON text.
import { copyBytes, viewOf } from '../../bytes.js';
import type { DataType, StructField, StructType } from '../../types/data-type.js';
import { isIntegral } from '../../types/predicates.js';
import {
  LONGEST_TEXT,
  isCommonDay,
  writeAscii,
  writeDate,
  writeDecimal,
  writeDouble,
  writeInt64,
  writeInteger,
  writeTime,
} from '../../values/cast/to-bytes.js';
import { MICROS_PER_SECOND } from '../../values/datetime/calendar.js';
import { offsetText } from '../../values/datetime/zone.js';
import { escapeBytes } from '../../values/json/escape-bytes.js';
import { quoteJson } from '../../values/json/text.js';
import { Byte } from '../../values/json/tokens.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import { withRoom } from '../../grow.js';
import { batchCopy } from '../../vector/region.js';
import { nullsOf } from '../../vector/take.js';
import { asUtf8 } from '../../vector/text.js';
import { type Batch, type ListVector, type Vector, isFixed, readerOf } from '../../vector/vector.js';
import { jsonGenerator } from './generate.js';
import type { JsonOptions } from './options.js';

/** Up to here a number of microseconds is a safe integer, with any zone's offset added. */
const SAFE_MICROS = 9e15;
/** A decimal with more decimals may be written with an exponent. */
const LARGEST_PLAIN_SCALE = 6;
/** The bytes of `\u001F`. */
const LONGEST_ESCAPE = 6;
const NULL = viewOf(encodeUtf8('null'));

/** Writes the value of a row. */
type RowWriter = (row: number) => void;
/** Gives where it has stopped, or -1 for a rare value. */
type NumberWriter = (view: DataView, at: number, value: number) => number;

function quoted(write: NumberWriter): NumberWriter {
  return (view, at, value) => {
    const end = write(view, at + 1, value);
    if (end < 0) return end;
    view.setUint8(at, Byte.Quote);
    view.setUint8(end, Byte.Quote);
    return end + 1;
  };
}

export class JsonLinesEncoder {
  private bytes = new Uint8Array(0);
  private view = viewOf(this.bytes);
  private at = 0;
  private readonly ending: DataView;
  private readonly generators = new Map<DataType, ReturnType<typeof jsonGenerator>>();

  /** @param hasUsualPattern Whether dates or times of a type are written in ISO 8601, with microseconds. */
  constructor(
    private readonly schema: StructType,
    private readonly options: JsonOptions,
    ending: string,
    private readonly hasUsualPattern: (type: DataType) => boolean,
  ) {
    this.ending = viewOf(encodeUtf8(ending));
  }

  encode({ length, columns }: Batch): Uint8Array {
    const write = this.objectWriter(this.schema.fields, columns);
    this.at = 0;
    for (let row = 0; row < length; row++) {
      write(row);
      this.put(this.ending);
    }
    return batchCopy(this.bytes.subarray(0, this.at));
  }

  private reserve(size: number): void {
    if (this.at + size <= this.bytes.length) return;
    this.bytes = withRoom(this.bytes, this.at + size);
    this.view = viewOf(this.bytes);
  }

  private putByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.at++] = byte;
  }

  private put(text: DataView, start = 0): void {
    const end = text.byteLength;
    this.reserve(end);
    copyBytes(text, start, end, this.view, this.at);
    this.at += end - start;
  }

  private objectWriter(fields: readonly StructField[], columns: readonly Vector[]): RowWriter {
    const { ignoreNullFields } = this.options;
    const members = fields.map(({ name, dataType }, index) => ({
      label: viewOf(encodeUtf8(`,${quoteJson(name)}:`)),
      nulls: nullsOf([columns[index]]),
      write: this.writerOf(dataType, columns[index]),
    }));
    return (row) => {
      this.putByte(Byte.OpenBrace);
      const start = this.at;
      for (let index = 0; index < members.length; index++) {
        const { label, nulls, write } = members[index];
        const isNull = nulls !== null && nulls[row] === 1;
        if (isNull && ignoreNullFields) continue;
        this.put(label, this.at === start ? 1 : 0);
        if (isNull) this.put(NULL);
        else write(row);
      }
      this.putByte(Byte.CloseBrace);
    };
  }

  /** @param writeKey For a map. */
  private listWriter({ values, ends, children }: ListVector, type: DataType, writeKey?: RowWriter): RowWriter {
    const items = children[children.length - 1];
    const [nulls, write] = [nullsOf([items]), this.writerOf(type, items)];
    return (row) => {
      this.putByte(writeKey ? Byte.OpenBrace : Byte.OpenBracket);
      for (let item = values[row]; item < ends[row]; item++) {
        if (item > values[row]) this.putByte(Byte.Comma);
        if (writeKey) {
          writeKey(item);
          this.putByte(Byte.Colon);
        }
        if (nulls !== null && nulls[item] === 1) this.put(NULL);
        else write(item);
      }
      this.putByte(writeKey ? Byte.CloseBrace : Byte.CloseBracket);
    };
  }

  private textWriter(vector: Vector): RowWriter {
    const { bytes, values: starts, ends } = asUtf8(vector);
    const view = viewOf(bytes);
    return (row) => {
      this.reserve(LONGEST_ESCAPE * (ends[row] - starts[row]) + 2);
      this.bytes[this.at] = Byte.Quote;
      this.at = escapeBytes(view, starts[row], ends[row], this.view, this.at + 1);
      this.bytes[this.at++] = Byte.Quote;
    };
  }

  /** For rows that are not NULL. */
  private writerOf(type: DataType, vector: Vector): RowWriter {
    if (type.kind === 'string') return this.textWriter(vector);
    if (type.kind === 'array' && vector.layout === 'list') return this.listWriter(vector, type.elementType);
    if (type.kind === 'map' && vector.layout === 'map' && type.keyType.kind === 'string')
      return this.listWriter(vector, type.valueType, this.textWriter(vector.children[0]));
    if (type.kind === 'struct' && vector.layout === 'struct') {
      const write = this.objectWriter(type.fields, vector.children);
      return (row) => write(vector.values[row]);
    }
    if (isIntegral(type) && vector.layout === 'int64') {
      return (row) => {
        this.reserve(LONGEST_TEXT);
        this.at = writeInt64(this.view, this.at, vector.values[row], vector.highs[row]);
      };
    }
    const [writeAny, writeNumber] = [this.anyWriter(type, vector), this.numberWriter(type)];
    if (!writeNumber || !isFixed(vector)) return writeAny;
    const { values } = vector;
    return (row) => {
      this.reserve(LONGEST_TEXT);
      const end = writeNumber(this.view, this.at, values[row]);
      if (end >= 0) this.at = end;
      else writeAny(row);
    };
  }

  private anyWriter(type: DataType, vector: Vector): RowWriter {
    const generate = this.generators.get(type) ?? jsonGenerator(type, this.options);
    this.generators.set(type, generate);
    const read = readerOf(vector);
    return (row) => {
      const text = generate(read(row));
      this.reserve(3 * text.length);
      this.at = writeUtf8(text, this.bytes, this.at);
    };
  }

  private numberWriter(type: DataType): NumberWriter | undefined {
    if (isIntegral(type)) return writeInteger;
    if (type.kind === 'boolean') return (view, at, value) => writeAscii(view, at, value === 1 ? 'true' : 'false');
    if (type.kind === 'double')
      return (view, at, value) => (Number.isFinite(value) ? writeDouble(view, at, value) : -1);
    if (type.kind === 'decimal' && type.scale <= LARGEST_PLAIN_SCALE)
      return (view, at, value) => writeDecimal(view, at, value, type.scale);
    if (!this.hasUsualPattern(type)) return undefined;
    if (type.kind === 'date') return quoted((view, at, days) => (isCommonDay(days) ? writeDate(view, at, days) : -1));
    if (type.kind === 'timestamp_ntz')
      return quoted((view, at, micros) => (Math.abs(micros) < SAFE_MICROS ? writeTime(view, at, micros) : -1));
    if (type.kind !== 'timestamp') return undefined;
    let [lastOffset, suffix] = [0, 'Z'];
    return quoted((view, at, micros) => {
      if (Math.abs(micros) >= SAFE_MICROS) return -1;
      const offset = this.options.scalars.zone.offsetAt(micros);
      if (offset !== lastOffset) [lastOffset, suffix] = [offset, offset === 0 ? 'Z' : offsetText(offset)];
      return writeAscii(view, writeTime(view, at, micros + offset * MICROS_PER_SECOND), suffix);
    });
  }
}

/** There must be room for three bytes to a unit. */
function writeUtf8(text: string, into: Uint8Array, at: number): number {
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit >= 0x80) {
      const encoded = encodeUtf8(text);
      into.set(encoded, at);
      return at + encoded.length;
    }
    into[at + index] = unit;
  }
  return at + text.length;
}
