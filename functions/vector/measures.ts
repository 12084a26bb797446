// Lengths of vectors, and distances between them. Sums are made in doubles, and only the result is rounded to a FLOAT.
import { dimensionsDiffer, invalidNormDegree } from '../../lib/errors/embeddings.js';
import { type Expression, literalOf } from '../../lib/plan/expression.js';
import { type Call, FLOAT, converted, exactly, scalar, withDefault } from '../define/index.js';
import { A_VECTOR, type Elements, VECTOR, isWhole } from './parameters.js';

type Numbers = readonly number[];

function dot(left: Numbers, right: Numbers): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

function distance(left: Numbers, right: Numbers): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += (left[index] - right[index]) ** 2;
  return Math.sqrt(sum);
}

function cosine(left: Numbers, right: Numbers): number | null {
  const lengths = Math.sqrt(dot(left, left) * dot(right, right));
  return lengths === 0 ? null : dot(left, right) / lengths;
}

function ofPair(measure: (left: Numbers, right: Numbers) => number | null) {
  return scalar({
    since: '4.2',
    args: [VECTOR, VECTOR],
    returns: FLOAT,
    nullable: true,
    prepare:
      ({ name }) =>
      (left: Elements, right: Elements) => {
        if (left.length !== right.length) throw dimensionsDiffer(name, left.length, right.length);
        const result = isWhole(left) && isWhole(right) ? measure(left, right) : null;
        return result === null ? null : Math.fround(result);
      },
  });
}

/**
 * The dot product of two vectors. Since Spark 4.2.
 * @param left An ARRAY<FLOAT>.
 * @param right Another of the same length.
 * @nulls A NULL element gives NULL.
 * @example fromColumns({ v: [[3, 4]] })
 *   .select(F.vector_inner_product(col('v').cast('array<float>'), expr('array(1F, 0F)'))) // 3.0
 * @example sql`SELECT vector_inner_product(array(1F, 2F), array(2F, 2F))` // 6.0
 */
export const vector_inner_product = ofPair(dot);

/**
 * The Euclidean distance between two vectors. Since Spark 4.2.
 * @param left An ARRAY<FLOAT>.
 * @param right Another of the same length.
 * @nulls A NULL element gives NULL.
 * @example fromColumns({ v: [[3, 4]] })
 *   .select(F.vector_l2_distance(col('v').cast('array<float>'), expr('array(1F, 0F)'))) // 4.472136
 * @example sql`SELECT vector_l2_distance(array(1F, 2F), array(2F, 2F))` // 1.0
 */
export const vector_l2_distance = ofPair(distance);

/**
 * The cosine of the angle between two vectors. Since Spark 4.2.
 * @param left An ARRAY<FLOAT>.
 * @param right Another of the same length.
 * @nulls A NULL element gives NULL, and so does a vector of zeros.
 * @example fromColumns({ v: [[3, 4]] })
 *   .select(F.vector_cosine_similarity(col('v').cast('array<float>'), expr('array(1F, 0F)'))) // 0.6
 * @example sql`SELECT vector_cosine_similarity(array(1F, 2F), array(2F, 2F))` // 0.9486833
 */
export const vector_cosine_similarity = ofPair(cosine);

const floatOf = (degree: number): Expression => literalOf(FLOAT, Math.fround(degree));
const withDegree = {
  since: '4.2',
  args: [VECTOR, withDefault(converted(exactly(FLOAT), floatOf), 2)],
  nullable: true,
} as const;

function normOf(vector: Elements, degree: number, { name }: Call): number | null {
  if (degree !== 1 && degree !== 2 && degree !== Infinity) throw invalidNormDegree(name, degree);
  if (!isWhole(vector)) return null;
  if (degree === 2) return Math.sqrt(dot(vector, vector));
  return vector.reduce((norm, item) => (degree === 1 ? norm + Math.abs(item) : Math.max(norm, Math.abs(item))), 0);
}

/**
 * The length of a vector. Since Spark 4.2.
 * @param vector An ARRAY<FLOAT>.
 * @param [degree] A FLOAT: 2, the default, for the Euclidean length, 1 for the sum of the magnitudes, or infinity for
 *   the greatest.
 * @nulls A NULL element gives NULL.
 * @example fromColumns({ v: [[3, 4]] })
 *   .select(F.vector_norm(col('v').cast('array<float>'))) // 5.0
 * @example sql`SELECT vector_norm(array(3F, -4F), 1F)` // 7.0
 */
export const vector_norm = scalar({
  ...withDegree,
  returns: FLOAT,
  prepare: (call) => (vector: Elements, degree: number) => {
    const norm = normOf(vector, degree, call);
    return norm === null ? null : Math.fround(norm);
  },
});

/**
 * A vector divided by its {@link vector_norm}. Since Spark 4.2.
 * @returns ARRAY<FLOAT>.
 * @nulls A NULL element gives NULL, and so does a vector of zeros.
 * @example fromColumns({ v: [[3, 4]] })
 *   .select(F.vector_normalize(col('v').cast('array<float>'))) // [0.6, 0.8]
 * @example sql`SELECT vector_normalize(array(1F, 3F), 1F)` // [0.25, 0.75]
 */
export const vector_normalize = scalar({
  ...withDegree,
  returns: A_VECTOR,
  prepare: (call) => (vector: Elements, degree: number) => {
    const norm = normOf(vector, degree, call);
    if (norm === null || (norm === 0 && vector.length > 0)) return null;
    return (vector as Numbers).map((item) => Math.fround(item / norm));
  },
});
