// Our batches as a flechette table.
import type * as Flechette from '@uwdata/flechette';
import { viewOf } from '../../bytes.js';
import { intervalTooLong } from '../../errors/columnar.js';
import { BINARY, type DataType, type StructField, StructType, field } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import { fitsLong, multiply } from '../../values/exact.js';
import type { CalendarInterval, Exact } from '../../values/value.js';
import { asInt64 } from '../../vector/int64.js';
import { allRows, nullsOf } from '../../vector/take.js';
import { TextBuilder, asUtf8, totalSpan } from '../../vector/text.js';
import { type Batch, type Utf8Vector, type Vector, isFixed, valuesOf } from '../../vector/vector.js';
import { entriesOf, fieldsOf } from '../binary/children.js';
import { spansOfValues } from '../binary/spans.js';
import { borrowedBuffers, flechette } from './flechette.js';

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

function packBits(flags: Uint8Array, flip: 0 | 1): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 64) * 8);
  for (let row = 0; row < flags.length; row++) bits[row >> 3] |= (flags[row] ^ flip) << (row & 7);
  return bits;
}

/** Integers of `words` 32-bit words each. */
function wideIntegers(vector: Vector, words: 2 | 4): ArrayBuffer {
  const output = new Int32Array(words * vector.values.length);
  const halves = asInt64(vector);
  if (halves) {
    const { values, highs } = halves;
    for (let row = 0, at = 0; row < values.length; row++, at += words) {
      output[at] = values[row];
      output[at + 1] = highs[row];
      if (words === 4) output[at + 2] = output[at + 3] = highs[row] >> 31;
    }
  } else {
    const longs = new BigInt64Array(output.buffer);
    valuesOf(vector).forEach((value, row) => {
      longs[2 * row] = BigInt((value as Exact | null) ?? 0);
      longs[2 * row + 1] = BigInt((value as Exact | null) ?? 0) >> 64n;
    });
  }
  return output.buffer;
}

function intervalBytes(vector: Vector): Uint8Array {
  const bytes = new Uint8Array(16 * vector.values.length);
  const view = viewOf(bytes);
  valuesOf(vector).forEach((value, row) => {
    const { months = 0, days = 0, micros = 0 } = (value as CalendarInterval | null) ?? {};
    const nanos = multiply(micros, 1000);
    if (!fitsLong(nanos)) throw intervalTooLong();
    view.setInt32(16 * row, months, true);
    view.setInt32(16 * row + 4, days, true);
    view.setBigInt64(16 * row + 8, BigInt(nanos), true);
  });
  return bytes;
}

function byteBuffers(spans: Utf8Vector): Buffers {
  const builder = new TextBuilder(spans.values.length, totalSpan(spans));
  builder.appendAll(spans);
  return { offsets: builder.offsets.subarray(0, builder.length + 1), values: builder.bytes };
}

const isBorrowed = ({ buffer }: ArrayBufferView): boolean => borrowedBuffers.has(buffer);

function buffersOf(vector: Vector, type: DataType, arrow: Library): Buffers {
  const numbers = (): ArrayLike<number> => (isFixed(vector) ? vector.values : valuesOf(vector).map(Number));
  switch (type.kind) {
    case 'void':
      return {};
    case 'boolean':
      return { values: packBits(new Uint8Array(numbers()), 0) };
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
      return { values: new BigInt64Array(wideIntegers(vector, 2)) };
    case 'decimal':
      return { values: new BigUint64Array(wideIntegers(vector, 4)) };
    case 'interval':
      return { values: intervalBytes(vector) };
    case 'string':
      return byteBuffers(asUtf8(vector));
    case 'binary':
      return byteBuffers(spansOfValues(vector));
    case 'array': {
      const { offsets, children } = entriesOf(vector, type);
      return { offsets, children: [arrowBatch(children[0], type.elementType, arrow)] };
    }
    case 'map': {
      const { offsets, children } = entriesOf(vector, type);
      const entries: Vector = { layout: 'struct', values: allRows(children[0].values.length), nulls: null, children };
      return { offsets, children: [arrowBatch(entries, entryType(type), arrow)] };
    }
    case 'struct':
    case 'variant': {
      const types = type.kind === 'variant' ? [BINARY, BINARY] : innerTypes(type);
      return { children: fieldsOf(vector, type).map((child, index) => arrowBatch(child, types[index], arrow)) };
    }
  }
}

function arrowBatch(vector: Vector, type: DataType, arrow: Library): Flechette.Batch<unknown> {
  const nulls = nullsOf([vector]);
  let nullCount = 0;
  for (let row = 0; nulls && row < nulls.length; row++) nullCount += nulls[row];
  const stored = arrowType(type, arrow);
  const Kind = arrow.batchType(stored, EXTRACTION) as unknown as new (parts: object) => Flechette.Batch<unknown>;
  return new Kind({
    length: vector.values.length,
    nullCount,
    type: stored,
    validity: nulls ? packBits(nulls, 1) : new Uint8Array(),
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
