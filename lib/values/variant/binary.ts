// The binary form of a variant that Parquet, Arrow and Spark Connect carry: a dictionary of keys, and a value.
import { malformedVariant } from '../../errors/variant.js';
import { DEEPEST_JSON } from '../json/tokenizer.js';
import * as types from '../../types/data-type.js';
import { exact } from '../exact.js';
import { decodeUtf8, encodeUtf8 } from '../text/utf8.js';
import type { Exact, Value } from '../value.js';
import { VARIANT_NULL, type Variant, arrayVariant, decimalVariant, objectVariant, scalarVariant } from './variant.js';

export interface VariantBytes {
  readonly metadata: Uint8Array;
  readonly value: Uint8Array;
}

const VERSION = 1;
const LONGEST_SHORT_STRING = 63;
// A value's first byte has its shape in the low two bits. For a primitive, the rest is one of the codes.
const [PRIMITIVE, SHORT_STRING, OBJECT, ARRAY] = [0, 1, 2, 3];
const [NULL, TRUE, FALSE, INT8, INT64, DOUBLE, DECIMAL4, DECIMAL16] = [0, 1, 2, 3, 6, 7, 8, 10];
const [DATE, TIMESTAMP, TIMESTAMP_NTZ, FLOAT, BINARY, STRING, UUID] = [11, 12, 13, 14, 15, 16, 20];

const widthOf = (largest: number): number => (largest < 2 ** 8 ? 1 : largest < 2 ** 16 ? 2 : largest < 2 ** 24 ? 3 : 4);

function littleEndian(value: Exact, width: number): number[] {
  return Array.from({ length: width }, (_, index) => Number((BigInt(value) >> BigInt(8 * index)) & 255n));
}

function join(head: readonly number[], parts: readonly Uint8Array[] = []): Uint8Array {
  const bytes = new Uint8Array(parts.reduce((size, part) => size + part.length, head.length));
  bytes.set(head);
  let at = head.length;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Where each part starts and the last one ends, in the fewest bytes each, and no fewer than `least` needs. */
function offsetTable(parts: readonly Uint8Array[], least = 0): { width: number; table: number[] } {
  let size = 0;
  const offsets = [0, ...parts.map((part) => (size += part.length))];
  const width = widthOf(Math.max(size, least));
  return { width, table: offsets.flatMap((offset) => littleEndian(offset, width)) };
}

function encodeScalar(type: types.DataType, value: Value): Uint8Array {
  const integer = (code: number, width: number): Uint8Array =>
    join([code << 2, ...littleEndian(value as Exact, width)]);
  const sized = (code: number, bytes: Uint8Array): Uint8Array =>
    join([code << 2, ...littleEndian(bytes.length, 4)], [bytes]);
  switch (type.kind) {
    case 'boolean':
      return join([(value ? TRUE : FALSE) << 2]);
    case 'bigint': {
      const whole = BigInt(value as Exact);
      const size = [8, 16, 32, 64].findIndex((bits) => BigInt.asIntN(bits, whole) === whole);
      return integer(INT8 + size, 1 << size);
    }
    case 'decimal': {
      const size = type.precision <= 9 ? 0 : type.precision <= 18 ? 1 : 2;
      return join([(DECIMAL4 + size) << 2, type.scale, ...littleEndian(value as Exact, 4 << size)]);
    }
    case 'double':
      return join([DOUBLE << 2], [new Uint8Array(Float64Array.of(value as number).buffer)]);
    case 'float':
      return join([FLOAT << 2], [new Uint8Array(Float32Array.of(value as number).buffer)]);
    case 'date':
      return integer(DATE, 4);
    case 'timestamp':
      return integer(TIMESTAMP, 8);
    case 'timestamp_ntz':
      return integer(TIMESTAMP_NTZ, 8);
    case 'binary':
      return sized(BINARY, value as Uint8Array);
    case 'string': {
      const bytes = encodeUtf8(value as string);
      if (bytes.length > LONGEST_SHORT_STRING) return sized(STRING, bytes);
      return join([(bytes.length << 2) | SHORT_STRING], [bytes]);
    }
    default:
      return join([NULL]);
  }
}

function encodeValue({ content }: Variant, dictionary: Map<string, number>): Uint8Array {
  if (content.kind === 'scalar') return encodeScalar(content.type, content.value);
  const parts = content.values.map((value) => encodeValue(value, dictionary));
  const large = parts.length > 255 ? 1 : 0;
  const count = littleEndian(parts.length, large ? 4 : 1);
  const { width, table } = offsetTable(parts);
  if (content.kind === 'array') return join([(large << 4) | ((width - 1) << 2) | ARRAY, ...count, ...table], parts);
  const ids = content.keys.map((key) => dictionary.get(key) ?? dictionary.set(key, dictionary.size).size - 1);
  const idWidth = widthOf(dictionary.size);
  const header = (large << 6) | ((idWidth - 1) << 4) | ((width - 1) << 2) | OBJECT;
  return join([header, ...count, ...ids.flatMap((id) => littleEndian(id, idWidth)), ...table], parts);
}

export function encodeVariant(variant: Variant): VariantBytes {
  const dictionary = new Map<string, number>();
  const value = encodeValue(variant, dictionary);
  const keys = [...dictionary.keys()].map((key) => encodeUtf8(key));
  const { width, table } = offsetTable(keys, keys.length);
  return { value, metadata: join([VERSION | ((width - 1) << 6), ...littleEndian(keys.length, width), ...table], keys) };
}

function bytesAt(bytes: Uint8Array, start: number, length: number): Uint8Array {
  if (length < 0 || start + length > bytes.length) throw malformedVariant();
  return bytes.subarray(start, start + length);
}

function unsignedAt(bytes: Uint8Array, start: number, width: number): number {
  return bytesAt(bytes, start, width).reduceRight((value, byte) => value * 256 + byte, 0);
}

function signedAt(bytes: Uint8Array, start: number, width: number): Exact {
  const bits = bytesAt(bytes, start, width).reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  return exact(BigInt.asIntN(width * 8, bits));
}

function decodePrimitive(code: number, bytes: Uint8Array, at: number): Variant {
  const copy = (start: number, length: number): Uint8Array => new Uint8Array(bytesAt(bytes, start, length));
  if (code >= INT8 && code <= INT64) return scalarVariant(types.BIGINT, signedAt(bytes, at, 1 << (code - INT8)));
  if (code >= DECIMAL4 && code <= DECIMAL16 && bytes[at] <= 38) {
    return decimalVariant(signedAt(bytes, at + 1, 4 << (code - DECIMAL4)), bytes[at]);
  }
  switch (code) {
    case NULL:
      return VARIANT_NULL;
    case TRUE:
    case FALSE:
      return scalarVariant(types.BOOLEAN, code === TRUE);
    case DOUBLE:
      return scalarVariant(types.DOUBLE, new Float64Array(copy(at, 8).buffer)[0]);
    case FLOAT:
      return scalarVariant(types.FLOAT, new Float32Array(copy(at, 4).buffer)[0]);
    case DATE:
      return scalarVariant(types.DATE, signedAt(bytes, at, 4));
    case TIMESTAMP:
    case TIMESTAMP_NTZ:
      return scalarVariant(code === TIMESTAMP ? types.TIMESTAMP : types.TIMESTAMP_NTZ, signedAt(bytes, at, 8));
    case BINARY:
      return scalarVariant(types.BINARY, copy(at + 4, unsignedAt(bytes, at, 4)));
    case STRING:
      return scalarVariant(types.STRING, decodeUtf8(bytesAt(bytes, at + 4, unsignedAt(bytes, at, 4))));
    case UUID: {
      const hex = Array.from(bytesAt(bytes, at, 16), (byte) => byte.toString(16).padStart(2, '0')).join('');
      return scalarVariant(types.STRING, hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
    }
    default:
      throw malformedVariant();
  }
}

function keyAt(metadata: Uint8Array, id: number): string {
  const width = (metadata[0] >> 6) + 1;
  const count = unsignedAt(metadata, 1, width);
  if (id >= count) throw malformedVariant();
  const [start, end] = [id + 1, id + 2].map((slot) => unsignedAt(metadata, 1 + slot * width, width));
  return decodeUtf8(bytesAt(metadata, 1 + (count + 2) * width + start, end - start));
}

export function decodeVariant({ metadata, value: bytes }: VariantBytes): Variant {
  if ((unsignedAt(metadata, 0, 1) & 15) !== VERSION) throw malformedVariant();
  // Each value takes a byte at least. Damaged offsets that overlap could otherwise yield values without end.
  let allowance = bytes.length;
  function decode(at: number, depth: number): Variant {
    if (depth > DEEPEST_JSON || allowance-- === 0) throw malformedVariant();
    const header = unsignedAt(bytes, at, 1);
    const [shape, detail] = [header & 3, header >> 2];
    if (shape === PRIMITIVE) return decodePrimitive(detail, bytes, at + 1);
    if (shape === SHORT_STRING) return scalarVariant(types.STRING, decodeUtf8(bytesAt(bytes, at + 1, detail)));
    const countWidth = detail & (shape === ARRAY ? 4 : 16) ? 4 : 1;
    const count = unsignedAt(bytes, at + 1, countWidth);
    if (count > allowance) throw malformedVariant();
    const [width, idWidth] = [(detail & 3) + 1, shape === ARRAY ? 0 : ((detail >> 2) & 3) + 1];
    const ids = at + 1 + countWidth;
    const offsets = ids + count * idWidth;
    const data = offsets + (count + 1) * width;
    const values = Array.from({ length: count }, (_, index) =>
      decode(data + unsignedAt(bytes, offsets + index * width, width), depth + 1),
    );
    if (shape === ARRAY) return arrayVariant(values);
    const keys = values.map((_, index) => keyAt(metadata, unsignedAt(bytes, ids + index * idWidth, idWidth)));
    const object = objectVariant(keys, values);
    if (typeof object === 'string') throw malformedVariant();
    return object;
  }
  return decode(0, 0);
}
