// Late materialisation of a top-k. The best values of the first sort keys are found from those columns alone. The other
// columns are then decoded only for the rows that have them, which the join's runtime filters tell the source.
import { newColumn } from '../plan/bound-nodes.js';
import { substitute } from '../plan/bound-tree.js';
import type { Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import { canFilterBy } from '../plan/filter-keys.js';
import { join } from '../plan/plan-nodes.js';
import { isPipeline, mapExpressions, nodesOf, outputColumns, transformUp } from '../plan/plan-tree.js';
import type { Order, Plan } from '../plan/plan.js';
import { valuesOf } from '../plan/value-estimates.js';
import { layoutOf } from '../vector/vector.js';
import { hasVolatile, scansIn } from './inspect-plan.js';
import { pruneColumns } from './prune-columns.js';

const ROWS_WORTH_TWO_SCANS = 100_000;
const MOST_ROWS_FETCHED = 200;
/** The rows that tie with the best are fetched too, so they must be few. */
const MOST_SHARE_FETCHED = 0.02;
/** With more rows than this for each value of the keys, a further key is worth its scan. */
const MOST_TIES = 4;
/** All columns must cost this many times as much as those of the first scan. Text counts as several numbers. */
const LEAST_COST_RATIO = 4;
const COST_OF_TEXT = 4;

export function fetchTopRowsLate(plan: Plan): Plan {
  return transformUp(plan, (node) => (node.kind === 'sort' ? (fetchLate(node) ?? node) : node));
}

const costOf = (plan: Plan): number =>
  scansIn(plan)[0].columns.reduce((sum, { column }) => sum + (layoutOf(column.type) === 'boxed' ? COST_OF_TEXT : 1), 0);

function fetchLate(plan: Order): Plan | undefined {
  const { input, orders, limit = Infinity } = plan;
  if (limit > MOST_ROWS_FETCHED || !isPipeline(input) || hasVolatile(plan)) return undefined;
  const rows = estimate(input);
  if (!scansIn(input)[0].table.decodesLate || rows.rows < ROWS_WORTH_TWO_SCANS) return undefined;
  const copy = copyOf(input);
  let best: Order | undefined;
  let share = 1;
  for (const [index, { key }] of orders.entries()) {
    if (key.kind !== 'reference' || !canFilterBy(key.type) || !isRead(key, input)) break;
    const leading = orders.slice(0, index + 1).map((order) => ({ ...order, key: copy.of(order.key as Reference) }));
    const keyRows = pruneColumns(
      copy.plan,
      leading.map((order) => order.key),
    );
    if (costOf(input) < costOf(keyRows) * LEAST_COST_RATIO) break;
    const { distinct, nullFraction } = valuesOf(key, rows);
    share *= Math.min(1, 1 / distinct + (orders[index].nullsFirst ? nullFraction : 0));
    if (share <= MOST_SHARE_FETCHED) best = { kind: 'sort', input: keyRows, orders: leading, limit };
    if (share * rows.rows <= MOST_TIES) break;
  }
  if (!best) return undefined;
  const keys = best.orders.map(({ key }, index) => ({ left: orders[index].key, right: key, nullSafe: true }));
  const first: Plan = { kind: 'limit', input: fetchLate(best) ?? best, offset: 0, count: limit };
  return { ...plan, input: join('semi', input, first, { keys }) };
}

/** Whether a pipeline's column is one of its table's, perhaps under another name. */
function isRead({ id }: Reference, pipeline: Plan): boolean {
  return nodesOf(pipeline).some((node) => {
    if (node.kind === 'scan') return node.columns.some(({ column, field }) => column.id === id && !field);
    const value = node.kind === 'extend' ? node.columns.find(({ column }) => column.id === id)?.value : undefined;
    return value?.kind === 'reference' && isRead(value, pipeline);
  });
}

/** A pipeline with new ids for its columns. */
function copyOf(pipeline: Plan): { plan: Plan; of: (column: Reference) => Reference } {
  const copies = new Map(outputColumns(pipeline).map((column) => [column.id, newColumn(column)]));
  const of = ({ id }: Reference): Reference => copies.get(id) as Reference;
  const renamed = <Made extends { readonly column: Reference }>(made: Made): Made => ({
    ...made,
    column: of(made.column),
  });
  const plan = transformUp(pipeline, (given) => {
    const node = mapExpressions(given, (expression) => substitute(expression, copies));
    if (node.kind === 'scan') return { ...node, columns: node.columns.map(renamed) };
    return node.kind === 'extend' ? { ...node, columns: node.columns.map(renamed) } : node;
  });
  return { plan, of };
}
