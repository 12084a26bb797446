// Spark's hash of a row: each value that is not NULL is hashed with the hash so far as its seed.
import { typeMismatch } from '../../errors/arguments.js';
import type { DataType } from '../../types/data-type.js';
import { highHalf, lowHalf } from '../number/integers.js';
import { collationOf } from '../text/collation.js';
import { encodeUtf8 } from '../text/utf8.js';
import type { CalendarInterval, Exact, MapValue, Value } from '../value.js';
import { murmur3Bytes, murmur3Int, murmur3Long } from './murmur3.js';

const SEED = 42;
const WIDEST_LONG_DECIMAL = 18;

interface Hasher {
  reset(seed: number): void;
  int(value: number): void;
  long(high: number, low: number): void;
  bytes(bytes: Uint8Array): void;
  result(): Exact;
}

export class Murmur3 implements Hasher {
  private state = 0;

  reset(seed: number): void {
    this.state = seed;
  }

  int(value: number): void {
    this.state = murmur3Int(value, this.state);
  }

  long(high: number, low: number): void {
    this.state = murmur3Long(high, low, this.state);
  }

  bytes(bytes: Uint8Array): void {
    this.state = murmur3Bytes(bytes, this.state);
  }

  result(): number {
    return this.state;
  }
}

const bits = new DataView(new ArrayBuffer(8));

function feedLong(hasher: Hasher, value: Exact): void {
  hasher.long(highHalf(value), lowHalf(value));
}

/** The shortest two's complement form, high byte first. */
function signedBytes(value: Exact): Uint8Array {
  const bytes: number[] = [];
  for (let rest = BigInt(value); ; rest >>= 8n) {
    bytes.unshift(Number(rest & 0xffn));
    if (rest >= -128n && rest < 128n) return Uint8Array.from(bytes);
  }
}

/** A count of distinct values goes by collation and takes maps, and the hash functions by default do neither. */
type Use = 'hash' | 'hash with maps' | 'count';
type Feeder = (value: never) => void;

function rowFeeder(types: readonly DataType[], hasher: Hasher, use: Use): (values: readonly Value[]) => void {
  const feeders = types.map((type) => feederOf(type, hasher, use));
  return (values) => {
    for (let index = 0; index < feeders.length; index++)
      if (values[index] !== null) feeders[index](values[index] as never);
  };
}

function feederOf(type: DataType, hasher: Hasher, use: Use): Feeder {
  switch (type.kind) {
    case 'void':
    case 'boolean':
      return (value: boolean) => hasher.int(value ? 1 : 0);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return (value: number) => hasher.int(value);
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTimeInterval':
      return (value: Exact) => feedLong(hasher, value);
    case 'decimal':
      if (type.precision <= WIDEST_LONG_DECIMAL) return (value: Exact) => feedLong(hasher, value);
      return (value: Exact) => hasher.bytes(signedBytes(value));
    // Adding 0 turns -0 into 0. NaN has many bit patterns, and Java hashes one.
    case 'float':
      return (value: number) => {
        bits.setFloat32(0, value + 0);
        hasher.int(Number.isNaN(value) ? 0x7fc00000 : bits.getInt32(0));
      };
    case 'double':
      return (value: number) => {
        bits.setFloat64(0, value + 0);
        if (Number.isNaN(value)) hasher.long(0x7ff80000, 0);
        else hasher.long(bits.getInt32(0), bits.getInt32(4));
      };
    case 'string': {
      const keyOf = use === 'count' ? collationOf(type.collation).createKeyer() : String;
      return (text: string) => hasher.bytes(encodeUtf8(keyOf(text)));
    }
    case 'binary':
      return (bytes: Uint8Array) => hasher.bytes(bytes);
    case 'interval':
      return ({ months, days, micros }: CalendarInterval) => {
        feedLong(hasher, micros);
        hasher.int(days);
        hasher.int(months);
      };
    case 'array': {
      const feed = feederOf(type.elementType, hasher, use);
      return (elements: readonly Value[]) => {
        for (const element of elements) if (element !== null) feed(element as never);
      };
    }
    case 'struct':
      return rowFeeder(
        type.fields.map((field) => field.dataType),
        hasher,
        use,
      );
    case 'map': {
      if (use === 'hash')
        throw typeMismatch(
          'HASH_MAP_TYPE',
          'A MAP cannot be hashed, because equal maps may differ in order. Hash its sorted entries.',
        );
      const feed = rowFeeder([type.keyType, type.valueType], hasher, use);
      return ({ keys, values }: MapValue) => keys.forEach((key, index) => feed([key, values[index]]));
    }

    case 'variant':
      throw typeMismatch('HASH_VARIANT_TYPE', 'A VARIANT cannot be hashed. Cast it to another type first.');
  }
}

export function rowHasher(
  types: readonly DataType[],
  hasher: Hasher,
  takesMaps = false,
): (...values: Value[]) => Exact {
  const feed = rowFeeder(types, hasher, takesMaps ? 'hash with maps' : 'hash');
  return (...values) => {
    hasher.reset(SEED);
    feed(values);
    return hasher.result();
  };
}

/** For counts of distinct values: leaves the hash of one, which is not NULL, in `hasher`. */
export function valueHasher(type: DataType, hasher: Hasher): (value: Value) => void {
  const feed = feederOf(type, hasher, 'count');
  return (value) => {
    hasher.reset(SEED);
    feed(value as never);
  };
}
