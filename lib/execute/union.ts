import { positionsOf } from '../expression/columns.js';
import type { Reference } from '../plan/bound.js';
import type { Union } from '../plan/plan.js';
import type { Stream } from '../vector/stream.js';
import type { Execution } from './execution.js';

export function* union(plan: Union, columns: readonly Reference[], execution: Execution): Stream {
  const positions = positionsOf(columns, plan.columns);
  for (const branch of plan.branches) {
    const outputs = positions.map((position) => branch.columns[position]);
    yield* execution.open(branch.plan, outputs);
  }
}
