// The text of one node of a plan.
import { orderText } from './bound-nodes.js';
import type { Bound } from './bound.js';
import { alternativeKeysOf, inequalitiesOf } from './join-predicates.js';
import { literalText } from './literal-text.js';
import { outputIds } from './plan-tree.js';
import type { Assignment, Plan, PlanJoin } from './plan.js';

const LONGEST_EXPRESSION = 300;

function show(node: Bound): string {
  const folded = node.kind === 'constant' && typeof node.value !== 'object';
  const text = folded ? literalText(node.type, node.value) : node.text;
  return text.length > LONGEST_EXPRESSION ? `${text.slice(0, LONGEST_EXPRESSION)}…` : text;
}

export const listText = (nodes: readonly Bound[]): string => `[${nodes.map(show).join(', ')}]`;

function assigned(assignments: readonly Assignment[]): string {
  const texts = assignments.map(({ column, value }) =>
    show(value) === show(column) ? show(value) : `${show(value)} AS ${show(column)}`,
  );
  return `[${texts.join(', ')}]`;
}

function methodOf({ keys, nullAwareKeys, condition, correlated, left }: PlanJoin): string {
  if (correlated.length > 0) return 'DependentJoin';
  if (keys.length > 0 || nullAwareKeys?.length || (condition && alternativeKeysOf(condition, outputIds(left))))
    return 'HashJoin';
  return condition && inequalitiesOf(condition, outputIds(left)).length > 0 ? 'RangeJoin' : 'NestedLoopJoin';
}

function describeJoin(plan: PlanJoin): string {
  const { type, keys, nullAwareKeys = [], condition } = plan;
  const pairs = [...keys, ...nullAwareKeys].map(
    ({ left, right, nullSafe }) => `${show(left)} ${nullSafe ? '<=>' : '='} ${show(right)}`,
  );
  const tests = condition ? [...pairs, show(condition)] : pairs;
  return `${methodOf(plan)} ${type}${tests.length > 0 ? ` on ${tests.join(' AND ')}` : ''}`;
}

export function describeNode(plan: Plan): string {
  switch (plan.kind) {
    case 'scan':
      return `Scan ${listText(plan.columns.map(({ column }) => column))} of ${plan.table.description}`;
    case 'extend':
      return `Compute ${assigned(plan.columns)}`;
    case 'filter':
      return `Filter ${show(plan.condition)}`;
    case 'aggregate':
      return `Aggregate ${plan.partial ? 'partial ' : ''}${assigned(plan.aggregates)}${plan.keys.length > 0 ? ` by ${assigned(plan.keys)}` : ''}`;
    case 'distinct':
      return `Distinct ${plan.partial ? 'partial ' : ''}${listText(plan.keys)}`;
    case 'join':
      return describeJoin(plan);
    case 'sort':
      return `${plan.limit === undefined ? 'Sort' : `Top ${plan.limit}`} by ${plan.orders.map(orderText).join(', ')}`;
    case 'limit':
      return `Limit ${plan.count === Infinity ? 'all' : plan.count}${plan.offset > 0 ? ` offset ${plan.offset}` : ''}`;
    case 'tail':
      return `Tail ${plan.count}`;
    case 'window':
      return `Window ${listText(plan.functions.map(({ value }) => value))} partition ${listText(plan.partitionBy)} order [${plan.orderBy.map(orderText).join(', ')}]${plan.limit ? ` top ${plan.limit.count}` : ''}`;
    case 'generate':
      return `Generate${plan.outer ? ' outer' : ''} ${listText(plan.columns)} from ${show(plan.arrays)}`;
    case 'recursion':
      return `Recursion ${listText(plan.columns)} as ${plan.table.description}`;
    case 'share':
      return `Share ${listText(plan.columns.map(({ column }) => column))} as ${plan.table.description}`;
    case 'union':
      return `Union ${listText(plan.columns)}`;
  }
}
