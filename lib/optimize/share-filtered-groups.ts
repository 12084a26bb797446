// A grouping that a query uses several times under different filters, as when one year is compared with another, runs once
// for the rows that any of them wants. Pushed down first, the filters would make it several different plans.
import { referencesOf, substitute } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import { sameExpressions } from '../plan/fingerprint.js';
import { where } from '../plan/plan-nodes.js';
import { inputsOf, mapInputs, outputColumns } from '../plan/plan-tree.js';
import type { Group, Plan, Scan } from '../plan/plan.js';
import { anyOf } from './conditions.js';
import { cannotFail } from './failures.js';
import { hasVolatile, scansIn } from './inspect-plan.js';
import { pushDownFilters } from './push-down-filters.js';
import { samePlan } from './same-plan.js';
import { SharedTable } from './shared-tables.js';

const LEAST_ROWS_SCANNED = 100_000;
const MOST_ROWS_KEPT = 2 ** 22;
/** Each pair is compared. */
const MOST_GROUPINGS = 48;

export function shareFilteredGroups(plan: Plan): Plan {
  const classes = repeatedGroupings(plan);
  if (classes.length === 0) return plan;
  const filters = filtersOn(classes.flat(), plan);
  const scans = new Map<Plan, Scan>();
  const tables: SharedTable[] = [];
  for (const groupings of classes) {
    const live = groupings.filter((one) => !filters.get(one)?.some((part) => part.kind === 'constant' && !part.value));
    const wanted = live.map((one) => onKeys(filters.get(one) ?? [], one, live[0]));
    if (wanted.every((conditions) => sameExpressions(conditions, wanted[0]))) continue;
    // In an OR, a condition would no longer be sure to come after those that guard it.
    if (!wanted.flat().every(cannotFail)) continue;
    const source = pushDownFilters(where(live[0], wanted.some(({ length }) => length === 0) ? [] : [anyOf(wanted)]));
    if (estimate(source).rows > MOST_ROWS_KEPT) continue;
    const table = new SharedTable(source, `common groups ${tables.length + 1}`, outputColumns(live[0]));
    tables.push(table);
    for (const one of live) scans.set(one, table.scan(outputColumns(one)));
  }
  return tables.reduce((input, table) => table.around(input), replaced(plan, scans));
}

function replaced(plan: Plan, replacements: ReadonlyMap<Plan, Plan>): Plan {
  return replacements.get(plan) ?? mapInputs(plan, (input) => replaced(input, replacements));
}

/** A plan's groupings, but not those within one that `isEnough`, or within a subquery that runs for each outer value. */
function groupingsIn(plan: Plan, isEnough: (grouping: Group) => boolean): Group[] {
  const inputs = plan.kind === 'join' && plan.correlated.length > 0 ? [plan.left] : inputsOf(plan);
  const below = (): Group[] => inputs.flatMap((input) => groupingsIn(input, isEnough));
  if (plan.kind !== 'aggregate' || plan.keys.length === 0) return below();
  return isEnough(plan) ? [plan] : [plan, ...below()];
}

/** The outermost groupings that occur more than once, with those together that are the same. */
function repeatedGroupings(plan: Plan): Group[][] {
  const all = groupingsIn(plan, () => false);
  if (all.length < 2 || all.length > MOST_GROUPINGS) return [];
  const twinsOf = (one: Group): Group[] => all.filter((other) => other === one || samePlan(one, other));
  const outermost = groupingsIn(plan, (one) => twinsOf(one).length > 1);
  const isWorthIt = (one: Group): boolean =>
    scansIn(one).reduce((rows, { table }) => rows + table.estimatedRows, 0) >= LEAST_ROWS_SCANNED && !hasVolatile(one);
  return outermost
    .map((one) => twinsOf(one).filter((other) => outermost.includes(other)))
    .filter((twins, index) => twins.length > 1 && twins[0] === outermost[index] && isWorthIt(twins[0]));
}

/** The conditions that would reach each grouping, found by pushing them down to a scan in its place. */
function filtersOn(groupings: readonly Group[], plan: Plan): Map<Group, readonly Bound[] | undefined> {
  const standIns = new Map(groupings.map((one) => [one, new SharedTable(one, '').scan()]));
  const hints = new Map(scansIn(pushDownFilters(replaced(plan, standIns))).map((scan) => [scan.table, scan.hints]));
  return new Map([...standIns].map(([one, { table }]) => [one, hints.get(table)]));
}

/** Those of a grouping's conditions that can go below it, as conditions on its twin. */
function onKeys(conditions: readonly Bound[], grouping: Group, twin: Group): Bound[] {
  const keys = new Map(grouping.keys.map(({ column }, index) => [column.id, twin.keys[index].column]));
  return conditions
    .filter((condition) => [...referencesOf([condition]).keys()].every((id) => keys.has(id)))
    .map((condition) => substitute(condition, keys));
}
