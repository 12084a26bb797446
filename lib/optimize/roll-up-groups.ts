// Computes grouping sets from one another: each from the groups of a finer one, so that the rows are grouped only once.
import { canMergeInAnyOrder, mergingStates, savingState } from '../plan/aggregate-phases.js';
import { constant, newColumn } from '../plan/bound-nodes.js';
import { isVolatile } from '../plan/bound-tree.js';
import type { AggregateCall, Bound, Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import { extend } from '../plan/plan-nodes.js';
import { expressionsOf, mapInputs } from '../plan/plan-tree.js';
import type { Assignment, Group, Plan, Union } from '../plan/plan.js';
import { INT } from '../types/data-type.js';
import { SharedTable } from './shared-tables.js';

const ROWS_WORTH_ROLLING_UP = 20_000;
const MOST_SETS = 64;

/** Grouping sets as analysis lowers them: each row is repeated with the index of each set, and a key is NULL unless the set has it. */
interface GroupingSets {
  readonly input: Plan;
  readonly keys: readonly Bound[];
  /** The indexes of each set's keys. */
  readonly sets: readonly (readonly number[])[];
}

/** The groups for some of the keys, with the result and the state of each aggregate. */
interface Level {
  readonly keys: readonly number[];
  readonly plan: Group;
  /** Set once a coarser level reads it. */
  table?: SharedTable;
}

export function rollUpGroups(plan: Plan): Plan {
  if (plan.kind === 'join' && plan.correlated.length > 0) return { ...plan, left: rollUpGroups(plan.left) };
  const node = mapInputs(plan, rollUpGroups);
  return (node.kind === 'aggregate' && rollUp(node)) || node;
}

function groupingSetsOf({ input, keys, sets }: Group): GroupingSets | undefined {
  // Other rules may have added keys, or put steps above the repeating.
  if (!sets || sets.length > MOST_SETS || keys.length !== sets[0].length + 1 || input.kind !== 'generate')
    return undefined;
  if (input.columns[0].id !== keys[sets[0].length].column.id) return undefined;
  return {
    input: input.input,
    keys: keys.slice(0, -1).map(({ value }) => value.args[1]),
    sets: sets.map((has) => [...has.keys()].filter((key) => has[key])),
  };
}

function rollUp(plan: Group): Plan | undefined {
  const grouping = groupingSetsOf(plan);
  if (!grouping || grouping.sets.length < 2 || estimate(grouping.input).rows < ROWS_WORTH_ROLLING_UP) return undefined;
  if (!plan.aggregates.every(({ value }) => canMergeInAnyOrder(value)) || expressionsOf(plan).some(isVolatile))
    return undefined;
  const { input, keys, sets } = grouping;
  const all = [...new Set(sets.flat())].sort((a, b) => a - b);
  const finest = levelOf(
    input,
    all,
    all.map((key) => keys[key]),
    plan.aggregates.map(({ value }) => value),
  );
  const isFinestWanted = sets.some((set) => set.length === all.length);
  if (!isFinestWanted && estimate(finest.plan).rows > estimate(input).rows / 2) return undefined;

  const levels = [finest];
  const levelOfSet = (set: readonly number[]): Level | undefined =>
    levels.find((level) => String(level.keys) === String(set));
  for (const set of sets.toSorted((a, b) => b.length - a.length)) {
    if (levelOfSet(set)) continue;
    const finer = levels.filter((level) => set.every((key) => level.keys.includes(key)));
    const parent = finer.reduce((best, level) =>
      estimate(level.plan).rows <= estimate(best.plan).rows ? level : best,
    );
    levels.push(coarser(parent, set, shared(parent, levels), plan));
  }
  const wanted = sets.map((set) => levelOfSet(set) as Level);
  // A set may be listed twice.
  for (const [index, level] of wanted.entries()) if (wanted.indexOf(level) < index) shared(level, levels);
  const branches = wanted.map((level, index) => branchOf(level, index, plan));
  const union: Plan = {
    kind: 'union',
    columns: [...plan.keys, ...plan.aggregates].map(({ column }) => column),
    branches,
  };
  return levels.reduceRight<Plan>((inner, { table }) => table?.around(inner) ?? inner, union);
}

function shared(level: Level, levels: readonly Level[]): SharedTable {
  return (level.table ??= new SharedTable(level.plan, `groups ${levels.indexOf(level) + 1}`));
}

const named = <Value extends Bound>(value: Value): Assignment<Value> => ({ column: newColumn(value), value });

function levelOf(
  input: Plan,
  keys: readonly number[],
  values: readonly Bound[],
  calls: readonly AggregateCall[],
): Level {
  // With no key at all, an aggregate would give a row even for no input.
  const own = values.length > 0 ? values : [constant(INT, 0)];
  const aggregates = [...calls.map(named), ...calls.map(savingState)];
  return { keys, plan: { kind: 'aggregate', input, keys: own.map(named), aggregates } };
}

function coarser(parent: Level, keys: readonly number[], table: SharedTable, { aggregates }: Group): Level {
  const values = keys.map((key) => parent.plan.keys[parent.keys.indexOf(key)].column);
  const states = parent.plan.aggregates.slice(aggregates.length).map(({ column }) => column);
  const { plan, columns } = table.copyOf([...values, ...states]);
  const calls = aggregates.map(({ value }, index) => mergingStates(value, columns[values.length + index]));
  return levelOf(plan, keys, columns.slice(0, values.length), calls);
}

function branchOf(level: Level, index: number, { keys, aggregates }: Group): Union['branches'][number] {
  const made = [...level.plan.keys, ...level.plan.aggregates.slice(0, aggregates.length)].map(({ column }) => column);
  const { plan, columns } = level.table?.copyOf(made) ?? { plan: level.plan, columns: made };
  const constants: Assignment[] = [];
  const keyColumns = keys.map(({ column }, key): Reference => {
    if (level.keys.includes(key)) return columns[level.keys.indexOf(key)];
    const assignment = named(constant(column.type, key === keys.length - 1 ? index : null));
    constants.push(assignment);
    return assignment.column;
  });
  return { plan: extend(plan, constants), columns: [...keyColumns, ...columns.slice(level.plan.keys.length)] };
}
