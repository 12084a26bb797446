import { condition } from './spark-error.js';
import { quoteName } from './text.js';

export const dimensionsDiffer = condition(
  'VECTOR_DIMENSION_MISMATCH',
  (name: string, left: number, right: number) =>
    `${quoteName(name)} needs vectors of one length, but got ${left} and ${right} elements.`,
);

export const invalidNormDegree = condition(
  'INVALID_VECTOR_NORM_DEGREE',
  (name: string, degree: number) => `The degree of ${quoteName(name)} must be 1, 2 or infinity, not ${degree}.`,
);
