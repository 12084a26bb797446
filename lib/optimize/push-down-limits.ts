// Lets a sort under a limit keep only its first rows, and computes columns only for the rows that a limit keeps.
import { isVolatile } from '../plan/bound-tree.js';
import { transformUp } from '../plan/plan-tree.js';
import type { Limit, Plan } from '../plan/plan.js';

export function pushDownLimits(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'limit' ? push(node) : node));
}

function push(limit: Limit): Plan {
  const { input, offset, count } = limit;
  if (input.kind === 'extend' && (offset === 0 || !input.columns.some(({ value }) => isVolatile(value)))) {
    return { ...input, input: push({ ...limit, input: input.input }) };
  }
  if (input.kind === 'limit') {
    const left = Math.max(0, input.count - offset);
    return push({ ...input, offset: input.offset + offset, count: Math.min(count, left) });
  }
  if (input.kind === 'sort' && count < Infinity) return { ...limit, input: { ...input, limit: offset + count } };
  return limit;
}
