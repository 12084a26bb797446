// How Spark's JVM hashes and stores the items of a top-k sketch, by their type.
import { viewOf } from '../../bytes.js';
import type { DataType, DecimalType } from '../../types/data-type.js';
import { remainder, quotient } from '../exact.js';
import { decimalToDouble, powerOfTen } from '../number/decimal.js';
import { keyFor } from '../ordering.js';
import { decodeUtf8, encodeUtf8 } from '../text/utf8.js';
import { bytesOfInteger, integerOfBytes } from '../number/twos-complement.js';
import type { Exact, Value } from '../value.js';
import type { ItemIdentity } from './top-k.js';

/** Gives the next bytes, or fails. */
export type Take = (count: number) => Uint8Array;

export interface ItemCodec extends ItemIdentity {
  write(items: readonly never[]): Uint8Array[];
  read(take: Take, count: number): NonNullable<Value>[];
}

export const littleEndian = (value: Exact, size: number): Uint8Array => bytesOfInteger(value, size).reverse();
export const readLittleEndian = (bytes: Uint8Array): Exact => integerOfBytes(bytes.toReversed());

const longHash = (value: Exact): number => Number(BigInt.asIntN(32, BigInt(value) ^ (BigInt(value) >> 32n)));
const doubleBytes = (value: number): Uint8Array =>
  new Uint8Array(Float64Array.of(value === value ? value : NaN).buffer);
const floatBytes = (value: number): Uint8Array => new Uint8Array(Float32Array.of(value === value ? value : NaN).buffer);
const doubleHash = (value: number): number => longHash(readLittleEndian(doubleBytes(value)));
const floatHash = (value: number): number => Number(readLittleEndian(floatBytes(value)));

function textHash(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

/** Scala hashes a decimal as the narrowest number that equals it. */
function decimalHash(unscaled: Exact, { scale }: DecimalType): number {
  if (remainder(unscaled, powerOfTen(scale)) === 0) {
    const whole = quotient(unscaled, powerOfTen(scale));
    return whole === (Number(whole) | 0) ? whole : longHash(whole);
  }
  const value = decimalToDouble(unscaled, scale);
  return Math.fround(value) === value ? floatHash(value) : doubleHash(value);
}

type Storage = Pick<ItemCodec, 'write' | 'read'>;

function each<Item extends NonNullable<Value>>(
  write: (item: Item) => Uint8Array[],
  read: (take: Take) => Item,
): Storage {
  return {
    write: (items) => items.flatMap((item) => write(item)),
    read: (take, count) => Array.from({ length: count }, () => read(take)),
  };
}

/** A number that is narrower than 64 bits follows a byte that tells its kind. */
const tagged = (tag: number, size: number): Storage =>
  each(
    (value: Exact) => [Uint8Array.of(tag), littleEndian(value, size)],
    (take) => readLittleEndian(take(1 + size).subarray(1)),
  );

const sized = <Item extends NonNullable<Value>>(
  encode: (item: Item) => Uint8Array,
  decode: (bytes: Uint8Array) => Item,
): Storage =>
  each(
    (item: Item) => {
      const bytes = encode(item);
      return [littleEndian(bytes.length, 4), bytes];
    },
    (take) => decode(take(Number(readLittleEndian(take(4))))),
  );

const LONGS = each(
  (value: Exact) => [littleEndian(value, 8)],
  (take) => readLittleEndian(take(8)),
);

/** There are at most two, so their bits fit one byte. */
const BOOLEANS: Storage = {
  write: (items) => [Uint8Array.of(items.reduce((bits: number, item, index) => bits | (Number(item) << index), 0))],
  read(take, count) {
    const [bits] = take(1);
    return Array.from({ length: count }, (_, index) => ((bits >> index) & 1) === 1);
  },
};

function storageAndHash(type: DataType): [Storage, ItemIdentity['hashOf']] | undefined {
  switch (type.kind) {
    case 'boolean':
      return [BOOLEANS, (value: boolean) => (value ? 1231 : 1237)];
    case 'tinyint':
      return [tagged(2, 1), Number];
    case 'smallint':
      return [tagged(3, 2), Number];
    case 'int':
    case 'date':
      return [tagged(9, 4), Number];
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
      return [LONGS, longHash];
    case 'float':
      return [
        each(
          (value: number) => [Uint8Array.of(6), floatBytes(value)],
          (take) => viewOf(take(5)).getFloat32(1, true),
        ),
        floatHash,
      ];
    case 'double':
      return [
        each(
          (value: number) => [doubleBytes(value)],
          (take) => viewOf(take(8)).getFloat64(0, true),
        ),
        doubleHash,
      ];
    case 'string':
      return [sized(encodeUtf8, decodeUtf8), textHash];
    case 'decimal': {
      const wide = type.precision > 18 ? sized((value: Exact) => bytesOfInteger(value), integerOfBytes) : LONGS;
      return [type.precision > 9 ? wide : tagged(9, 4), (value: Exact) => decimalHash(value, type)];
    }
    default:
      return undefined;
  }
}

/** `undefined` for a type whose values cannot be counted. */
export function itemCodec(type: DataType): ItemCodec | undefined {
  const found = storageAndHash(type);
  if (!found) return undefined;
  const keyOf = keyFor(type);
  const isFloating = type.kind === 'float' || type.kind === 'double';
  // Here Spark tells the two zeros apart.
  return { ...found[0], hashOf: found[1], keyOf: (item) => (isFloating && Object.is(item, -0) ? '-0' : keyOf(item)) };
}
