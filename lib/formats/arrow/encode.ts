// Our batches as a flechette table.
import type * as Flechette from '@uwdata/flechette';
import { BINARY, type DataType, type StructField, StructType, field } from '../../types/data-type.js';
import { multiply } from '../../values/exact.js';
import { encodeUtf8 } from '../../values/text/utf8.js';
import type { CalendarInterval, Exact, MapValue, Value } from '../../values/value.js';
import { encodeVariant } from '../../values/variant/binary.js';
import type { Variant } from '../../values/variant/variant.js';
import { type Batch, type Vector, boxed, unpacked, valuesOf } from '../../vector/vector.js';
import { borrowedBuffers, flechette } from './library.js';

type Library = typeof Flechette;
type Buffers = Partial<Record<'values' | 'offsets', ArrayBufferView>> & { children?: Flechette.Batch<unknown>[] };

/** What reading the table gives: exact BIGINTs and decimals, `Date`s and `Map`s. */
const EXTRACTION = { useBigInt: true, useDate: true, useMap: true };
const MICROSECOND = 2;

const entryType = ({ keyType, valueType }: DataType & { kind: 'map' }): StructType =>
  new StructType([field('key', keyType, false), field('value', valueType)]);

function arrowField({ name, dataType, nullable }: StructField, arrow: Library): Flechette.Field {
  return arrow.field(name, arrowType(dataType, arrow), nullable);
}

function arrowType(type: DataType, arrow: Library): Flechette.DataType {
  switch (type.kind) {
    case 'decimal':
      return arrow.decimal128(type.precision, type.scale);
    case 'array':
      return arrow.list(arrowField(field('element', type.elementType), arrow));
    case 'map':
      return {
        typeId: arrow.Type.Map,
        keysSorted: false,
        offsets: Int32Array,
        children: [
          arrow.field('entries', arrow.struct(entryType(type).fields.map((own) => arrowField(own, arrow))), false),
        ],
      };
    case 'struct':
      return arrow.struct(type.fields.map((own) => arrowField({ ...own, nullable: true }, arrow)));
    case 'variant':
      return arrow.struct([
        arrow.field('value', arrow.binary(), false),
        arrow.field('metadata', arrow.binary(), false, new Map([['variant', 'true']])),
      ]);
    default:
      return {
        void: arrow.nullType,
        boolean: arrow.bool,
        tinyint: arrow.int8,
        smallint: arrow.int16,
        int: arrow.int32,
        bigint: arrow.int64,
        float: arrow.float32,
        double: arrow.float64,
        string: arrow.utf8,
        binary: arrow.binary,
        date: arrow.dateDay,
        timestamp: () => arrow.timestamp(MICROSECOND, 'UTC'),
        timestamp_ntz: () => arrow.timestamp(MICROSECOND),
        yearMonthInterval: () => arrow.interval(arrow.IntervalUnit.YEAR_MONTH),
        dayTimeInterval: () => arrow.duration(MICROSECOND),
        interval: () => arrow.interval(arrow.IntervalUnit.MONTH_DAY_NANO),
      }[type.kind]();
  }
}

function packBits(length: number, isSet: (row: number) => boolean): Uint8Array {
  const bits = new Uint8Array(Math.ceil(length / 64) * 8);
  for (let row = 0; row < length; row++) if (isSet(row)) bits[row >> 3] |= 1 << (row & 7);
  return bits;
}

function offsetsOf(parts: readonly { readonly length: number }[]): Int32Array {
  const offsets = new Int32Array(parts.length + 1);
  parts.forEach(({ length }, row) => (offsets[row + 1] = offsets[row] + length));
  return offsets;
}

/** Integers of `words` 64-bit words each. */
function wideIntegers(values: readonly Value[], words: number): BigInt64Array {
  const output = new BigInt64Array(words * values.length);
  values.forEach((value, row) => {
    const big = BigInt((value as Exact | null) ?? 0);
    output[words * row] = big;
    if (words > 1) output[words * row + 1] = big >> 64n;
  });
  return output;
}

function byteBuffers(parts: readonly Uint8Array[]): Buffers {
  const offsets = offsetsOf(parts);
  const values = new Uint8Array(offsets[parts.length]);
  parts.forEach((part, row) => values.set(part, offsets[row]));
  return { offsets, values };
}

const isBorrowed = ({ buffer }: ArrayBufferView): boolean => borrowedBuffers.has(buffer);

function buffersOf(given: Vector, type: DataType, arrow: Library): Buffers {
  const vector = unpacked(given);
  const child = (values: readonly Value[], own: DataType): Flechette.Batch<unknown> =>
    arrowBatch(boxed(values), own, arrow);
  const numbers = (): ArrayLike<number> => (vector.layout === 'boxed' ? vector.values.map(Number) : vector.values);
  const filled = <Item>(empty: Item): Item[] => valuesOf(vector).map((value) => (value as Item | null) ?? empty);
  switch (type.kind) {
    case 'void':
      return {};
    case 'boolean': {
      const flags = numbers();
      return { values: packBits(flags.length, (row) => flags[row] === 1) };
    }
    case 'tinyint':
    case 'smallint':
    case 'float':
      return {
        values: new { tinyint: Int8Array, smallint: Int16Array, float: Float32Array }[type.kind](numbers() as number[]),
      };
    case 'int':
    case 'date':
    case 'yearMonthInterval':
      return {
        values: vector.layout === 'int32' && isBorrowed(vector.values) ? vector.values : new Int32Array(numbers()),
      };
    case 'double':
      return {
        values: vector.layout === 'float64' && isBorrowed(vector.values) ? vector.values : new Float64Array(numbers()),
      };
    case 'bigint':
    case 'timestamp':
    case 'timestamp_ntz':
    case 'dayTimeInterval':
      return { values: wideIntegers(valuesOf(vector), 1) };
    case 'decimal':
      return { values: new BigUint64Array(wideIntegers(valuesOf(vector), 2).buffer) };
    case 'interval': {
      const words = filled<CalendarInterval>({ months: 0, days: 0, micros: 0 }).flatMap(({ months, days, micros }) => [
        (BigInt(days) << 32n) | BigInt(months >>> 0),
        multiply(micros, 1000),
      ]);
      return { values: new Uint8Array(wideIntegers(words, 1).buffer) };
    }
    case 'string':
      return byteBuffers(filled('').map(encodeUtf8));
    case 'binary':
      return byteBuffers(filled(new Uint8Array()));
    case 'array': {
      const lists = filled<readonly Value[]>([]);
      return { offsets: offsetsOf(lists), children: [child(lists.flat(), type.elementType)] };
    }
    case 'map': {
      const entries = filled<MapValue>({ keys: [], values: [] }).map(({ keys, values }) =>
        keys.map((key, index) => [key, values[index]]),
      );
      return { offsets: offsetsOf(entries), children: [child(entries.flat(), entryType(type))] };
    }
    case 'struct': {
      const rows = filled<readonly Value[]>([]);
      return {
        children: type.fields.map(({ dataType }, index) =>
          child(
            rows.map((row) => row[index] ?? null),
            dataType,
          ),
        ),
      };
    }
    case 'variant': {
      const encoded = valuesOf(vector).map((value) => (value === null ? undefined : encodeVariant(value as Variant)));
      return {
        children: (['value', 'metadata'] as const).map((part) =>
          child(
            encoded.map((bytes) => bytes?.[part] ?? new Uint8Array()),
            BINARY,
          ),
        ),
      };
    }
  }
}

function arrowBatch(vector: Vector, type: DataType, arrow: Library): Flechette.Batch<unknown> {
  const { length } = vector.values;
  let nullCount = 0;
  const isPresent = (row: number): boolean =>
    !(vector.nulls?.[row] || vector.values[row] === null) || (nullCount++, false);
  const validity = packBits(length, isPresent);
  const stored = arrowType(type, arrow);
  const Kind = arrow.batchType(stored, EXTRACTION) as unknown as new (parts: object) => Flechette.Batch<unknown>;
  return new Kind({
    length,
    nullCount,
    type: stored,
    validity: nullCount > 0 ? validity : new Uint8Array(),
    ...buffersOf(vector, type, arrow),
  });
}

/** Call it under `whenReady`. */
export function arrowTableOf({ fields }: StructType, batches: readonly Batch[]): Flechette.Table {
  const arrow = flechette();
  const schema = {
    version: arrow.Version.V5,
    endianness: arrow.Endianness.Little,
    fields: fields.map((own) => arrowField({ ...own, nullable: true }, arrow)),
    metadata: null,
  };
  const columns = fields.map(
    ({ dataType }, index) =>
      new arrow.Column(
        batches.map((batch) => arrowBatch(batch.columns[index], dataType, arrow)),
        schema.fields[index].type,
      ),
  );
  return new arrow.Table(schema, columns);
}

export function arrowBytesOf(schema: StructType, batches: readonly Batch[], format: 'stream' | 'file'): Uint8Array {
  return flechette().tableToIPC(arrowTableOf(schema, batches), { format }) as Uint8Array;
}
