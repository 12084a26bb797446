// Gives one side of a join the conditions that the other side's keys are known to meet, however deep within it they were applied.
import { conjuncts, isPlainKey, referencesOf, substitute } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import { sameExpression } from '../plan/fingerprint.js';
import { where } from '../plan/plan-nodes.js';
import { transformUp } from '../plan/plan-tree.js';
import type { Assignment, Plan, PlanJoin } from '../plan/plan.js';
import { sameType } from '../types/predicates.js';
import { cannotFail } from './failures.js';
import { withKeys } from './joins/find-keys.js';
import { pushDownFilters } from './push-down-filters.js';

export function inferPredicates(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'join' && node.correlated.length === 0 ? infer(node) : node));
}

function infer(plan: PlanJoin): Plan {
  const { type } = plan;
  const pairs = withKeys(plan).keys.flatMap(({ left, right }) => {
    const areColumns = left.kind === 'reference' && right.kind === 'reference';
    return areColumns && isPlainKey(left) && sameType(left.type, right.type) ? [{ left, right }] : [];
  });
  function narrowed(to: 'left' | 'right', from: 'left' | 'right'): Plan {
    const news = pairs.flatMap((pair) => {
      const offered = constraintsOn(pair[from], plan[from]).map((known) => renamed(known, pair[from], pair[to]));
      const own = offered.length > 0 ? constraintsOn(pair[to], plan[to]) : [];
      return offered.filter((condition) => !own.some((known) => sameExpression(known, condition)));
    });
    return news.length > 0 ? pushDownFilters(where(plan[to], news)) : plan[to];
  }
  // A side may lose rows if those without a match give nothing.
  const left = type === 'inner' || type === 'semi' || type === 'right' ? narrowed('left', 'right') : plan.left;
  const right = type === 'right' || type === 'full' ? plan.right : narrowed('right', 'left');
  return { ...plan, left, right };
}

const renamed = (condition: Bound, from: Reference, to: Reference): Bound =>
  substitute(condition, new Map([[from.id, to]]));

/** Conditions on one column alone that all the rows of a plan meet. The search ends at the scan or step that makes it. */
function constraintsOn(column: Reference, plan: Plan): Bound[] {
  function through(assignments: readonly Assignment[], input: Plan): Bound[] | undefined {
    const value = assignments.find((assignment) => assignment.column.id === column.id)?.value;
    if (value?.kind !== 'reference') return value && [];
    return constraintsOn(value, input).map((condition) => renamed(condition, value, column));
  }
  switch (plan.kind) {
    case 'scan':
    case 'union':
    case 'recursion':
      return [];
    case 'filter': {
      const isOwn = (part: Bound): boolean => {
        const used = referencesOf([part]);
        return used.size === 1 && used.has(column.id) && cannotFail(part);
      };
      return [...constraintsOn(column, plan.input), ...conjuncts(plan.condition).filter(isOwn)];
    }
    case 'extend':
      return through(plan.columns, plan.input) ?? constraintsOn(column, plan.input);
    case 'aggregate':
      return through(plan.keys, plan.input) ?? [];
    case 'join': {
      const left = plan.type === 'right' || plan.type === 'full' ? [] : constraintsOn(column, plan.left);
      return plan.type === 'inner' || plan.type === 'right' ? [...left, ...constraintsOn(column, plan.right)] : left;
    }
    default:
      return constraintsOn(column, plan.input);
  }
}
