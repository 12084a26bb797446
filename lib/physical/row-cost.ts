// Tells cheap operators, which loop over numbers and codes, from costly ones. For a usual morsel of rows in memory,
// starting a task and exchanging its rows cost as much as cheap work does, so that gets larger morsels and batches.
import { findIn } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { isLocal } from '../plan/operation.js';
import { expressionsOf, nodesOf } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';
import { Settings } from '../settings.js';
import type { Table } from '../vector/table.js';
import { layoutOf } from '../vector/vector.js';

const [CHEAP_MORSEL_FACTOR, CHEAP_BATCH_FACTOR] = [8, 4];
const BATCH_SIZE = 'flintframe.batchSize';
const FEWEST_LARGE_BATCHES = 4;

/** A setting that makes morsels smaller than usual is taken as it is. */
export const cheapMorselRows = (morselRows: number): number =>
  morselRows < Settings.initial.count('flintframe.morselRows') ? morselRows : morselRows * CHEAP_MORSEL_FACTOR;

const isBoxed = ({ type }: Bound): boolean => layoutOf(type) === 'boxed';
const isCostlyCall = (node: Bound): boolean =>
  node.kind === 'invoke' && (isLocal(node.operation) || [node, ...node.args].some(isBoxed));

export function isCostly(plan: Plan): boolean {
  if (plan.kind === 'generate' || (plan.kind === 'window' && plan.partitionBy.length > 0)) return true;
  if (plan.kind === 'join' && (plan.keys.length === 0 || plan.condition)) return true;
  if (plan.kind === 'sort' && plan.orders.some(({ key }) => isBoxed(key))) return true;
  return expressionsOf(plan).some((expression) => findIn(expression, isCostlyCall));
}

export const isInMemory = ({ content }: Table): boolean => content !== undefined && 'batches' in content;

/** Whether a whole plan is cheap work on rows in memory. */
export function isCheap(plan: Plan): boolean {
  return nodesOf(plan).every((node) => (node.kind === 'scan' ? isInMemory(node.table) : !isCostly(node)));
}

/** The settings to run a plan with. A size of batches that was set is taken as it is, and a limit needs few rows. */
export function suitedSettings(plan: Plan, settings: Settings): Settings {
  const rows = settings.count(BATCH_SIZE) * CHEAP_BATCH_FACTOR;
  const nodes = nodesOf(plan);
  const isLarge = nodes.some((node) => node.kind === 'scan' && node.table.estimatedRows >= rows * FEWEST_LARGE_BATCHES);
  if (!isLarge || settings.given.has(BATCH_SIZE) || nodes.some(({ kind }) => kind === 'limit')) return settings;
  return isCheap(plan) ? settings.with(BATCH_SIZE, String(rows)) : settings;
}
