import { locate } from '../errors/place.js';
import { quoteName } from '../errors/text.js';
import type { Settings } from '../settings.js';
import { BIGINT, BOOLEAN, DOUBLE, type DataType, STRING, type StructField, field } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { type Vector, boxed, valueAt, vectorOf } from '../vector/vector.js';
import { INTEGER_ENDS, fromJs } from './from-js.js';
import { TypeInference } from './infer-type.js';

export interface BuiltColumn {
  readonly field: StructField;
  readonly vector: Vector;
}

/** Past this many distinct strings, a dictionary is kept only if most strings are likely to repeat. */
const SMALL_DICTIONARY = 32_768;
const LARGEST_DICTIONARY = 2 ** 23;
const NO_NUMBERS = new Float64Array();
const NO_CODES = new Int32Array();

/**
 * Gathers one column of JS values. Numbers, booleans and strings go straight into their storage. A column of anything
 * else, or of a mixture, is kept as it comes and converted at the end.
 */
export class ColumnBuilder {
  private mode: 'empty' | 'integer' | 'number' | 'boolean' | 'dictionary' | 'string' | 'any' = 'empty';
  private nulls: Uint8Array | null = null;
  /** The row after the last that was set. */
  private next = 0;
  private numbers = NO_NUMBERS;
  /** Integers of 32 bits, booleans, or the codes of strings. */
  private codes = NO_CODES;
  private readonly dictionary = new Map<string, number>();
  private values: unknown[] = [];

  constructor(
    readonly name: string,
    private readonly length: number,
  ) {}

  /** Rows are set in order. One that is left out is NULL. */
  set(row: number, value: unknown): void {
    if (typeof value === 'number' && this.mode === 'integer' && Object.is(value, value | 0)) this.codes[row] = value;
    else if (typeof value === 'number' && this.mode === 'number') this.numbers[row] = value;
    else if (typeof value === 'string' && this.mode === 'dictionary') {
      const code = this.dictionary.get(value);
      if (code === undefined) this.setNewString(row, value);
      else this.codes[row] = code;
    } else if (value === null || value === undefined) return;
    else this.setOther(row, value);
    if (row > this.next) this.skipTo(row);
    this.next = row + 1;
  }

  private skipTo(row: number): void {
    const nulls = (this.nulls ??= new Uint8Array(this.length));
    while (this.next < row) nulls[this.next++] = 1;
  }

  private setNewString(row: number, value: string): void {
    const { size } = this.dictionary;
    if (size >= SMALL_DICTIONARY && (size >= LARGEST_DICTIONARY || this.areMostlyDistinct(size, row))) {
      this.unpack('string');
      this.values[row] = value;
    } else this.dictionary.set(value, (this.codes[row] = size));
  }

  /** Among `rows` drawn from n strings, about rows² / 2n are repeats. */
  private areMostlyDistinct(distinct: number, rows: number): boolean {
    return distinct * 4 > rows * 3 && (rows * rows) / (2 * (rows - distinct)) > this.length / 8;
  }

  private setOther(row: number, value: unknown): void {
    if (this.mode === 'empty') {
      this.start(value);
      this.set(row, value);
    } else if (this.mode === 'integer' && typeof value === 'number') {
      this.widen();
      this.numbers[row] = value;
    } else if (this.mode === 'boolean' && typeof value === 'boolean') this.codes[row] = value ? 1 : 0;
    else {
      if (this.mode !== 'any' && (this.mode !== 'string' || typeof value !== 'string')) this.unpack('any');
      this.values[row] = value;
    }
  }

  private start(first: unknown): void {
    if (typeof first === 'number' && !Number.isInteger(first)) this.widen();
    else if (typeof first === 'number' || typeof first === 'string' || typeof first === 'boolean') {
      this.mode = typeof first === 'number' ? 'integer' : typeof first === 'string' ? 'dictionary' : 'boolean';
      this.codes = new Int32Array(this.length);
    } else this.unpack('any');
  }

  private widen(): void {
    this.mode = 'number';
    this.numbers = new Float64Array(this.length);
    this.numbers.set(this.codes.subarray(0, this.next));
    this.codes = NO_CODES;
  }

  private unpack(mode: 'string' | 'any'): void {
    if (this.mode !== 'string' && this.mode !== 'any') {
      const packed = this.packed();
      this.values = new Array<unknown>(this.length).fill(null);
      if (packed) for (let row = 0; row < this.next; row++) this.values[row] = valueAt(packed.vector, row);
    }
    this.mode = mode;
  }

  /** The column as it is stored, if all its values are of one primitive type. */
  private packed(): { type: DataType; vector: Vector } | undefined {
    const { nulls } = this;
    switch (this.mode) {
      case 'integer':
        return { type: BIGINT, vector: { layout: 'int32', values: this.codes, nulls } };
      case 'number':
        return { type: DOUBLE, vector: { layout: 'float64', values: this.numbers, nulls } };
      case 'boolean':
        return { type: BOOLEAN, vector: { layout: 'boolean', values: new Uint8Array(this.codes), nulls } };
      case 'string':
        return { type: STRING, vector: boxed(this.values as Value[]) };
      case 'dictionary': {
        const dictionary = [...this.dictionary.keys()];
        return { type: STRING, vector: { layout: 'dictionary', values: this.codes, nulls, dictionary } };
      }
      default:
        return undefined;
    }
  }

  /** @param declared Absent when the type is to be inferred. */
  finish(declared: StructField | undefined, settings: Settings): BuiltColumn {
    if (this.next < this.length) this.skipTo(this.length);
    const wanted = declared?.dataType.kind ?? 'bigint';
    if (this.mode === 'integer' && wanted !== 'bigint' && wanted !== 'int') this.widen();
    const packed = declared?.nullable === false && this.nulls ? undefined : this.packed();
    const typed = packed && this.mode === 'number' ? narrowed(packed.vector, declared?.dataType) : packed;
    if (typed && (this.mode === 'integer' || typed.type.kind === (declared?.dataType ?? typed.type).kind))
      return { field: declared ?? field(this.name, typed.type), vector: typed.vector };
    this.unpack('any');
    return this.converted(declared, settings);
  }

  private converted(declared: StructField | undefined, settings: Settings): BuiltColumn {
    const { values, length } = this;
    let row = 0;
    try {
      const inference = TypeInference.start(settings);
      if (!declared) for (; row < length; row++) inference.add(values[row]);
      const own = declared ?? field(this.name, inference.type);
      const convert = fromJs(own.dataType, settings.zone, own.nullable);
      for (row = 0; row < length; row++) values[row] = convert(values[row]);
      return { field: own, vector: vectorOf(own.dataType, values as Value[]) };
    } catch (error) {
      throw locate(error, `the column ${quoteName(this.name)}${row < length ? `, at index ${row}` : ''}`);
    }
  }
}

/** Doubles as integers, in 32 bits where they fit, if they all are integers of the wanted type. */
function narrowed(doubles: Vector, wanted: DataType = BIGINT): { type: DataType; vector: Vector } {
  const unchanged = { type: DOUBLE, vector: doubles };
  const { kind } = wanted;
  if (kind !== 'bigint' && kind !== 'int' && kind !== 'smallint' && kind !== 'tinyint') return unchanged;
  const values = doubles.values as Float64Array;
  let least = 0;
  let most = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Math.trunc(value) !== value) return unchanged;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  const within = (end: number): boolean => least >= -end && most < end;
  if (!within(kind === 'bigint' ? 2 ** 53 : INTEGER_ENDS[kind]) || !Number.isSafeInteger(least)) return unchanged;
  const { nulls } = doubles;
  // Adding 0 turns -0, which no integer type has, into 0.
  const vector: Vector = within(INTEGER_ENDS.int)
    ? { layout: 'int32', values: new Int32Array(values), nulls }
    : { layout: 'float64', values: values.map((value) => value + 0), nulls };
  return { type: wanted, vector };
}
