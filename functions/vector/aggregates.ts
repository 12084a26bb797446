import { dimensionsDiffer } from '../../lib/errors/embeddings.js';
import { aggregateFunction, folding } from '../define/index.js';
import { A_VECTOR, type Elements, VECTOR, isWhole } from './parameters.js';

/** The sum or the mean of `count` vectors. As in Spark, every step rounds to a FLOAT. */
interface Running {
  readonly values: number[];
  count: number;
}

/** Gives what an element becomes when that of `added` more vectors joins it, making `count` in all. */
type Combine = (own: number, other: number, added: number, count: number) => number;

function elementWise(combine: Combine) {
  return aggregateFunction({
    since: '4.2',
    args: [VECTOR],
    returns: A_VECTOR,
    prepare({ name }) {
      const join = (state: Running | null, other: readonly number[], added: number): Running => {
        if (!state) return { values: [...other], count: added };
        const { values } = state;
        if (values.length !== other.length) throw dimensionsDiffer(name, values.length, other.length);
        state.count += added;
        for (let at = 0; at < values.length; at++)
          values[at] = Math.fround(combine(values[at], other[at], added, state.count));
        return state;
      };
      return folding<Running | null>({
        start: () => null,
        add: (state, vector: Elements) => (isWhole(vector) ? join(state, vector, 1) : state),
        merge: (state, later) => (later ? join(state, later.values, later.count) : state),
        finish: (state) => state && [...state.values],
        sizeOf: (state) => state?.values.length ?? 0,
      });
    },
  });
}

/**
 * The sum of the group's vectors, element by element. Since Spark 4.2.
 * @param vector An ARRAY<FLOAT>, of one length in all rows.
 * @returns ARRAY<FLOAT>.
 * @nulls A vector that has a NULL element is skipped too.
 * @example fromColumns({ v: [[1, 2], [3, 6]] }).agg(F.vector_sum(col('v').cast('array<float>'))) // [4.0, 8.0]
 * @example sql`SELECT vector_sum(v) FROM VALUES (array(1F, 0F)), (array(0F, 3F)) AS t(v)` // [1.0, 3.0]
 */
export const vector_sum = elementWise((own, other) => own + other);

/**
 * The mean of the group's vectors, element by element. Since Spark 4.2.
 * @param vector An ARRAY<FLOAT>, of one length in all rows.
 * @returns ARRAY<FLOAT>.
 * @nulls A vector that has a NULL element is skipped too.
 * @example fromColumns({ v: [[1, 2], [3, 6]] }).agg(F.vector_avg(col('v').cast('array<float>'))) // [2.0, 4.0]
 * @example sql`SELECT vector_avg(v) FROM VALUES (array(1F, 0F)), (array(0F, 3F)) AS t(v)` // [0.5, 1.5]
 */
export const vector_avg = elementWise((own, other, added, count) => {
  const { fround } = Math;
  return own + fround(fround(other - own) * fround(added / count));
});
