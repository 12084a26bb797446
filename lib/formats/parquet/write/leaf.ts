import type { ParquetType, SchemaElement } from 'hyparquet';
import type { Value } from '../../../values/value.js';
import { withRoom } from '../../../vector/grow.js';
import type { Vector } from '../../../vector/vector.js';
import { PlainValues } from './plain.js';

/** The levels and the values of one leaf that wait for their row group to be written. */
export class PendingLeaf {
  readonly element: SchemaElement;
  /** The greatest levels. */
  readonly definition: number;
  readonly repetition: number;
  readonly values: PlainValues;
  /** The number of levels. */
  count = 0;
  definitions = new Int32Array(0);
  /** Unused if the leaf is in no list. */
  repetitions = new Int32Array(0);

  /** @param path From the table's column down to the leaf. */
  constructor(readonly path: readonly SchemaElement[]) {
    this.element = path[path.length - 1];
    this.definition = path.filter((step) => step.repetition_type !== 'REQUIRED').length;
    this.repetition = path.filter((step) => step.repetition_type === 'REPEATED').length;
    this.values = new PlainValues(this.element.type as ParquetType);
  }

  get byteLength(): number {
    return this.values.byteLength + 4 * this.count;
  }

  add(value: Value | undefined, definition: number, repetition: number): void {
    if (value != null) this.values.add(value);
    if (this.repetition > 0) (this.repetitions = withRoom(this.repetitions, this.count + 1))[this.count] = repetition;
    (this.definitions = withRoom(this.definitions, this.count + 1))[this.count++] = definition;
  }

  /** For a leaf that is itself a column of the table. */
  addVector(vector: Vector): void {
    const { values, nulls } = vector;
    const [start, before] = [this.count, this.values.count];
    this.values.addVector(vector);
    const definitions = (this.definitions = withRoom(this.definitions, (this.count += values.length)));
    if (this.values.count - before === values.length) definitions.fill(1, start, this.count);
    else
      for (let row = 0; row < values.length; row++)
        definitions[start + row] = Number(nulls ? !nulls[row] : values[row] !== null);
  }

  clear(): void {
    this.count = this.values.count = 0;
  }
}
