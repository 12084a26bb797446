// Columns of plain values. The common forms are read straight from the bytes, and any other by its converter.
import { DOUBLE, type DataType } from '../../types/data-type.js';
import { isDatetime } from '../../types/predicates.js';
import { quickReader } from '../../values/cast/from-bytes.js';
import { quickInt64, quickInteger } from '../../values/cast/quick-values.js';
import { unescapeBytes } from '../../values/json/escapes.js';
import { Byte, Cell, Kind } from '../../values/json/tokens.js';
import type { Exact, Value } from '../../values/value.js';
import { withRoom } from '../../grow.js';
import { TextBuilder } from '../../vector/text.js';
import { type Vector, boxed, layoutOf, valuesOf } from '../../vector/vector.js';
import { storeWords } from '../../vector/words.js';
import { ColumnBuilder } from './builder.js';
import type { Converter, JsonConversion } from './convert.js';

const NO_INTS = new Int32Array(0);

abstract class ScalarBuilder extends ColumnBuilder {
  private readonly converter: Converter;

  constructor(
    protected readonly type: DataType,
    protected readonly conversion: JsonConversion,
  ) {
    super(conversion.options.parser, type.kind === 'variant');
    this.converter = conversion.converter(type);
  }

  protected converted(token: number): Value | undefined {
    return this.converter(this.parser.treeAt(token));
  }
}

export class StringBuilder extends ScalarBuilder {
  private starts = NO_INTS;
  private ends = NO_INTS;
  private texts = new TextBuilder(0, 0);
  private expectedSize = 0;

  /** Sets a row to some of the parser's bytes. */
  putBytes(row: number, start: number, end: number): void {
    this.texts.append(this.parser.view, start, end);
    this.takeLast(row);
    this.present[row] = 1;
  }

  protected grow(rows: number): void {
    if (this.starts.length === 0) this.texts = new TextBuilder(rows, this.expectedSize);
    this.starts = withRoom(this.starts, rows);
    this.ends = withRoom(this.ends, rows);
  }

  protected set(row: number, token: number, kind: Kind): boolean {
    const { texts } = this;
    const { tape, bytes, view } = this.parser;
    const start = tape[token + Cell.Start];
    const end = tape[token + Cell.End];
    if (kind === Kind.PlainString || kind === Kind.EmptyString) texts.append(view, start + 1, end - 1);
    else if (kind === Kind.BareKey) texts.append(view, start, end);
    else if (kind === Kind.EscapedString) {
      const out = texts.reserve(end - start);
      texts.commit(unescapeBytes(bytes, start + 1, end - 1, texts.bytes, out));
    } else if (kind === Kind.Integer ? bytes[start] > Byte.Zero : kind <= Kind.True || this.conversion.verbatim)
      texts.append(view, start, end);
    else texts.appendText(this.converted(token) as string);
    this.takeLast(row);
    return true;
  }

  protected build(length: number): Vector {
    const [values, ends] = [this.starts.subarray(0, length), this.ends.subarray(0, length)];
    const { bytes } = this.texts.finish();
    this.starts = this.ends = NO_INTS;
    this.expectedSize = bytes.length + (bytes.length >> 3);
    return { layout: 'utf8', values, ends, nulls: this.nullsOf(length, values, ends), bytes };
  }

  private takeLast(row: number): void {
    const { offsets, length } = this.texts;
    this.starts[row] = offsets[length - 1];
    this.ends[row] = offsets[length];
  }
}

class LongBuilder extends ScalarBuilder {
  private lows = NO_INTS;
  private highs = NO_INTS;

  protected grow(rows: number): void {
    this.lows = withRoom(this.lows, rows);
    this.highs = withRoom(this.highs, rows);
  }

  protected set(row: number, token: number, kind: Kind): boolean {
    if (kind !== Kind.Integer) {
      const value = this.converted(token);
      return value !== undefined && storeWords(value as Exact, this.lows, this.highs, row);
    }
    const { tape, bytes } = this.parser;
    const start = tape[token + Cell.Start];
    const end = tape[token + Cell.End];
    return (
      quickInt64(bytes, start, end, this.lows, this.highs, row) ||
      storeWords(quickInteger(bytes, start, end), this.lows, this.highs, row)
    );
  }

  protected build(length: number): Vector {
    const [values, highs] = [this.lows.subarray(0, length), this.highs.subarray(0, length)];
    const nulls = this.nullsOf(length, values, highs);
    this.lows = this.highs = NO_INTS;
    let [beyondInt, beyondDouble] = [0, 0];
    for (let row = 0; row < length; row++) {
      beyondInt |= highs[row] ^ (values[row] >> 31);
      beyondDouble |= (highs[row] ^ (highs[row] >> 31)) >> 20;
    }
    if (beyondInt === 0) return { layout: 'int32', values, nulls };
    if (beyondDouble !== 0) return { layout: 'int64', values, highs, nulls };
    const doubles = new Float64Array(length);
    for (let row = 0; row < length; row++) doubles[row] = highs[row] * 2 ** 32 + (values[row] >>> 0);
    return { layout: 'float64', values: doubles, nulls };
  }
}

/** For the other types that are held as one number. */
class NumberBuilder extends ScalarBuilder {
  private values = new Float64Array(0);
  /** The rows whose values no double holds. */
  private readonly wide = new Map<number, bigint>();
  private readonly read = this.conversion.options.hasPattern(this.type)
    ? undefined
    : quickReader(this.type.kind === 'float' ? DOUBLE : this.type, this.conversion.options.scalars.zone);
  private readonly isQuoted = isDatetime(this.type);

  protected grow(rows: number): void {
    this.values = withRoom(this.values, rows);
  }

  protected set(row: number, token: number, kind: Kind): boolean {
    const { tape } = this.parser;
    const quick = this.quickValue(kind, tape[token + Cell.Start], tape[token + Cell.End]);
    if (!Number.isNaN(quick) && this.wide.size === 0) {
      this.values[row] = quick;
      return true;
    }
    const value = this.converted(token);
    if (value === undefined) return false;
    if (typeof value === 'bigint') this.wide.set(row, value);
    else this.wide.delete(row);
    this.values[row] = Number(value);
    return true;
  }

  protected build(length: number): Vector {
    const values = this.values.subarray(0, length);
    const nulls = this.nullsOf(length, values);
    const layout = layoutOf(this.type);
    this.values = new Float64Array(0);
    if (layout === 'int32') return { layout, values: new Int32Array(values), nulls };
    if (layout === 'boolean') return { layout, values: new Uint8Array(values), nulls };
    const vector = { layout: 'float64', values, nulls } as const;
    if (this.wide.size === 0) return vector;
    const widened = valuesOf(vector).map((value, row) => (value === null ? null : (this.wide.get(row) ?? value)));
    this.wide.clear();
    return boxed(widened);
  }

  override clear(row: number): void {
    super.clear(row);
    this.wide.delete(row);
  }

  /** NaN for what is not in a common form. */
  private quickValue(kind: Kind, start: number, end: number): number {
    const { read, type } = this;
    if (kind <= Kind.True) return type.kind === 'boolean' ? Number(kind === Kind.True) : NaN;
    if (!read) return NaN;
    if (this.isQuoted) return kind === Kind.PlainString ? read(this.parser.bytes, start + 1, end - 1) : NaN;
    const value = kind === Kind.Integer || kind === Kind.Fraction ? read(this.parser.bytes, start, end) : NaN;
    // An integer has no negative zero.
    const number = kind === Kind.Integer ? value + 0 : value;
    return type.kind === 'float' ? Math.fround(number) : number;
  }
}

class BoxedBuilder extends ScalarBuilder {
  private values: Value[] = [];

  protected grow(rows: number): void {
    while (this.values.length < rows) this.values.push(null);
  }

  protected set(row: number, token: number): boolean {
    const value = this.converted(token);
    if (value !== undefined) this.values[row] = value;
    return value !== undefined;
  }

  protected build(length: number): Vector {
    return boxed(
      this.values
        .splice(0)
        .slice(0, length)
        .map((value, row) => (this.present[row] === 1 ? value : null)),
    );
  }
}

export function scalarBuilder(type: DataType, conversion: JsonConversion): ColumnBuilder {
  if (type.kind === 'string') return new StringBuilder(type, conversion);
  if (type.kind === 'bigint') return new LongBuilder(type, conversion);
  return new (layoutOf(type) === 'boxed' ? BoxedBuilder : NumberBuilder)(type, conversion);
}
