// A subquery about the rows before an outer value, such as the previous event or a running total, as an ASOF join does it:
// its rows and the outer values are sorted together, and a window runs over them. So no pairs of rows are made.
import { canMergeInAnyOrder } from '../../plan/aggregate-phases.js';
import { constant, invoke, newColumn } from '../../plan/bound-nodes.js';
import { substitute } from '../../plan/bound-tree.js';
import type { Bound, BoundOrder, Reference, WindowCall } from '../../plan/bound.js';
import { comparisonBetween } from '../../plan/comparisons.js';
import { estimate } from '../../plan/estimates.js';
import { sameExpression } from '../../plan/fingerprint.js';
import type { Partition } from '../../plan/function.js';
import { fixedOperation } from '../../plan/operation.js';
import { extend, where } from '../../plan/plan-nodes.js';
import { expressionsOf, outputColumns } from '../../plan/plan-tree.js';
import type { Group, JoinKey, Limit, Plan, Windows } from '../../plan/plan.js';
import { type KeyValues, joinSelectivity } from '../../plan/selectivity.js';
import { valuesOf } from '../../plan/value-estimates.js';
import { BOOLEAN } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import { keyOf, split, usesAny } from '../conditions.js';
import { isLikelyGuarded } from '../failures.js';
import { withoutSort } from './per-outer-row.js';
import { pull } from './pull-up-correlations.js';

const NEGATION = fixedOperation('is false', (value: boolean) => !value);
const ALWAYS = fixedOperation('is present', () => true);
const LATEST = fixedOperation('latest', (partition: Partition) => {
  let latest: Value = null;
  return (row: number) => (partition.argument(0, row) ? (latest = partition.argument(1, row)) : latest);
});

/** Sorting everything pays if the outer values are at least this share of the rows, or each row would be in this many pairs. */
const LEAST_OUTER_SHARE = 0.1;
const LEAST_PAIRS_PER_ROW = 8;

/** The distinct outer values, and what stands for each outer column among them. */
interface Domain {
  readonly plan: Plan;
  readonly values: ReadonlyMap<number, Reference>;
}

/** The rows that an outer value sees are those with its keys that sort before it. In the pairs, `left` is the domain's. */
interface Prefixes {
  readonly rows: Plan;
  readonly keys: readonly JoinKey[];
  readonly bound: JoinKey;
  readonly ascending: boolean;
  readonly isStrict: boolean;
}

/** The node's rows for each of the domain's, under the same ids, if it is of a kind that a sweep can compute. */
export function swept(plan: Plan, domain: Domain): Plan | undefined {
  if (plan.kind === 'aggregate' && plan.keys.length === 0) return runningTotals(plan, domain);
  return plan.kind === 'limit' && plan.offset === 0 && plan.count === 1 ? nearestRow(plan, domain) : undefined;
}

function runningTotals(plan: Group, domain: Domain): Plan | undefined {
  const calls = plan.aggregates.map(({ value }) => value);
  // The outer values must count for nothing, and they have NULL for every argument.
  const canRun = calls.every((call) => canMergeInAnyOrder(call) && !call.filter && !call.takesNull?.[0]);
  if (!canRun || expressionsOf(plan).some((expression) => usesAny(expression, domain.values))) return undefined;
  const prefixes = prefixesOf(plan.input, domain);
  if (!prefixes) return undefined;
  const { window, carried, isInner } = sortedTogether(
    prefixes,
    domain,
    calls.flatMap(({ args }) => args),
  );
  const functions = plan.aggregates.map(({ column, value }) =>
    running(column, { ...value, args: carried.splice(0, value.args.length) }),
  );
  return where({ ...window, functions }, [test('is outer', isInner, NEGATION)]);
}

function nearestRow(plan: Limit, domain: Domain): Plan | undefined {
  const { plan: input, orders } = withoutSort(plan.input);
  const prefixes =
    orders.length > 0 && !orders.some(({ key }) => usesAny(key, domain.values)) && prefixesOf(input, domain);
  if (!prefixes) return undefined;
  const [first, ...ties] = orders;
  if (!sameExpression(first.key, prefixes.bound.right) || first.ascending === prefixes.ascending) return undefined;
  const columns = outputColumns(prefixes.rows);
  const { window, carried, isInner } = sortedTogether(prefixes, domain, [...columns, ...ties.map(({ key }) => key)]);
  const reversed = ties.map(({ ascending, nullsFirst }, at): BoundOrder => {
    return { key: carried[columns.length + at], ascending: !ascending, nullsFirst: !nullsFirst };
  });
  const latest = (value: Reference): WindowCall => {
    const described = { type: value.type, nullable: true, text: `latest(${value.text})` };
    return { ...described, kind: 'windowFunction', name: 'latest', args: [isInner, value], operation: LATEST };
  };
  const found = newColumn({ type: BOOLEAN, nullable: true, text: 'found' });
  const functions = [
    running(found, latest(isInner)),
    ...columns.map((column, at) => running(column, latest(carried[at]))),
  ];
  const conditions = [test('is outer', isInner, NEGATION), found];
  return where({ ...window, orderBy: [...window.orderBy, ...reversed], functions }, conditions);
}

type WindowFunction = Windows['functions'][number];

function running(column: Reference, value: WindowFunction['value']): WindowFunction {
  return { column, value, frame: { lower: 'unbounded', upper: 0 } };
}

function test(name: string, value: Bound, operation: typeof NEGATION): Bound {
  return invoke(name, BOOLEAN, [value], operation, { cannotFail: true });
}

function prefixesOf(input: Plan, domain: Domain): Prefixes | undefined {
  const outer = domain.values;
  const pulled = pull(input, outer);
  if (!pulled || pulled.conditions.some(isLikelyGuarded)) return undefined;
  const inner = { has: (id: number) => !outer.has(id) };
  const [equalities, others] = split(pulled.conditions, (condition) => keyOf(condition, outer, inner) !== undefined);
  const isOuter = (operand: Bound): boolean => usesAny(operand, outer) && !usesAny(operand, inner);
  const comparison =
    others.length === 1 && comparisonBetween(others[0], isOuter, (operand) => !usesAny(operand, outer));
  if (!comparison || comparison.operator === '=' || comparison.operator === '<=>') return undefined;
  const restated = (pair: JoinKey): JoinKey => ({ ...pair, left: substitute(pair.left, outer) });
  const keys = equalities.map((condition) => restated(keyOf(condition, outer, inner) as JoinKey));

  const [values, rows] = [estimate(domain.plan), estimate(pulled.plan)];
  const share = joinSelectivity(
    keys.map(({ left, right }): KeyValues => [valuesOf(left, values), valuesOf(right, rows)]),
  );
  if (values.rows < rows.rows * LEAST_OUTER_SHARE && values.rows * share < LEAST_PAIRS_PER_ROW) return undefined;
  const { operator, left, right } = comparison;
  return {
    rows: pulled.plan,
    keys,
    bound: restated({ left, right }),
    ascending: operator[0] === '>',
    isStrict: operator.length === 1,
  };
}

/** A window with no functions yet, over both kinds of row. `carried` are the values of `wanted`, and NULL for an outer row. */
function sortedTogether(
  { rows, keys, bound, ascending, isStrict }: Prefixes,
  domain: Domain,
  wanted: readonly Bound[],
): { window: Windows; carried: Reference[]; isInner: Reference } {
  const pairs = [...keys, bound];
  const outerColumns = [...domain.values.values()];
  const nullFor = ({ type }: Bound): Bound => constant(type, null);
  const branch = (plan: Plan, values: readonly Bound[]): { plan: Plan; columns: Reference[] } => {
    const assignments = values.map((value) => ({ column: newColumn(value), value }));
    return { plan: extend(plan, assignments), columns: assignments.map(({ column }) => column) };
  };
  const present = pairs.filter(({ nullSafe }) => !nullSafe).map(({ right }) => test('is present', right, ALWAYS));
  const branches = [
    branch(domain.plan, [
      ...outerColumns,
      constant(BOOLEAN, false),
      ...pairs.map(({ left }) => left),
      ...wanted.map(nullFor),
    ]),
    branch(where(rows, present), [
      ...outerColumns.map(nullFor),
      constant(BOOLEAN, true),
      ...pairs.map(({ right }) => right),
      ...wanted,
    ]),
  ];
  const isInner = newColumn({ type: BOOLEAN, nullable: false, text: 'inner' });
  const [sorted, carried] = [pairs.map(({ right }) => newColumn(right)), wanted.map(newColumn)];
  const input: Plan = { kind: 'union', columns: [...outerColumns, isInner, ...sorted, ...carried], branches };
  // An outer NULL comes before every row, and an outer value before those that equal it unless they count.
  const orderBy = [
    { key: sorted[keys.length], ascending, nullsFirst: true },
    { key: isInner, ascending: isStrict, nullsFirst: true },
  ];
  return {
    window: { kind: 'window', input, partitionBy: sorted.slice(0, -1), orderBy, functions: [] },
    carried,
    isInner,
  };
}
