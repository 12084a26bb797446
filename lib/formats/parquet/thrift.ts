// Thrift's compact protocol, in which Parquet keeps its footers, page headers and indexes. Libraries' general readers
// make a bigint of each offset and a named property of each field, which costs more than scanning a small file.
import { utf8Text } from '../../bytes.js';

export const WIRE = {
  stop: 0,
  true: 1,
  false: 2,
  byte: 3,
  i16: 4,
  i32: 5,
  i64: 6,
  double: 7,
  binary: 8,
  list: 9,
  set: 10,
  map: 11,
  struct: 12,
  uuid: 13,
} as const;

const DEEPEST = 32;
/** No struct of Parquet's has a later field. */
const LAST_FIELD = 63;

type Field = number | boolean | Uint8Array | Struct | readonly Field[] | undefined;

/** The bytes ended inside a struct. */
export class EndOfInput extends RangeError {}

/** Fields by their number. One of another type than is asked for counts as absent. */
export class Struct {
  constructor(private readonly fields: readonly Field[]) {}

  /** The number of a union's one field. */
  get chosen(): number {
    return this.fields.length - 1;
  }

  number(id: number): number | undefined {
    const field = this.fields[id];
    return typeof field === 'number' ? field : undefined;
  }

  /** A number that must be there, and not negative. */
  size(id: number): number {
    const size = this.number(id) ?? -1;
    if (size < 0) throw new RangeError('a size or an offset is missing or negative');
    return size;
  }

  flag(id: number): boolean | undefined {
    const field = this.fields[id];
    return typeof field === 'boolean' ? field : undefined;
  }

  bytes(id: number): Uint8Array | undefined {
    const field = this.fields[id];
    return field instanceof Uint8Array ? field : undefined;
  }

  text(id: number): string | undefined {
    const bytes = this.bytes(id);
    return bytes && utf8Text(bytes);
  }

  struct(id: number): Struct | undefined {
    const field = this.fields[id];
    return field instanceof Struct ? field : undefined;
  }

  list(id: number): readonly Field[] {
    const field = this.fields[id];
    return Array.isArray(field) ? (field as Field[]) : [];
  }

  structs(id: number): readonly Struct[] {
    const items = this.list(id);
    if (!items.every((item) => item instanceof Struct)) throw new RangeError('a list has items of the wrong type');
    return items;
  }
}

export class ThriftReader {
  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  struct(depth = 0): Struct {
    const fields: Field[] = [];
    for (let id = 0, header = this.byte(); header !== WIRE.stop; header = this.byte()) {
      const wire = header & 15;
      id = header >> 4 === 0 ? this.integer() : id + (header >> 4);
      const field = wire === WIRE.true || wire === WIRE.false ? wire === WIRE.true : this.value(wire, depth + 1);
      if (id >= 0 && id <= LAST_FIELD) fields[id] = field;
    }
    return new Struct(fields);
  }

  private value(wire: number, depth: number): Field {
    if (depth > DEEPEST) throw new RangeError('metadata is nested too deep');
    switch (wire) {
      case WIRE.true:
      case WIRE.false:
        return this.byte() === WIRE.true;
      case WIRE.byte:
        return this.byte();
      case WIRE.i16:
      case WIRE.i32:
      case WIRE.i64:
        return this.integer();
      case WIRE.binary:
        return this.take(this.varint());
      case WIRE.double:
      case WIRE.uuid:
        return this.take(wire === WIRE.double ? 8 : 16);
      case WIRE.list:
      case WIRE.set: {
        const header = this.byte();
        return this.items(header >> 4 === 15 ? this.varint() : header >> 4, header, header, depth);
      }
      case WIRE.map: {
        const count = this.varint();
        const wires = count === 0 ? 0 : this.byte();
        return this.items(2 * count, wires >> 4, wires, depth);
      }
      case WIRE.struct:
        return this.struct(depth);
      default:
        throw new RangeError('metadata has a field of no known type');
    }
  }

  /** The items' types alternate, as a map's keys and values do. */
  private items(count: number, even: number, odd: number, depth: number): Field[] {
    const items: Field[] = [];
    for (let index = 0; index < count; index++) items.push(this.value((index & 1 ? odd : even) & 15, depth + 1));
    return items;
  }

  private byte(): number {
    if (this.at >= this.bytes.length) throw new EndOfInput('metadata ends too early');
    return this.bytes[this.at++];
  }

  private take(count: number): Uint8Array {
    if (this.at + count > this.bytes.length) throw new EndOfInput('metadata ends too early');
    return this.bytes.subarray(this.at, (this.at += count));
  }

  private varint(): number {
    let number = 0;
    for (let scale = 1; scale < 2 ** 64; scale *= 128) {
      const byte = this.byte();
      number += (byte & 127) * scale;
      if (byte < 128) return number;
    }
    throw new RangeError('a number is too long');
  }

  private integer(): number {
    const zigzag = this.varint();
    if (zigzag < 2 ** 31) return (zigzag >> 1) ^ -(zigzag & 1);
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }
}
