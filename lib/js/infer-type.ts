import type { Decimal } from 'decimal.js';
import { mixedTypes, unfitValue } from '../errors/api.js';
import type { Settings } from '../settings.js';
import * as types from '../types/data-type.js';
import { ArrayType, type DataType, DecimalType, MapType, StructType, field } from '../types/data-type.js';
import { fitsLong } from '../values/exact.js';
import { Descent, type JsKind, entriesOf, fieldsOf, itemsOf, kindOf } from './classify.js';

const MOST_DIGITS = 38;
const LONG_DIGITS = 19;

const PLAIN: Partial<Record<JsKind, DataType>> = {
  null: types.VOID,
  string: types.STRING,
  boolean: types.BOOLEAN,
  instant: types.TIMESTAMP,
  binary: types.BINARY,
  yearMonthInterval: types.YEAR_TO_MONTH,
  dayTimeInterval: types.DAY_TO_SECOND,
  interval: types.CALENDAR_INTERVAL,
  variant: types.VARIANT,
};

/** What the numbers of one place have needed so far. */
class Numbers {
  private hasInteger = false;
  private hasDouble = false;
  private hasUnsafe = false;
  private hasDecimal = false;
  private digits = 0;
  private scale = 0;

  add(value: unknown): void {
    if (typeof value === 'number') {
      if (Number.isSafeInteger(value)) this.hasInteger = true;
      else this.hasDouble = true;
    } else if (typeof value === 'bigint' && fitsLong(value)) {
      this.hasInteger = true;
      this.hasUnsafe ||= !Number.isSafeInteger(Number(value));
    } else if (typeof value === 'bigint') this.addDecimal(value, String(value < 0 ? -value : value).length, 0);
    else {
      const decimal = value as Decimal;
      this.addDecimal(value, decimal.isZero() ? 0 : decimal.e + 1, decimal.decimalPlaces());
    }
  }

  private addDecimal(value: unknown, digits: number, scale: number): void {
    this.hasDecimal = true;
    this.digits = Math.max(this.digits, digits);
    this.scale = Math.max(this.scale, scale);
    if (!(this.digits + this.scale <= MOST_DIGITS))
      throw unfitValue(value, new DecimalType(MOST_DIGITS, Math.min(this.scale || 0, MOST_DIGITS)));
  }

  get type(): DataType {
    const digits = this.hasInteger ? Math.max(this.digits, LONG_DIGITS) : this.digits;
    const precision = Math.min(Math.max(digits + this.scale, 1), MOST_DIGITS);
    const exact = this.hasDecimal ? new DecimalType(precision, this.scale) : types.BIGINT;
    if (!this.hasDouble) return exact;
    if (this.hasDecimal || this.hasUnsafe) throw mixedTypes(exact, types.DOUBLE);
    return types.DOUBLE;
  }
}

/** The narrowest type that holds all the JS values that it has been shown, with no loss. */
export class TypeInference {
  private kind: JsKind = 'null';
  private numbers?: Numbers;
  /** A struct's fields, or under fixed names the parts of an array or a map. */
  private readonly parts = new Map<string, TypeInference>();

  private constructor(private readonly descent: Descent) {}

  static start(settings: Settings): TypeInference {
    return new TypeInference(new Descent(settings));
  }

  add(value: unknown): this {
    const own = kindOf(value);
    if (own === 'null') return this;
    const kind = own === 'bigint' || own === 'decimal' ? 'number' : own;
    if (this.kind !== kind && this.kind !== 'null')
      throw mixedTypes(this.type, new TypeInference(this.descent).add(value).type);
    this.kind = kind;
    if (kind === 'number') (this.numbers ??= new Numbers()).add(value);
    else if (!PLAIN[kind]) this.descent.into(value, () => this.addParts(value));
    return this;
  }

  private addParts(value: unknown): void {
    if (this.kind === 'array') {
      const element = this.part('element');
      for (const item of itemsOf(value)) element.add(item);
    } else if (this.kind === 'map') {
      for (const [key, item] of entriesOf(value)) {
        this.part('key').add(key);
        this.part('value').add(item);
      }
    } else {
      const fields = fieldsOf(value);
      for (const name of Object.keys(fields)) this.part(name).add(fields[name]);
    }
  }

  private part(name: string): TypeInference {
    let part = this.parts.get(name);
    if (!part) this.parts.set(name, (part = new TypeInference(this.descent)));
    return part;
  }

  get type(): DataType {
    if (this.numbers) return this.numbers.type;
    if (this.kind === 'array') return new ArrayType(this.part('element').type);
    if (this.kind === 'map') return new MapType(this.part('key').type, this.part('value').type);
    return PLAIN[this.kind] ?? new StructType([...this.parts].map(([name, part]) => field(name, part.type)));
  }
}
