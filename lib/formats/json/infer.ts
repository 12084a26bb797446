import {
  ArrayType,
  BIGINT,
  BOOLEAN,
  DOUBLE,
  type DataType,
  STRING,
  type StructField,
  StructType,
  TIMESTAMP,
  VOID,
  field,
} from '../../types/data-type.js';
import { fitsLong } from '../../values/exact.js';
import { decimalTypeOf, widerScalar } from '../../values/inferred-types.js';
import { type Json, JsonArray, JsonNumber, JsonObject } from '../../values/json/tree.js';
import type { JsonOptions } from './options.js';

function scalarType(json: boolean | string | number | JsonNumber, options: JsonOptions): DataType {
  if (typeof json === 'string') {
    if (json === '') return VOID;
    const decimal = options.prefersDecimal ? decimalTypeOf(options.scalars.plainNumber(json)) : undefined;
    return decimal ?? (options.inferTimestamp && options.scalars.parseTimestamp(json) !== null ? TIMESTAMP : STRING);
  }
  if (options.primitivesAsString) return STRING;
  if (typeof json !== 'object') return typeof json === 'number' ? BIGINT : BOOLEAN;
  if (json.integral && fitsLong(BigInt(json.text))) return BIGINT;
  return json.integral || options.prefersDecimal ? (decimalTypeOf(json.text) ?? DOUBLE) : DOUBLE;
}

/** What has been seen at one place of the records. It grows in place, so a record that adds nothing costs little. */
export class JsonShape {
  private scalar: DataType = VOID;
  private fields: Map<string, JsonShape> | undefined;
  private element: JsonShape | undefined;
  /** Spark takes `""` for NULL here, and then fails to read it as anything but a STRING. */
  private sawEmptyString = false;
  /** The object that last had this key. If it has the key again, Spark infers a second field: the twin. */
  private owner: JsonObject | undefined;
  private twin: JsonShape | undefined;

  /** @param lossless Whether `""` counts as a key and as a STRING, so that every value can be read. */
  constructor(
    private readonly options: JsonOptions,
    private readonly lossless = false,
  ) {}

  add(json: Json): void {
    if (json === null || this.scalar === STRING) return;
    if (json instanceof JsonObject) {
      const fields = (this.fields ??= new Map<string, JsonShape>());
      for (let index = 0; index < json.keys.length; index++) {
        let shape = fields.get(json.keys[index]);
        if (!shape) fields.set(json.keys[index], (shape = new JsonShape(this.options, this.lossless)));
        if (!this.lossless) {
          while (shape.owner === json) shape = shape.twin ??= new JsonShape(this.options);
          shape.owner = json;
        }
        shape.add(json.values[index]);
      }
    } else if (json instanceof JsonArray) {
      this.element ??= new JsonShape(this.options, this.lossless);
      for (const item of json.items) this.element.add(item);
    } else {
      if (json === '') this.sawEmptyString = true;
      this.scalar = widerScalar(this.scalar, scalarType(json, this.options));
    }
  }

  /** Gives `undefined` where nothing is left to keep: Spark drops empty structs, and all-NULL fields if asked to. */
  type(): DataType | undefined {
    const { scalar, fields, element } = this;
    const kinds = [scalar !== VOID, fields, element].filter(Boolean);
    if (kinds.length > 1 || (this.sawEmptyString && this.lossless)) return STRING;
    if (fields) {
      const kept = [...fields.keys()].sort().flatMap((name) => {
        const twins: StructField[] = [];
        for (let shape = fields.get(name); shape && (name !== '' || this.lossless); shape = shape.twin) {
          const type = shape.type();
          if (type) twins.push(field(name, type));
        }
        return twins;
      });
      return kept.length > 0 ? new StructType(kept) : undefined;
    }
    if (element) {
      const type = element.type();
      return type && new ArrayType(type);
    }
    return scalar !== VOID ? scalar : this.options.dropFieldIfAllNull ? undefined : STRING;
  }
}
