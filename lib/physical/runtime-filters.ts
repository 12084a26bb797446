// Plans runtime filters: the keys of a join's build side, as a filter on the scans that its probe side comes from.
import { widenedColumn } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import { canFilterBy } from '../plan/filter-keys.js';
import { nodesOf } from '../plan/plan-tree.js';
import type { Plan, PlanJoin } from '../plan/plan.js';

/** A filter that is looking for a scan, and the column that it tests at this depth of the plan. */
export interface WantedFilter {
  readonly id: number;
  readonly column: Reference;
}

const FILTERING_JOINS = new Set<PlanJoin['type']>(['inner', 'semi', 'right']);

/** A whole table is likely to have every key that refers to it. */
function isNarrowed(plan: Plan): boolean {
  const { rows, unfiltered } = estimate(plan);
  return (
    rows < unfiltered ||
    nodesOf(plan).some((node) => node.kind === 'filter' || node.kind === 'limit' || node.kind === 'join')
  );
}

/** The pairs of columns for which a join may filter its probe side. */
export function filterableKeys(
  plan: PlanJoin,
  isBuildSmall: boolean,
): { probe: Reference; build: Reference; nullSafe?: boolean }[] {
  if (!FILTERING_JOINS.has(plan.type) || !(isBuildSmall || isNarrowed(plan.right))) return [];
  return plan.keys.flatMap(({ left, right, nullSafe }) => {
    const [probe, build] = [widenedColumn(left), widenedColumn(right)];
    return probe && build && canFilterBy(left.type) ? { probe, build, nullSafe } : [];
  });
}

/** The filters, for the columns that theirs are copies of. */
export function renamed(
  filters: readonly WantedFilter[],
  sourceOf: (column: Reference) => Bound | undefined,
): WantedFilter[] {
  return filters.flatMap(({ id, column }) => {
    const source = sourceOf(column);
    return source?.kind === 'reference' ? { id, column: source } : [];
  });
}

/** The filters that may go on to a node's one input, because rows that they drop there affect no others. */
export function filtersBelow(plan: Plan, filters: readonly WantedFilter[]): readonly WantedFilter[] {
  const among = (keys: readonly Bound[]): WantedFilter[] =>
    renamed(filters, ({ id }) => keys.find((key) => key.kind === 'reference' && key.id === id));
  switch (plan.kind) {
    case 'filter':
    case 'generate':
      return filters;
    case 'extend':
      return renamed(filters, (column) => plan.columns.find((made) => made.column.id === column.id)?.value ?? column);
    case 'aggregate':
      return renamed(filters, ({ id }) => plan.keys.find(({ column }) => column.id === id)?.value);
    case 'distinct':
      return among(plan.keys);
    case 'window':
      return among(plan.partitionBy);
    case 'sort':
      return plan.limit === undefined ? filters : [];
    default:
      return [];
  }
}
