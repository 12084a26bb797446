// What the operators of a plan really did, summed over all threads.
import type { Pipeline } from './physical-plan.js';

export interface OperatorMetrics {
  rows: number;
  /** This and `spilled` include its inputs'. */
  milliseconds: number;
  /** The most bytes that it held in any one task. */
  memory: number;
  spilled: number;
}

export interface PipelineMetrics {
  /** In the order of `nodesOf`. */
  readonly operators: readonly OperatorMetrics[];
  morsels: number;
  byWorkers: number;
  /** By the clock, from its first morsel to its last. */
  milliseconds: number;
  /** The bytes of its buffered rows, in memory and on the disk. */
  memory: number;
  spilled: number;
}

export type QueryMetrics = Map<Pipeline, PipelineMetrics>;

export function newOperatorMetrics(count: number): OperatorMetrics[] {
  return Array.from({ length: count }, () => ({ rows: 0, milliseconds: 0, memory: 0, spilled: 0 }));
}

export function addOperatorMetrics(totals: readonly OperatorMetrics[], added: readonly OperatorMetrics[]): void {
  added.forEach(({ rows, milliseconds, memory, spilled }, index) => {
    const total = totals[index];
    total.rows += rows;
    total.milliseconds += milliseconds;
    total.memory = Math.max(total.memory, memory);
    total.spilled += spilled;
  });
}
