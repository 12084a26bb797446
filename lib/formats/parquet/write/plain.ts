// The values of one column in Parquet's plain encoding, but for booleans, which take a byte each.
import type { ParquetType } from 'hyparquet';
import { encodeUtf8 } from '../../../values/text/utf8.js';
import type { Exact, Value } from '../../../values/value.js';
import { withRoom } from '../../../vector/grow.js';
import { type Vector, isFixed, valueAt } from '../../../vector/vector.js';
import { NO_BYTES, viewOf } from '../../../bytes.js';
import { WORD_SIZE } from '../../words.js';

export const WIDE_DECIMAL_BYTES = 16;
/** A byte array follows its length. */
export const LENGTH_BYTES = 4;
/** Past this length, a call into the platform's encoder is faster than a loop. */
const LONGEST_COPIED_TEXT = 256;

export class PlainValues {
  count = 0;
  bytes = NO_BYTES;
  view = viewOf(NO_BYTES);
  /** Where each value starts, and then where the last ends. */
  offsets = new Int32Array(1);

  constructor(readonly type: ParquetType) {}

  get byteLength(): number {
    return this.offsets[this.count];
  }

  /** The bytes of some values in a row. */
  slice(from: number, to: number): Uint8Array {
    return this.bytes.subarray(this.offsets[from], this.offsets[to]);
  }

  add(value: NonNullable<Value>): void {
    if (typeof value === 'number') this.addNumber(value);
    else if (typeof value === 'string') this.addText(value);
    else if (typeof value === 'boolean') this.addNumber(Number(value));
    else if (typeof value === 'bigint') this.addBigint(value);
    else this.addBytes(value as Uint8Array);
  }

  /** Leaves out the NULLs. */
  addVector(vector: Vector): void {
    const { length } = vector.values;
    if (!isFixed(vector)) {
      for (let row = 0; row < length; row++) {
        const value = valueAt(vector, row);
        if (value !== null) this.add(value);
      }
    } else {
      const { values, nulls } = vector;
      for (let row = 0; row < length; row++) if (nulls === null || nulls[row] === 0) this.addNumber(values[row]);
    }
  }

  private addNumber(value: number): void {
    const { type } = this;
    const at = this.reserve(8);
    const { view } = this;
    if (type === 'INT64') {
      view.setInt32(at, value | 0, true);
      view.setInt32(at + 4, Math.floor(value / 2 ** 32), true);
    } else if (type === 'DOUBLE') view.setFloat64(at, value, true);
    else if (type === 'FLOAT') view.setFloat32(at, value, true);
    else if (type === 'FIXED_LEN_BYTE_ARRAY') return this.addWideDecimal(value);
    else view.setInt32(at, value, true);
    this.offsets[++this.count] = at + (type === 'INT64' || type === 'DOUBLE' ? 8 : type === 'BOOLEAN' ? 1 : 4);
  }

  private addBigint(value: bigint): void {
    if (this.type !== 'INT64') return this.addWideDecimal(value);
    const at = this.reserve(8);
    this.view.setBigInt64(at, value, true);
    this.offsets[++this.count] = at + 8;
  }

  private addWideDecimal(value: Exact): void {
    const at = this.reserve(WIDE_DECIMAL_BYTES);
    const big = BigInt(value);
    this.view.setBigInt64(at, big >> 64n);
    this.view.setBigInt64(at + 8, big);
    this.offsets[++this.count] = at + WIDE_DECIMAL_BYTES;
  }

  private addText(text: string): void {
    const { length } = text;
    if (length > LONGEST_COPIED_TEXT) return this.addBytes(encodeUtf8(text));
    const start = this.reserve(LENGTH_BYTES + length) + LENGTH_BYTES;
    const { bytes } = this;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80) return this.addBytes(encodeUtf8(text));
      bytes[start + index] = code;
    }
    this.endArray(length);
  }

  private addBytes(bytes: Uint8Array): void {
    const at = this.reserve(LENGTH_BYTES + bytes.length);
    this.bytes.set(bytes, at + LENGTH_BYTES);
    this.endArray(bytes.length);
  }

  private endArray(length: number): void {
    const at = this.byteLength;
    this.view.setInt32(at, length, true);
    this.offsets[++this.count] = at + LENGTH_BYTES + length;
  }

  /** Makes room for one more value of a size, and gives its place. */
  private reserve(size: number): number {
    const at = this.offsets[this.count];
    if (at + size + WORD_SIZE > this.bytes.length || this.count + 1 === this.offsets.length) this.grow(at + size);
    return at;
  }

  private grow(end: number): void {
    this.offsets = withRoom(this.offsets, this.count + 2);
    this.bytes = withRoom(this.bytes, end + WORD_SIZE);
    this.view = viewOf(this.bytes);
  }
}
