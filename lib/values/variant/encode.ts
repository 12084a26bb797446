// A variant to its binary form.
import type * as types from '../../types/data-type.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { Exact, Value } from '../value.js';
import {
  type VariantBytes,
  ARRAY,
  BINARY,
  DATE,
  DECIMAL4,
  DOUBLE,
  FALSE,
  FLOAT,
  INT8,
  NULL,
  OBJECT,
  SHORT_STRING,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  TRUE,
  VERSION,
} from './binary.js';
import type { Variant } from './variant.js';

const LONGEST_SHORT_STRING = 63;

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
