// JSON to values of a given type. A field that does not fit becomes NULL, and the rest of its record is kept.
import { type DataType, type DecimalType, STRING, type StructType } from '../../types/data-type.js';
import { containsType } from '../../types/predicates.js';
import { castKernel } from '../../values/cast/cast.js';
import { parseCalendarInterval } from '../../values/datetime/interval-text.js';
import { UTC } from '../../values/datetime/zone.js';
import { exact, fitsLong, multiply } from '../../values/exact.js';
import { NON_NUMERIC } from '../../values/json/lexer.js';
import { compactJson, sourceJson } from '../../values/json/text.js';
import { type Json, JsonArray, JsonNumber, JsonObject } from '../../values/json/tree.js';
import { decodeStrictBase64 } from '../../values/text/base64.js';
import type { Exact, Value } from '../../values/value.js';
import { variantOfJson } from '../../values/variant/json.js';
import type { JsonOptions } from './options.js';

/** Gives `undefined` for a value that does not fit at all. */
export type Converter = (json: Json) => Value | undefined;

export interface Misfit {
  readonly json: Json;
  readonly type: DataType;
  readonly field?: string;
}

export function hasOnlyTextKeys(type: DataType): boolean {
  return !containsType(type, (inner) => inner.kind === 'map' && inner.keyType.kind !== 'string');
}

function integerWithin(least: number, most: number): Converter {
  return (json) => (typeof json === 'number' && json >= least && json <= most ? json + 0 : undefined);
}

function longOf(json: Json): Exact | undefined {
  if (typeof json === 'number') return json === 0 ? 0 : json;
  if (!(json instanceof JsonNumber && json.integral)) return undefined;
  const value = exact(BigInt(json.text));
  return fitsLong(value) ? value : undefined;
}

function fromString(parse: (text: string) => Value): Converter {
  return (json) => (typeof json === 'string' ? (parse(json) ?? undefined) : undefined);
}

/** Makes converters, and remembers the first field that they had to leave NULL. */
export class JsonConversion {
  private misfit: Misfit | undefined;

  /** @param verbatim Whether a STRING takes other JSON as it was written, as in files, or as Spark copies it. */
  constructor(
    readonly options: JsonOptions,
    readonly verbatim: boolean,
  ) {}

  converter(type: DataType): Converter {
    if (type.kind === 'variant') return variantOfJson;
    const convert = this.ofNonNull(type);
    return (json) => (json === null ? null : convert(json));
  }

  /** The first misfit since the last call. */
  takeMisfit(): Misfit | undefined {
    const { misfit } = this;
    this.misfit = undefined;
    return misfit;
  }

  /** Gives the function that puts a whole record into a row of NULLs. */
  rowFiller(schema: StructType): (json: Json, row: Value[]) => void {
    const isSingle = this.options.singleVariantColumn !== undefined;
    const fill = this.fieldFiller(schema);
    return (json, row) => {
      if (isSingle)
        fill(
          new JsonObject(
            schema.fields.slice(0, 1).map(({ name }) => name),
            [json],
            '',
          ),
          row,
        );
      else if (json instanceof JsonObject) fill(json, row);
      else this.misfit ??= { json, type: schema };
    };
  }

  private fieldFiller({ fields }: StructType): (json: JsonObject, row: Value[]) => Value[] {
    const positions = new Map(fields.map(({ name }, index) => [name, index]));
    const converters = fields.map(({ dataType }) => this.converter(dataType));
    // Records mostly have the same keys in the same order, which saves looking them up.
    const lastKeys: string[] = [];
    const lastPositions: number[] = [];
    return ({ keys, values }, row) => {
      for (let index = 0; index < keys.length; index++) {
        const key = keys[index];
        if (lastKeys[index] !== key) {
          lastKeys[index] = key;
          lastPositions[index] = positions.get(key) ?? -1;
        }
        const position = lastPositions[index];
        if (position < 0) continue;
        const value = converters[position](values[index]);
        if (value !== undefined) row[position] = value;
        else this.misfit ??= { json: values[index], type: fields[position].dataType, field: key };
      }
      return row;
    };
  }

  private each(type: DataType): (items: readonly Json[]) => Value[] | undefined {
    const convert = this.converter(type);
    return (items) => {
      const values = items.map(convert);
      return values.includes(undefined) ? undefined : (values as Value[]);
    };
  }

  private double(json: Json): number | undefined {
    if (typeof json === 'number') return json + 0;
    if (json instanceof JsonNumber) return json.toDouble();
    const spelt =
      typeof json === 'string' && this.options.parser.syntax.allowNonNumericNumbers && NON_NUMERIC.test(json);
    return spelt ? new JsonNumber(json, false).toDouble() : undefined;
  }

  private decimal(type: DecimalType): Converter {
    const cast = castKernel(STRING, type, 'try', UTC);
    return (json) => {
      if (typeof json === 'string' && json === json.trim())
        return cast(this.options.scalars.plainNumber(json)) ?? undefined;
      return typeof json === 'number' || json instanceof JsonNumber ? (cast(sourceJson(json)) ?? undefined) : undefined;
    };
  }

  private ofNonNull(type: DataType): Converter {
    const { scalars } = this.options;
    switch (type.kind) {
      case 'string': {
        const textOf = this.verbatim ? sourceJson : compactJson;
        return (json) => (typeof json === 'string' ? json : textOf(json));
      }
      case 'boolean':
        return (json) => (typeof json === 'boolean' ? json : undefined);
      case 'tinyint':
        // Spark takes an unsigned byte too, and wraps it.
        return (json) => (typeof json === 'number' && json >= -128 && json <= 255 ? (json << 24) >> 24 : undefined);
      case 'smallint':
        return integerWithin(-(2 ** 15), 2 ** 15 - 1);
      case 'int':
        return integerWithin(-(2 ** 31), 2 ** 31 - 1);
      case 'bigint':
        return longOf;
      case 'double':
        return (json) => this.double(json);
      case 'float':
        return (json) => {
          const value = this.double(json);
          return value === undefined ? undefined : Math.fround(value);
        };
      case 'decimal':
        return this.decimal(type);
      case 'binary':
        return fromString((text) => (text.replace(/\s/g, '').length % 4 === 0 ? decodeStrictBase64(text) : null));
      case 'date':
        return fromString(scalars.parseDate);
      case 'timestamp':
        return (json) => {
          if (typeof json === 'string') return scalars.parseTimestamp(json) ?? undefined;
          const seconds = longOf(json);
          return seconds !== undefined && fitsLong(multiply(seconds, 1e6)) ? multiply(seconds, 1e6) : undefined;
        };
      case 'timestamp_ntz':
        return fromString(scalars.parseTimestampNtz);
      case 'interval':
        return fromString(parseCalendarInterval);
      case 'yearMonthInterval':
      case 'dayTimeInterval':
        return fromString(castKernel(STRING, type, 'try', UTC));
      case 'struct': {
        const [fill, empty] = [this.fieldFiller(type), type.fields.map((): Value => null)];
        return (json) => (json instanceof JsonObject ? fill(json, empty.slice()) : undefined);
      }
      case 'array': {
        const convert = this.each(type.elementType);
        return (json) => (json instanceof JsonArray ? convert(json.items) : undefined);
      }
      case 'map': {
        const convert = this.each(type.valueType);
        return (json) => {
          if (!(json instanceof JsonObject)) return undefined;
          const values = convert(json.values);
          // A key that repeats stays in the map twice, as in Spark.
          return values && { keys: json.keys, values };
        };
      }
      default:
        return () => null;
    }
  }
}
