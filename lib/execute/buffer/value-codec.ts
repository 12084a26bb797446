// Boxed values and aggregates' states as bytes, for a page. Only the process that wrote them reads them.
import { viewOf } from '../../bytes.js';
import { internalError } from '../../errors/general.js';
import { BaseType, type DataType } from '../../types/data-type.js';
import { revivedType } from '../../types/revive.js';
import { buildText } from '../../values/text/units.js';
import type { Value } from '../../values/value.js';
import { Variant, type VariantContent } from '../../values/variant/variant.js';
import { withRoom } from '../../grow.js';
import type { Utf8Vector } from '../../vector/vector.js';

const [CONSTANT, NUMBER, BIGINT, LATIN_1, UTF_16, BYTES, ARRAY, OBJECT, TYPE, VARIANT] = Array(10).keys();
const CONSTANTS: readonly unknown[] = [null, undefined, false, true];
const PAST_LATIN_1 = /[\u0100-\uffff]/;

class Writer {
  size = 0;
  bytes = new Uint8Array(1024);
  private view = viewOf(this.bytes);

  write(value: unknown): void {
    if (typeof value === 'number') {
      const at = this.begin(NUMBER, 0, 8);
      this.view.setFloat64(at, value, true);
    } else if (typeof value === 'string') this.text(PAST_LATIN_1.test(value) ? UTF_16 : LATIN_1, value);
    else if (typeof value === 'bigint') this.text(BIGINT, String(value));
    else if (CONSTANTS.includes(value)) this.begin(CONSTANT, CONSTANTS.indexOf(value));
    else if (value instanceof Uint8Array) {
      const at = this.begin(BYTES, value.length, value.length);
      this.bytes.set(value, at);
    } else if (Array.isArray(value)) this.list(ARRAY, value);
    else if (value instanceof Variant) this.list(VARIANT, [value.content]);
    else if (value instanceof BaseType) this.list(TYPE, [{ ...value }]);
    else if (Object.getPrototypeOf(value) === Object.prototype) this.list(OBJECT, Object.entries(value as object));
    else throw internalError('A value cannot be put into a page');
  }

  /** Writes a tag and a count, and gives the place of `size` more bytes. */
  private begin(tag: number, count: number, size = 0): number {
    const at = this.size;
    this.size += 5 + size;
    if (this.size > this.bytes.length) {
      this.bytes = withRoom(this.bytes, this.size);
      this.view = viewOf(this.bytes);
    }
    this.bytes[at] = tag;
    this.view.setInt32(at + 1, count, true);
    return at + 5;
  }

  private text(tag: number, text: string): void {
    const { length } = text;
    const at = this.begin(tag, length, tag === UTF_16 ? length * 2 : length);
    const { bytes, view } = this;
    if (tag !== UTF_16) for (let index = 0; index < length; index++) bytes[at + index] = text.charCodeAt(index);
    else for (let index = 0; index < length; index++) view.setUint16(at + index * 2, text.charCodeAt(index), true);
  }

  private list(tag: number, items: readonly unknown[]): void {
    this.begin(tag, items.length);
    for (const item of items) this.write(item);
  }
}

class Reader {
  at = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  read(): unknown {
    const { bytes, view } = this;
    const tag = bytes[this.at];
    const count = view.getInt32(this.at + 1, true);
    const start = (this.at += 5);
    switch (tag) {
      case CONSTANT:
        return CONSTANTS[count];
      case NUMBER:
        this.at += 8;
        return view.getFloat64(start, true);
      case BIGINT:
      case LATIN_1: {
        this.at += count;
        const text = buildText(count, (index) => bytes[start + index]);
        return tag === BIGINT ? BigInt(text) : text;
      }
      case UTF_16:
        this.at += count * 2;
        return buildText(count, (index) => view.getUint16(start + index * 2, true));
      case BYTES:
        this.at += count;
        return bytes.slice(start, this.at);
      case VARIANT:
        return new Variant(this.read() as VariantContent);
      case TYPE:
        return revivedType(this.read() as DataType);
      default: {
        const items = new Array<unknown>(count);
        for (let index = 0; index < count; index++) items[index] = this.read();
        return tag === ARRAY ? items : Object.fromEntries(items as [string, unknown][]);
      }
    }
  }
}

/** A span of bytes for each value. */
export function serialize(values: readonly Value[]): Utf8Vector {
  const writer = new Writer();
  const offsets = new Int32Array(values.length + 1);
  for (let row = 0; row < values.length; row++) {
    writer.write(values[row]);
    offsets[row + 1] = writer.size;
  }
  return {
    layout: 'utf8',
    values: offsets.subarray(0, -1),
    ends: offsets.subarray(1),
    nulls: null,
    bytes: writer.bytes,
  };
}

/** @param bytes The spans of `count` values, end to end. */
export function deserialize(bytes: Uint8Array, count: number): Value[] {
  const reader = new Reader(bytes);
  return Array.from({ length: count }, () => reader.read() as Value);
}
