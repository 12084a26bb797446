// Tells cheap operators, which loop over numbers and codes, from costly ones. For a usual morsel of rows in memory,
// starting a task and exchanging its rows cost as much as cheap work does, so that gets larger morsels.
import { findIn } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { expressionsOf, nodesOf } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';
import { Settings } from '../settings.js';
import type { Table } from '../vector/table.js';
import { layoutOf } from '../vector/vector.js';

const CHEAP_MORSEL_FACTOR = 8;

/** A setting that makes morsels smaller than usual is taken as it is. */
export const cheapMorselRows = (morselRows: number): number =>
  morselRows < Settings.initial.count('flintframe.morselRows') ? morselRows : morselRows * CHEAP_MORSEL_FACTOR;

const isBoxed = ({ type }: Bound): boolean => layoutOf(type) === 'boxed';
const computesOnBoxed = (node: Bound): boolean => node.kind === 'invoke' && [node, ...node.args].some(isBoxed);

export function isCostly(plan: Plan): boolean {
  if (plan.kind === 'generate' || (plan.kind === 'window' && plan.partitionBy.length > 0)) return true;
  if (plan.kind === 'join' && (plan.keys.length === 0 || plan.condition)) return true;
  if (plan.kind === 'sort' && plan.orders.some(({ key }) => isBoxed(key))) return true;
  return expressionsOf(plan).some((expression) => findIn(expression, computesOnBoxed));
}

export const isInMemory = ({ content }: Table): boolean => content !== undefined && 'batches' in content;

/** Whether a whole plan is cheap work on rows in memory. */
export function isCheap(plan: Plan): boolean {
  return nodesOf(plan).every((node) => (node.kind === 'scan' ? isInMemory(node.table) : !isCostly(node)));
}
