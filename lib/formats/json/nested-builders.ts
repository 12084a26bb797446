// Columns of structs, arrays and maps. What does not fit is left in their children, where no row points to it.
import { type DataType, STRING, type StructField } from '../../types/data-type.js';
import { Guide, NOTHING, type Route } from '../../values/json/guide.js';
import type { JsonParser } from '../../values/json/parse.js';
import { Cell, Kind } from '../../values/json/tokens.js';
import { withRoom } from '../../grow.js';
import type { Vector } from '../../vector/vector.js';
import { ColumnBuilder, Rows } from './builder.js';
import type { JsonConversion } from './convert.js';
import { scalarBuilder } from './scalar-builders.js';

const NO_INTS = new Int32Array(0);

/** What the builders of one column or table share. */
export interface Building {
  readonly conversion: JsonConversion;
  /** How many fields have been left NULL because their values did not fit. */
  misfits: number;
}

/** Rows made of the members of objects. */
export class Records extends Rows {
  private readonly parser: JsonParser;

  constructor(
    private readonly fields: readonly StructField[],
    private readonly building: Building,
  ) {
    super(fields.map(({ dataType }) => columnBuilder(dataType, building)));
    this.parser = building.conversion.options.parser;
  }

  route(): Route {
    const positions = new Map(this.fields.map(({ name }, index) => [name, index]));
    return {
      element: () => NOTHING,
      member: (key) => {
        const position = positions.get(key);
        return position === undefined ? undefined : this.columns[position].guide(position);
      },
    };
  }

  addObject(token: number): number {
    const { tape } = this.parser;
    const row = this.add();
    for (let inner = token + Cell.Count; inner < tape[token + Cell.Next]; inner = tape[inner + Cell.Next])
      if (!this.columns[tape[inner + Cell.Label]].put(row, inner)) this.building.misfits++;
    return row;
  }
}

class StructBuilder extends ColumnBuilder {
  private values = NO_INTS;

  constructor(
    parser: JsonParser,
    private readonly records: Records,
  ) {
    super(parser);
  }

  override guide(label: number): Guide {
    return new Guide(Kind.Any, this.records.route(), label);
  }

  protected grow(rows: number): void {
    this.values = withRoom(this.values, rows);
  }

  protected set(row: number, token: number, kind: Kind): boolean {
    if (kind === Kind.Object) this.values[row] = this.records.addObject(token);
    return kind === Kind.Object;
  }

  protected build(length: number): Vector {
    const values = this.values.subarray(0, length);
    this.values = NO_INTS;
    return { layout: 'struct', values, nulls: this.nullsOf(length, values), children: this.records.finish() };
  }
}

/** For arrays, and for maps, in which a key that repeats stays twice, as in Spark. */
export class ListBuilder extends ColumnBuilder {
  private starts = NO_INTS;
  private ends = NO_INTS;
  private readonly items: Rows;

  /** @param keys For a map. */
  constructor(
    parser: JsonParser,
    readonly element: ColumnBuilder,
    private readonly keys?: ColumnBuilder,
  ) {
    super(parser);
    this.items = new Rows(keys ? [keys, element] : [element]);
  }

  override guide(label: number): Guide {
    return new Guide(Kind.Any, { element: () => this.element.guide(0), wantsKeys: this.keys !== undefined }, label);
  }

  /** Sets a row to an array of one element. */
  putSingle(row: number, token: number): boolean {
    const item = this.items.add();
    [this.starts[row], this.ends[row], this.present[row]] = [item, item + 1, 1];
    return this.element.put(item, token);
  }

  protected grow(rows: number): void {
    this.starts = withRoom(this.starts, rows);
    this.ends = withRoom(this.ends, rows);
  }

  protected set(row: number, token: number, kind: Kind): boolean {
    const { items, keys, element } = this;
    if (kind !== (keys ? Kind.Object : Kind.Array)) return false;
    const { tape } = this.parser;
    const start = items.length;
    for (let inner = token + Cell.Count; inner < tape[token + Cell.Next]; inner = tape[inner + Cell.Next]) {
      const item = items.add();
      if (keys) {
        keys.put(item, inner);
        inner += Cell.Count;
      }
      if (!element.put(item, inner)) return false;
    }
    this.starts[row] = start;
    this.ends[row] = items.length;
    return true;
  }

  protected build(length: number): Vector {
    const [values, ends] = [this.starts.subarray(0, length), this.ends.subarray(0, length)];
    const nulls = this.nullsOf(length, values, ends);
    this.starts = this.ends = NO_INTS;
    return { layout: this.keys ? 'map' : 'list', values, ends, nulls, children: this.items.finish() };
  }
}

export function columnBuilder(type: DataType, building: Building): ColumnBuilder {
  const { conversion } = building;
  const { parser } = conversion.options;
  if (type.kind === 'struct') return new StructBuilder(parser, new Records(type.fields, building));
  if (type.kind === 'array') return new ListBuilder(parser, columnBuilder(type.elementType, building));
  if (type.kind !== 'map') return scalarBuilder(type, conversion);
  return new ListBuilder(parser, columnBuilder(type.valueType, building), scalarBuilder(STRING, conversion));
}
