// Drops the columns that nothing uses, and with them the work of reading or computing them.
import { referencesOf } from '../plan/bound-tree.js';
import type { Reference } from '../plan/bound.js';
import { extend } from '../plan/plan-nodes.js';
import { expressionsOf, mapInputs } from '../plan/plan-tree.js';
import type { Assignment, Plan, Share } from '../plan/plan.js';
import { scansIn } from './inspect-plan.js';

type Used = Map<number, Reference>;

export function pruneColumns(plan: Plan, columns: readonly Reference[]): Plan {
  return prune(plan, referencesOf(columns));
}

/** Ids are unique, so one growing set serves the whole plan: a column's users all come before its maker. */
function prune(plan: Plan, used: Used): Plan {
  if (plan.kind === 'share') return pruneShare(plan, used);
  const node = withoutUnused(plan, used);
  if (node.kind === 'extend') return extend(prune(node.input, used), node.columns);
  if (node.kind === 'window' && node.functions.length === 0) return prune(node.input, used);
  referencesOf(expressionsOf(node), used);
  if (node.kind === 'union') for (const branch of node.branches) referencesOf(branch.columns, used);
  if (node.kind !== 'join') return mapInputs(node, (input) => prune(input, used));
  const right = prune(node.right, referencesOf(node.correlated, used));
  return { ...node, left: prune(node.left, used), right };
}

/** The source gives what any scan of the shared table reads. */
function pruneShare(plan: Share, used: Used): Plan {
  const input = prune(plan.input, used);
  const scans = scansIn(input).filter(({ table }) => table === plan.table);
  if (scans.length === 0) return input;
  const read = new Set(scans.flatMap((scan) => scan.columns.map(({ index }) => index)));
  const columns = plan.columns.filter(({ index }) => read.has(index));
  const source = prune(
    plan.source,
    referencesOf(
      columns.map(({ column }) => column),
      used,
    ),
  );
  return { ...plan, input, columns, source };
}

function withoutUnused(plan: Plan, used: Used): Plan {
  const isUsed = ({ column }: { column: Reference }): boolean => used.has(column.id);
  switch (plan.kind) {
    case 'scan':
      return { ...plan, columns: plan.columns.filter(isUsed) };
    case 'extend': {
      const columns: Assignment[] = [];
      for (const assignment of plan.columns.toReversed()) {
        if (!isUsed(assignment)) continue;
        referencesOf([assignment.value], used);
        columns.push(assignment);
      }
      return { ...plan, columns: columns.reverse() };
    }
    case 'aggregate':
      return { ...plan, aggregates: plan.aggregates.filter(isUsed) };
    case 'window':
      return { ...plan, functions: plan.functions.filter(isUsed) };
    case 'union': {
      const kept = (columns: readonly Reference[]): Reference[] =>
        columns.filter((_, index) => used.has(plan.columns[index].id));
      return {
        ...plan,
        columns: kept(plan.columns),
        branches: plan.branches.map((branch) => ({ ...branch, columns: kept(branch.columns) })),
      };
    }
    default:
      return plan;
  }
}
