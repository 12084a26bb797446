// The binary form of a variant that Parquet, Arrow and Spark Connect carry: a dictionary of keys, and a value.
import { malformedVariant } from '../../errors/variant.js';
import { DEEPEST_JSON } from '../json/tokenizer.js';
import * as types from '../../types/data-type.js';
import { exact } from '../exact.js';
import { decodeUtf8 } from '../text/utf8.js';
import type { Exact } from '../value.js';
import { VARIANT_NULL, type Variant, arrayVariant, decimalVariant, objectVariant, scalarVariant } from './variant.js';

export interface VariantBytes {
  readonly metadata: Uint8Array;
  readonly value: Uint8Array;
}

export const VERSION = 1;

// A value's first byte has its shape in the low two bits. For a primitive, the rest is one of the codes.
export const [PRIMITIVE, SHORT_STRING, OBJECT, ARRAY] = [0, 1, 2, 3];
export const [NULL, TRUE, FALSE, INT8, INT64, DOUBLE, DECIMAL4, DECIMAL16] = [0, 1, 2, 3, 6, 7, 8, 10];
export const [DATE, TIMESTAMP, TIMESTAMP_NTZ, FLOAT, BINARY, STRING, UUID] = [11, 12, 13, 14, 15, 16, 20];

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
