// Walking and rebuilding plans.
import type { Bound, Reference } from './bound.js';
import { mapChildren, mapFrame, mapOrders, referencesOf } from './bound-tree.js';
import type { Assignment, JoinKey, Plan, Recursion, Term } from './plan.js';

export function inputsOf(plan: Plan): readonly Plan[] {
  if (plan.kind === 'scan' || plan.kind === 'recursion') return [];
  if (plan.kind === 'join') return [plan.left, plan.right];
  if (plan.kind === 'share') return [plan.source, plan.input];
  return plan.kind === 'union' ? plan.branches.map((branch) => branch.plan) : [plan.input];
}

export function mapInputs(plan: Plan, change: (input: Plan) => Plan): Plan {
  if (plan.kind === 'scan' || plan.kind === 'recursion') return plan;
  if (plan.kind === 'join') return { ...plan, left: change(plan.left), right: change(plan.right) };
  if (plan.kind === 'share') return { ...plan, source: change(plan.source), input: change(plan.input) };
  if (plan.kind !== 'union') return { ...plan, input: change(plan.input) };
  return { ...plan, branches: plan.branches.map((branch) => ({ ...branch, plan: change(branch.plan) })) };
}

/** Whether the plan runs as one loop over a table. */
export function isPipeline(plan: Plan): boolean {
  let node = plan;
  while (node.kind === 'extend' || node.kind === 'filter') node = node.input;
  return node.kind === 'scan';
}

/** Applies a change to every node, inputs first. */
export function transformUp(plan: Plan, change: (plan: Plan) => Plan): Plan {
  return change(mapInputs(plan, (input) => transformUp(input, change)));
}

export function mapTerms(plan: Recursion, change: (term: Term) => Plan): Recursion {
  const [anchor, step] = [plan.anchor, plan.step].map((term) => ({ ...term, plan: change(term) }));
  return { ...plan, anchor, step };
}

/** A node with its own expressions changed. For aggregates and window functions these are their arguments. */
export function mapExpressions(plan: Plan, change: (expression: Bound) => Bound): Plan {
  const assign = ({ column, value }: Assignment): Assignment => ({ column, value: change(value) });
  const pair = (key: JoinKey): JoinKey => ({ ...key, left: change(key.left), right: change(key.right) });
  const each = (expressions: readonly Bound[]): Bound[] => expressions.map((expression) => change(expression));
  switch (plan.kind) {
    case 'scan':
      return { ...plan, hints: each(plan.hints) };
    case 'extend':
      return { ...plan, columns: plan.columns.map(assign) };
    case 'filter':
      return { ...plan, condition: change(plan.condition) };
    case 'aggregate': {
      const aggregates = plan.aggregates.map(({ column, value }) => ({ column, value: mapChildren(value, change) }));
      return { ...plan, keys: plan.keys.map(assign), aggregates };
    }
    case 'distinct':
      return { ...plan, keys: each(plan.keys) };
    case 'join':
      return {
        ...plan,
        keys: plan.keys.map(pair),
        condition: plan.condition && change(plan.condition),
        nullAwareKeys: plan.nullAwareKeys?.map(pair),
      };
    case 'sort':
      return { ...plan, orders: mapOrders(plan.orders, change) };
    case 'window': {
      const functions = plan.functions.map(({ column, value, frame }) => {
        return { column, value: mapChildren(value, change), frame: mapFrame(frame, change) };
      });
      return { ...plan, partitionBy: each(plan.partitionBy), orderBy: mapOrders(plan.orderBy, change), functions };
    }
    case 'generate':
      return { ...plan, arrays: change(plan.arrays) };
    case 'limit':
    case 'tail':
    case 'union':
    case 'share':
    case 'recursion':
      return plan;
  }
}

export function expressionsOf(plan: Plan): Bound[] {
  const expressions: Bound[] = [];
  mapExpressions(plan, (expression) => (expressions.push(expression), expression));
  return expressions;
}

/** The columns that a node itself makes. */
export function columnsMadeBy(plan: Plan): readonly Reference[] {
  switch (plan.kind) {
    case 'scan':
    case 'extend':
      return plan.columns.map(({ column }) => column);
    case 'aggregate':
      return [...plan.keys, ...plan.aggregates].map(({ column }) => column);
    case 'window':
      return plan.functions.map(({ column }) => column);
    case 'generate':
    case 'union':
    case 'recursion':
      return plan.columns;
    case 'join':
      return plan.mark ? [plan.mark] : [];
    default:
      return [];
  }
}

/** All the columns that a plan can give. Two plans of one shape give theirs in the same order. */
export function outputColumns(plan: Plan): Reference[] {
  const columns: Reference[] = [];
  const pending = [plan];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const column of columnsMadeBy(node)) columns.push(column);
    if (node.kind === 'join' && ['semi', 'anti', 'mark'].includes(node.type)) pending.push(node.left);
    else if (node.kind === 'share') pending.push(node.input);
    else if (node.kind !== 'aggregate' && node.kind !== 'union') pending.push(...inputsOf(node));
  }
  return columns;
}

export function outputIds(plan: Plan): Set<number> {
  return new Set(outputColumns(plan).map(({ id }) => id));
}

/** All the nodes of a plan, each before its inputs. */
export function nodesOf(plan: Plan): Plan[] {
  const nodes = [plan];
  for (const node of nodes) for (const input of inputsOf(node)) nodes.push(input);
  return nodes;
}

/** The columns that a plan uses and does not make: those of an enclosing query. */
export function outerReferences(plan: Plan): Map<number, Reference> {
  const used = new Map<number, Reference>();
  const made: Reference[] = [];
  const pending = [plan];
  for (let node = pending.pop(); node; node = pending.pop()) {
    referencesOf(expressionsOf(node), used);
    for (const column of columnsMadeBy(node)) made.push(column);
    for (const input of inputsOf(node)) pending.push(input);
  }
  for (const { id } of made) used.delete(id);
  return used;
}
