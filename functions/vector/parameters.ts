import { ArrayType, FLOAT, type Fixed, computed, typeClass } from '../define/index.js';

export type Elements = readonly (number | null)[];

/** Spark casts nothing to it. */
export const VECTOR = typeClass<Elements>(
  'ARRAY<FLOAT>',
  (type) => type.kind === 'array' && type.elementType.kind === 'float',
);

export const A_VECTOR = computed<Fixed<number[] | null>>(() => new ArrayType(FLOAT, false));

export const isWhole = (vector: Elements): vector is readonly number[] => !vector.includes(null);
