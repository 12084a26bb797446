import { positionsOf } from '../expression/columns.js';
import type { Reference } from '../plan/bound.js';
import type { Generate } from '../plan/plan.js';
import type { Value } from '../values/value.js';
import { type Stream, flatMapBatches } from '../vector/stream.js';
import { take } from '../vector/take.js';
import { type Batch, pickColumns, valuesOf, vectorOf } from '../vector/vector.js';
import type { Execution } from './execution.js';

type Arrays = readonly (readonly Value[])[] | null;

export function generate(plan: Generate, columns: readonly Reference[], execution: Execution): Stream {
  const made = new Set(plan.columns.map(({ id }) => id));
  const carried = columns.filter(({ id }) => !made.has(id));
  const generated = columns.filter(({ id }) => made.has(id));
  const fields = positionsOf(generated, plan.columns);
  const positions = positionsOf(columns, [...carried, ...generated]);

  return flatMapBatches(execution.open(plan.input, [plan.arrays, ...carried]), function* (batch: Batch): Stream {
    const [arrays, ...rest] = batch.columns;
    const cursor = new ElementCursor(valuesOf(arrays) as Arrays[], plan.outer);
    for (let length; (length = Math.min(cursor.remaining, execution.batchSize)) > 0;) {
      const { parents, elements } = cursor.read(length, fields);
      const repeated = rest.map((column) => take(column, parents));
      const vectors = generated.map(({ type }, index) => vectorOf(type, elements[index]));
      yield pickColumns({ length, columns: [...repeated, ...vectors] }, positions);
    }
  });
}

/** Walks the elements of each row's arrays in turn. */
class ElementCursor {
  remaining = 0;
  private row = 0;
  private element = 0;
  private readonly fewest: number;

  constructor(
    private readonly rows: readonly Arrays[],
    outer: boolean,
  ) {
    this.fewest = outer ? 1 : 0;
    for (const arrays of rows) this.remaining += this.sizeOf(arrays);
  }

  /** The next `length` elements of the arrays at `fields`, and the row that each came from. */
  read(length: number, fields: readonly number[]): { parents: Int32Array; elements: Value[][] } {
    const parents = new Int32Array(length);
    const elements = fields.map(() => new Array<Value>(length));
    const read = { parents, elements };
    this.remaining -= length;
    for (let filled = 0; filled < length;) {
      const { row, element } = this;
      const arrays = this.rows[row];
      const size = this.sizeOf(arrays);
      const count = Math.min(size - element, length - filled);
      for (let index = 0; index < count; index++) parents[filled + index] = row;
      for (let field = 0; field < fields.length; field++) {
        const from = arrays?.[fields[field]];
        const into = elements[field];
        for (let index = 0; index < count; index++) into[filled + index] = from?.[element + index] ?? null;
      }
      filled += count;
      this.element = element + count < size ? element + count : 0;
      if (this.element === 0) this.row++;
    }
    return read;
  }

  private sizeOf(arrays: Arrays): number {
    return Math.max(arrays?.[0]?.length ?? 0, this.fewest);
  }
}
