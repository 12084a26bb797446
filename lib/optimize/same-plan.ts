// Whether two plans compute the same, whatever ids their columns have.
import { substitute } from '../plan/bound-tree.js';
import type { Bound, BoundFrame, BoundOrder } from '../plan/bound.js';
import { sameExpressions } from '../plan/fingerprint.js';
import { columnsMadeBy, expressionsOf, inputsOf } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';
import type { Table } from '../vector/table.js';

const directions = (orders: readonly BoundOrder[]): unknown =>
  orders.map((order) => [order.ascending, order.nullsFirst]);
const edges = ({ lower, upper }: BoundFrame): unknown => [lower, upper].map((edge) => typeof edge === 'object' || edge);

/** All that tells a node from others of its kind, besides its inputs and expressions. */
function attributesOf(plan: Plan): unknown {
  switch (plan.kind) {
    case 'scan':
      return plan.columns.map(({ index }) => index);
    case 'aggregate':
      return plan.keys.length;
    case 'join':
      return [
        plan.type,
        plan.keys.map(({ nullSafe }) => Boolean(nullSafe)),
        plan.nullAwareKeys?.length,
        !plan.condition,
      ];
    case 'sort':
      return [directions(plan.orders), plan.limit];
    case 'limit':
      return [plan.offset, plan.count];
    case 'tail':
      return plan.count;
    case 'window':
      return [
        plan.partitionBy.length,
        directions(plan.orderBy),
        plan.functions.map(({ frame }) => edges(frame)),
        plan.limit,
      ];
    case 'generate':
      return plan.outer;
    case 'extend':
    case 'filter':
    case 'distinct':
    case 'union':
    case 'share':
    case 'recursion':
      return null;
  }
}

function allExpressionsOf(plan: Plan): readonly Bound[] {
  // The filter above a scan says all that its hints do.
  if (plan.kind === 'scan') return [];
  if (plan.kind === 'union') return plan.branches.flatMap(({ columns }) => columns);
  if (plan.kind === 'aggregate') return [...plan.keys, ...plan.aggregates].map(({ value }) => value);
  if (plan.kind === 'window') return [...expressionsOf(plan), ...plan.functions.map(({ value }) => value)];
  return expressionsOf(plan);
}

/** The same for two tables that have the same rows. Each use of a range makes a table of its own. */
export function identityOf(table: Table): unknown {
  return table.content && 'step' in table.content ? table.description : table;
}

export function samePlan(first: Plan, second: Plan): boolean {
  /** For each column of the second plan, that of the first. */
  const partners = new Map<number, Bound>();

  function match(one: Plan, other: Plan): boolean {
    if (one.kind !== other.kind || one.kind === 'share' || one.kind === 'recursion') return false;
    if (one.kind === 'scan' && other.kind === 'scan' && identityOf(one.table) !== identityOf(other.table)) return false;
    const [inputs, otherInputs] = [inputsOf(one), inputsOf(other)];
    const [made, otherMade] = [columnsMadeBy(one), columnsMadeBy(other)];
    if (inputs.length !== otherInputs.length || made.length !== otherMade.length) return false;
    if (JSON.stringify(attributesOf(one)) !== JSON.stringify(attributesOf(other))) return false;
    if (!inputs.every((input, index) => match(input, otherInputs[index]))) return false;
    const pairColumns = (): void => otherMade.forEach(({ id }, index) => partners.set(id, made[index]));
    // A computed column may use those before it, but a group's key may take over the id that its value uses.
    if (one.kind === 'extend') pairColumns();
    const restated = allExpressionsOf(other).map((expression) => substitute(expression, partners));
    pairColumns();
    return sameExpressions(allExpressionsOf(one), restated);
  }

  return match(first, second);
}
