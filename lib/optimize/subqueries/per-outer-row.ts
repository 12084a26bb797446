// What a subquery does for one outer row, said for all of them at once.
import { constant, createAccumulator, invoke, newColumn } from '../../plan/bound-nodes.js';
import { isVolatile } from '../../plan/bound-tree.js';
import type { Bound, BoundOrder } from '../../plan/bound.js';
import { defineOperation } from '../../plan/operation.js';
import { extend, numberRows, where } from '../../plan/plan-nodes.js';
import { expressionsOf } from '../../plan/plan-tree.js';
import type { Assignment, Group, Limit, Plan, Windows } from '../../plan/plan.js';
import { BOOLEAN } from '../../types/data-type.js';

const AMONG = defineOperation(
  'among',
  (offset: number, count: number) => (row: number) => row > offset && row <= offset + count,
);

/** A limit's input without the sort that orders it, and that sort's orders. */
export function withoutSort(input: Plan): { plan: Plan; orders: readonly BoundOrder[] } {
  if (input.kind === 'sort') return { plan: input.input, orders: input.orders };
  if (input.kind !== 'extend' || expressionsOf(input).some(isVolatile)) return { plan: input, orders: [] };
  const { plan, orders } = withoutSort(input.input);
  return { plan: { ...input, input: plan }, orders };
}

/** A limit for each outer row is a condition on a row's number among those with its keys. */
export function limitEach(
  { offset, count }: Limit,
  input: Plan,
  keys: readonly Bound[],
  orders: readonly BoundOrder[],
): Plan {
  const { plan, column } = numberRows(input, keys, orders);
  const limited = count < Infinity ? { ...(plan as Windows), limit: { count: offset + count, dense: false } } : plan;
  return where(limited, [invoke(`among ${count} after ${offset}`, BOOLEAN, [column], AMONG(offset, count))]);
}

/**
 * An aggregate with no keys gives a row even for no input, so an outer row with no group gets the results for no rows.
 * @param groups The same aggregates, with keys that tell the outer rows apart.
 * @param joinTo Joins the outer rows to their groups, keeping those with none.
 */
export function withEmptyGroups(groups: Group, joinTo: (groups: Plan) => Plan): Plan {
  const found = newColumn({ type: BOOLEAN, nullable: true, text: 'found' });
  const results: Assignment[] = [];
  const aggregates = groups.aggregates.map(({ column, value }) => {
    const empty = createAccumulator(value);
    empty.reserve(1);
    const ofNoRows = constant(column.type, empty.result(0), `${column.text} of no rows`);
    if (ofNoRows.value === null) return { column, value };
    const { type, nullable, text } = column;
    const own = newColumn(column);
    results.push({ column, value: { kind: 'case', type, nullable, text, args: [found, own, ofNoRows] } });
    return { column: own, value };
  });
  const marks = results.length > 0 ? [{ column: found, value: constant(BOOLEAN, true) }] : [];
  return extend(joinTo(extend({ ...groups, aggregates }, marks)), results);
}
