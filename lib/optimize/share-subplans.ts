// Common subplan elimination: a costly part that a query has several times, such as a view's, runs once.
import { estimate } from '../plan/estimates.js';
import { inputsOf, isPipeline, mapInputs, outputColumns } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';
import type { Table } from '../vector/table.js';
import { hasVolatile, scansIn } from './inspect-plan.js';
import { identityOf, samePlan } from './same-plan.js';
import { SharedTable } from './shared-tables.js';

/** A part is worth keeping if making it handles this many rows, and this many for each that it gives. */
const LEAST_WORK = 100_000;
const LEAST_WORK_PER_ROW = 5;
/** More rows than this are made again, so that they need not be held. */
const MOST_ROWS_KEPT = 2 ** 22;
/** Parsing a row of a text file is this much work. Such rows may be wide, so fewer are kept as they are. */
const WORK_OF_PARSING = 10;
const MOST_ROWS_KEPT_AS_READ = 2 ** 20;
/** Bounds the comparisons in a union of very many parts that differ only in their constants. */
const MOST_COMPARED = 32;

/** The places in a query that have one plan. */
type Occurrences = Plan[];

export function shareSubplans(plan: Plan): Plan {
  if (!scansTableTwice(plan)) return plan;
  const repeated = findRepeats(plan);
  const tables = new Map<Occurrences, SharedTable>();

  function rewrite(node: Plan): Plan {
    const occurrences = repeated.get(node);
    if (!occurrences) return mapInputs(node, rewrite);
    let table = tables.get(occurrences);
    if (!table) {
      const source = node.kind === 'scan' ? { ...node, hints: [] } : mapInputs(node, rewrite);
      tables.set(occurrences, (table = new SharedTable(source, `subplan ${tables.size + 1}`, outputColumns(node))));
    }
    return table.scan(outputColumns(node));
  }

  const main = rewrite(plan);
  // A table was finished after those that its source reads, so they go around it.
  return [...tables.values()].reduceRight((input, table) => table.around(input), main);
}

function scansTableTwice(plan: Plan): boolean {
  const tables = scansIn(plan).map(({ table }) => identityOf(table));
  return new Set(tables).size < tables.length;
}

interface Summary {
  /** Equal for equal plans. */
  readonly shape: number;
  /** The rows that all its operators give. */
  readonly work: number;
}

function workPerRow(plan: Plan): number {
  if (plan.kind === 'scan') return plan.table.content || plan.table.decodesLate ? 1 : WORK_OF_PARSING;
  return plan.kind === 'extend' || plan.kind === 'union' ? 0 : 1;
}

function summarizer(): (plan: Plan) => Summary {
  const known = new Map<Plan, Summary>();
  const shapes = new Map<unknown, number>();
  return function summaryOf(plan): Summary {
    let summary = known.get(plan);
    if (summary) return summary;
    const inputs = inputsOf(plan).map(summaryOf);
    const key = plan.kind === 'scan' ? identityOf(plan.table) : `${plan.kind} ${inputs.map(({ shape }) => shape)}`;
    if (!shapes.has(key)) shapes.set(key, shapes.size);
    const ownWork = estimate(plan).rows * workPerRow(plan);
    summary = { shape: shapes.get(key) as number, work: inputs.reduce((sum, { work }) => sum + work, ownWork) };
    known.set(plan, summary);
    return summary;
  };
}

/** A scan under a filter may skip whole files, so it is shared only with one that does not. */
const readsAll = (plan: Plan): boolean => plan.kind !== 'scan' || plan.hints.length === 0;

/** The largest parts that occur more than once. What lies within a repeat counts only in the first of them. */
function findRepeats(root: Plan): Map<Plan, Occurrences> {
  const summaryOf = summarizer();
  const byShape = new Map<number, Occurrences[]>();

  function isWorthKeeping(plan: Plan): boolean {
    const { work } = summaryOf(plan);
    const { rows } = estimate(plan);
    return (
      plan.kind !== 'extend' &&
      work >= Math.max(LEAST_WORK, rows * LEAST_WORK_PER_ROW) &&
      rows <= (isPipeline(plan) ? MOST_ROWS_KEPT_AS_READ : MOST_ROWS_KEPT)
    );
  }

  /** Tells whether the plan has been met before. */
  function record(plan: Plan): boolean {
    const { shape } = summaryOf(plan);
    const candidates = byShape.get(shape) ?? [];
    const same = candidates.slice(-MOST_COMPARED).find(([first]) => samePlan(first, plan) && canMove(plan));
    same?.push(plan);
    if (!same) byShape.set(shape, [...candidates, [plan]]);
    return same !== undefined;
  }

  const local = new Set<Table>();
  const canMove = (plan: Plan): boolean => !hasVolatile(plan) && !scansIn(plan).some(({ table }) => local.has(table));

  /** @param mayStop Whether a limit may stop asking for the plan's rows, so that making them all would be waste. */
  function visit(plan: Plan, mayStop: boolean): void {
    if (plan.kind === 'share') local.add(plan.table);
    const isBlocking = plan.kind === 'aggregate' || plan.kind === 'sort' || plan.kind === 'window';
    if ((isBlocking || !mayStop) && isWorthKeeping(plan) && record(plan)) return;
    if (plan.kind === 'join') {
      visit(plan.left, mayStop);
      if (plan.correlated.length === 0) visit(plan.right, false);
    } else for (const input of inputsOf(plan)) visit(input, plan.kind === 'limit' || (mayStop && !isBlocking));
  }

  visit(root, false);
  const repeats = [...byShape.values()]
    .flat()
    .filter((occurrences) => occurrences.length > 1 && occurrences.some(readsAll));
  return new Map(repeats.flatMap((occurrences) => occurrences.map((plan) => [plan, occurrences])));
}
