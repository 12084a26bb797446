import { BIGINT, StructType, field } from '../types/data-type.js';
import { add, floorDivide, multiply, negate, subtract } from '../values/exact.js';
import type { Exact } from '../values/value.js';
import { type Progression, type Table } from './table.js';
import { type Vector, vectorOf } from './vector.js';

function progression(first: Exact, step: Exact, length: number): Vector {
  const span = multiply(step, length);
  if (typeof first !== 'number' || typeof span !== 'number' || typeof add(first, span) !== 'number') {
    return vectorOf(
      BIGINT,
      Array.from({ length }, (_, row) => add(first, multiply(step, row))),
    );
  }
  const values = new Float64Array(length);
  for (let row = 0; row < length; row++) values[row] = first + row * (step as number);
  return { layout: 'float64', values, nulls: null };
}

/** The integers from `start` up to `end`, made as they are read. */
export function rangeTable(content: Progression): Table {
  const { start, end, step } = content;
  const count = negate(floorDivide(subtract(start, end), step));
  return {
    schema: new StructType([field('id', BIGINT, false)]),
    description: `range(${start}, ${end}, ${step})`,
    estimatedRows: Math.max(0, Number(count)),
    content,
    statistics() {
      const ends = [Number(start), Number(add(start, multiply(subtract(count, 1), step)))];
      return { min: Math.min(...ends), max: Math.max(...ends), nullFraction: 0, distinct: Math.max(0, Number(count)) };
    },
    *scan({ columns, batchSize }) {
      for (let done: Exact = 0; done < count; done = add(done, batchSize)) {
        const length = Math.min(batchSize, Number(subtract(count, done)));
        const first = add(start, multiply(done, step));
        yield { length, columns: columns.map(() => progression(first, step, length)) };
      }
    },
  };
}
