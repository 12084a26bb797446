// Late materialisation of a top-k. The best values of the first sort key are found from that column alone. The other columns
// are then decoded only for the rows that have one of them, which the join's runtime filter tells the source.
import { invoke, newColumn } from '../plan/bound-nodes.js';
import { substitute } from '../plan/bound-tree.js';
import type { Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import { fixedOperation } from '../plan/operation.js';
import { join, where } from '../plan/plan-nodes.js';
import { isPipeline, mapExpressions, nodesOf, outputColumns, transformUp } from '../plan/plan-tree.js';
import type { Order, Plan } from '../plan/plan.js';
import { valuesOf } from '../plan/value-estimates.js';
import { BOOLEAN } from '../types/data-type.js';
import { isIntegral } from '../types/predicates.js';
import type { Value } from '../values/value.js';
import { layoutOf } from '../vector/vector.js';
import { pruneColumns } from './prune-columns.js';
import { pushDownFilters } from './push-down-filters.js';
import { hasVolatile, scansIn } from './shared-tables.js';

const IS_NULL = fixedOperation('lacks a value', (value: Value) => value === null);

const ROWS_WORTH_TWO_SCANS = 100_000;
const MOST_ROWS_FETCHED = 200;
/** The rows that tie with the best, or have NULL, are fetched too, so they must be few. */
const MOST_SHARE_FETCHED = 0.02;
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
  const key = orders.at(0)?.key;
  if (limit > MOST_ROWS_FETCHED || key?.kind !== 'reference' || !isPipeline(input) || hasVolatile(plan))
    return undefined;
  const [scan] = scansIn(input);
  const isWhole = isIntegral(key.type) || ['date', 'timestamp', 'timestamp_ntz'].includes(key.type.kind);
  if (!scan.table.decodesLate || !isWhole || !isRead(key, input)) return undefined;
  const rows = estimate(input);
  const { distinct, nullFraction } = valuesOf(key, rows);
  if (rows.rows < ROWS_WORTH_TWO_SCANS || 1 / distinct + nullFraction > MOST_SHARE_FETCHED) return undefined;

  const [keys, matched, lacking] = [copyOf(input), copyOf(input), copyOf(input)];
  const keyRows = pruneColumns(keys.plan, [keys.of(key)]);
  if (costOf(input) < costOf(keyRows) * LEAST_COST_RATIO) return undefined;
  const sorted: Plan = { kind: 'sort', input: keyRows, orders: [{ ...orders[0], key: keys.of(key) }], limit };
  const best: Plan = { kind: 'limit', input: sorted, offset: 0, count: limit };
  const isNull = invoke('isnull', BOOLEAN, [lacking.of(key)], IS_NULL, {
    takesNull: [true],
    nullable: false,
    cannotFail: true,
  });
  const columns = outputColumns(input);
  const branches = [
    {
      plan: join('semi', matched.plan, best, { keys: [{ left: matched.of(key), right: keys.of(key) }] }),
      columns: columns.map(matched.of),
    },
    { plan: pushDownFilters(where(lacking.plan, [isNull])), columns: columns.map(lacking.of) },
  ];
  return { ...plan, input: { kind: 'union', columns, branches } };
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
