import type { Value } from '../values/value.js';
import type { Vector } from './vector.js';

/**
 * A kernel for whole columns, which makes no JS string, bigint or array for each row. A constant comes as a column too.
 * The caller puts NULL where an argument's NULL decides the result.
 */
export interface VectorKernel {
  /**
   * Gives `undefined` to leave the whole batch to the plain kernel.
   * @param plain Gives one row's result by the plain kernel.
   */
  (args: readonly Vector[], plain: (row: number) => Value): Vector | undefined;
  /** It is slow or fails readily, so it does not run ahead of a condition that may keep rows from it. */
  readonly isLazy?: boolean;
}

export function lazy(kernel: VectorKernel): VectorKernel {
  return Object.assign(kernel, { isLazy: true });
}

/** Whether each row that a loop reads has to be made into an object. */
export function isCostlyByRow({ layout }: Vector): boolean {
  return layout === 'utf8' || layout === 'int64' || layout === 'list' || layout === 'map' || layout === 'struct';
}
