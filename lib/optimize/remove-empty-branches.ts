// Drops the branches of a union that a filter leaves with no rows, as one on a branch's constant tag does.
import { conjuncts } from '../plan/bound-tree.js';
import { extend } from '../plan/plan-nodes.js';
import { transformUp } from '../plan/plan-tree.js';
import type { Plan, Union } from '../plan/plan.js';

export function removeEmptyBranches(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'union' ? remove(node) : node));
}

function remove(plan: Union): Plan {
  const branches = plan.branches.filter((branch) => !isEmpty(branch.plan));
  if (branches.length > 1) return { ...plan, branches };
  const [only = plan.branches[0]] = branches;
  return extend(
    only.plan,
    plan.columns.map((column, index) => ({ column, value: only.columns[index] })),
  );
}

function isEmpty(plan: Plan): boolean {
  switch (plan.kind) {
    case 'scan':
    case 'union':
    case 'recursion':
      return false;
    case 'filter':
      return conjuncts(plan.condition).some((part) => part.kind === 'constant' && !part.value) || isEmpty(plan.input);
    case 'aggregate':
      return plan.keys.length > 0 && isEmpty(plan.input);
    case 'join': {
      const [needsLeft, needsRight] = [
        !['right', 'full'].includes(plan.type),
        ['inner', 'right', 'semi'].includes(plan.type),
      ];
      return (needsLeft && isEmpty(plan.left)) || (needsRight && isEmpty(plan.right));
    }
    default:
      return isEmpty(plan.input);
  }
}
