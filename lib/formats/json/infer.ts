// Infers the type of JSON values. The tokenizer is asked only for values of a kind that is new at their place.
import {
  ArrayType,
  BIGINT,
  BOOLEAN,
  DOUBLE,
  type DataType,
  DecimalType,
  STRING,
  type StructField,
  StructType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  VOID,
  field,
} from '../../types/data-type.js';
import { fitsLong } from '../../values/exact.js';
import { decimalTypeOf, widerScalar } from '../../values/inferred-types.js';
import { Guide, type Route } from '../../values/json/guide.js';
import { Cell, Kind } from '../../values/json/tokens.js';
import type { JsonOptions } from './options.js';

/** What has been seen at one place of the values. */
interface Shape<Scalar = DataType> {
  /** None, if only damaged records have had the place. */
  kinds: number;
  scalar: Scalar;
  fields?: Map<string, Shape<Scalar>>;
  element?: Shape<Scalar>;
  /** If an object has a key twice, Spark infers a second field. */
  twin?: Shape<Scalar>;
}

/** A shape without twins, as data that can go between threads. */
export type PlainShape = Shape<number | [precision: number, scale: number]>;

/** In a plain shape these go by their index. */
const SCALARS: readonly DataType[] = [VOID, BOOLEAN, BIGINT, DOUBLE, TIMESTAMP, TIMESTAMP_NTZ, STRING];

const newShape = (): Shape => ({ kinds: 0, scalar: VOID, fields: undefined, element: undefined, twin: undefined });

function fieldOf(shape: Shape, key: string): Shape {
  let found = (shape.fields ??= new Map<string, Shape>()).get(key);
  if (!found) shape.fields.set(key, (found = newShape()));
  return found;
}

function plainShape({ kinds, scalar, fields, element }: Shape): PlainShape {
  return {
    kinds,
    scalar: scalar.kind === 'decimal' ? [scalar.precision, scalar.scale] : SCALARS.indexOf(scalar),
    fields: fields && new Map([...fields].map(([key, shape]) => [key, plainShape(shape)])),
    element: element && plainShape(element),
  };
}

function mergeShape(into: Shape, { kinds, scalar, fields, element }: PlainShape): void {
  into.kinds |= kinds;
  into.scalar = widerScalar(into.scalar, typeof scalar === 'number' ? SCALARS[scalar] : new DecimalType(...scalar));
  for (const [key, shape] of fields ?? []) mergeShape(fieldOf(into, key), shape);
  if (element) mergeShape((into.element ??= newShape()), element);
}

export class JsonInference {
  private readonly root = newShape();
  /** By their labels: the guides that were given out, and their places. */
  private guides: Guide[] = [];
  private shapes: Shape[] = [];

  /** @param lossless Whether `""` counts as a key and as a STRING, so that every value can be read. */
  constructor(
    private readonly options: JsonOptions,
    private readonly lossless = false,
  ) {}

  /** For a whole value. */
  guide(): Guide {
    return this.guideTo(this.root);
  }

  /** For the members of a record. */
  route(): Route {
    return this.routeInto(this.root);
  }

  /** Lets go of the guides so far. */
  forgetGuides(): void {
    [this.guides, this.shapes] = [[], []];
  }

  /** Takes in the tokens that its guides have put on the tape, from `first` up to `end`. */
  add(first: number, end: number): void {
    const { tape } = this.options.parser;
    for (let token = first; token < end; token += Cell.Count) {
      const [kind, label] = [tape[token], tape[token + Cell.Label]];
      const shape = this.shapes[label];
      shape.kinds |= kind;
      if (shape.scalar !== STRING) shape.scalar = widerScalar(shape.scalar, this.scalarType(token, shape.scalar));
      this.guides[label].wanted = this.stillTelling(shape);
    }
  }

  get plain(): PlainShape {
    return plainShape(this.root);
  }

  merge(other: PlainShape): void {
    mergeShape(this.root, other);
  }

  /** Gives `undefined` where nothing is left to keep: Spark drops empty structs, and all-NULL fields if asked to. */
  type(shape = this.root): DataType | undefined {
    const { kinds, scalar } = shape;
    const sorts = [scalar !== VOID, kinds & Kind.Object, kinds & Kind.Array].filter(Boolean);
    // Spark takes `""` for NULL here, and then fails to read it as anything but a STRING.
    if (sorts.length > 1 || (kinds & Kind.EmptyString && this.lossless)) return STRING;
    if (kinds & Kind.Object) {
      const kept = this.fields(shape);
      return kept.length > 0 ? new StructType(kept) : undefined;
    }
    if (kinds & Kind.Array) {
      const type = this.type(shape.element ?? newShape());
      return type && new ArrayType(type);
    }
    return scalar !== VOID ? scalar : this.options.dropFieldIfAllNull ? undefined : STRING;
  }

  fields({ fields } = this.root): StructField[] {
    return [...(fields?.keys() ?? [])].sort().flatMap((name) => {
      const twins: StructField[] = [];
      for (let shape = fields?.get(name); shape?.kinds && (name !== '' || this.lossless); shape = shape.twin) {
        const type = this.type(shape);
        if (type) twins.push(field(name, type));
      }
      return twins;
    });
  }

  private guideTo(shape: Shape): Guide {
    const guide = new Guide(this.stillTelling(shape), this.routeInto(shape), this.shapes.push(shape) - 1);
    this.guides.push(guide);
    return guide;
  }

  private routeInto(shape: Shape): Route {
    let latest: Map<string, Shape> | undefined;
    return {
      splitsRepeats: !this.lossless,
      element: () => this.guideTo((shape.element ??= newShape())),
      member: (key) => {
        const earlier = latest?.get(key);
        const member = earlier ? (earlier.twin ??= newShape()) : fieldOf(shape, key);
        if (!this.lossless) (latest ??= new Map()).set(key, member);
        return this.guideTo(member);
      },
    };
  }

  /** The kinds of value that could change a shape: the new ones, and those whose type depends on their text. */
  private stillTelling({ kinds, scalar }: Shape): number {
    if (scalar === STRING) return 0;
    const { prefersDecimal, inferTimestamp } = this.options;
    const numbers = scalar === DOUBLE ? 0 : Kind.LongInteger | (prefersDecimal ? Kind.Fraction : 0);
    return ~kinds | numbers | (prefersDecimal || inferTimestamp ? Kind.PlainString | Kind.EscapedString : 0);
  }

  private scalarType(token: number, known: DataType): DataType {
    const { parser, scalars, prefersDecimal, inferTimestamp, primitivesAsString } = this.options;
    const [kind, start, end] = parser.tape.subarray(token, token + Cell.Count);
    if (kind & (Kind.Null | Kind.EmptyString | Kind.Container)) return VOID;
    if (kind & Kind.String) {
      const text = parser.stringAt(token);
      const decimal = prefersDecimal ? decimalTypeOf(scalars.plainNumber(text)) : undefined;
      return decimal ?? (inferTimestamp ? scalars.timestampTypeOf(text) : undefined) ?? STRING;
    }
    if (primitivesAsString) return STRING;
    if (kind <= Kind.Integer) return kind === Kind.Integer ? BIGINT : BOOLEAN;
    const isInteger = kind === Kind.LongInteger;
    if (isInteger && known.kind === 'decimal' && Math.max(end - start, 20) <= known.precision - known.scale)
      return known;
    const text = parser.textOf(start, end);
    if (isInteger && fitsLong(BigInt(text))) return BIGINT;
    return isInteger || prefersDecimal ? (decimalTypeOf(text) ?? DOUBLE) : DOUBLE;
  }
}
