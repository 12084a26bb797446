// Cardinality estimation: how many rows a plan gives, and what its columns hold. Columns are looked at only when asked for.
import type { Table } from '../vector/table.js';
import { conjuncts, referencesOf } from './bound-tree.js';
import type { Bound } from './bound.js';
import type { Distinct, Extend, Group, Plan, PlanJoin, Scan, Union, Where } from './plan.js';
import { type KeyValues, joinSelectivity, matchedShare, selectivity, selectivityOfAll } from './selectivity.js';
import {
  type Population,
  type ValueEstimate,
  combinationsOf,
  padded,
  thinned,
  unknownValues,
  valuesOf,
  valuesOfColumn,
} from './value-estimates.js';

export interface Estimate extends Population {
  /** The rows that there would be with no filter. */
  readonly unfiltered: number;
}

const GUESSED_LEVELS = 10;
const GUESSED_ELEMENTS = 3;
/** Some rows lack a match even where statistics say that all have one. */
const LEAST_UNMATCHED_SHARE = 0.1;
/** Keeps the product of many large tables finite. */
const MOST_ROWS = 1e100;

const known = new WeakMap<Plan, Estimate>();

const sharedSources = new WeakMap<Table, { readonly plan: Plan; readonly columns: readonly Bound[] }>();

/** Lets the scans of a shared table be estimated like the plan that fills it. */
export function estimateLike(table: Table, plan: Plan, columns: readonly Bound[]): void {
  sharedSources.set(table, { plan, columns });
}

const originals = new WeakMap<Plan, Plan>();

/** Lets a plan keep the estimates of the one that it replaces, whose conditions were easier to read. */
export function keepEstimates(rewritten: Plan, original: Plan): Plan {
  if (rewritten !== original) originals.set(rewritten, original);
  return rewritten;
}

export function estimate(plan: Plan): Estimate {
  let result = known.get(plan);
  if (!result) known.set(plan, (result = compute(originals.get(plan) ?? plan)));
  return result;
}

function estimateOf(rows: number, unfiltered: number, valuesOfId: Population['column']): Estimate {
  const count = Math.min(Math.max(1, rows), MOST_ROWS);
  const columns = new Map<number, ValueEstimate | undefined>();
  function column(id: number): ValueEstimate | undefined {
    if (!columns.has(id)) {
      const values = valuesOfId(id);
      columns.set(id, values && values.distinct > count ? { ...values, distinct: count } : values);
    }
    return columns.get(id);
  }
  return { rows: count, unfiltered: Math.min(Math.max(count, unfiltered), MOST_ROWS), column };
}

/** Some of the rows, whatever they hold. */
function subset(input: Estimate, share: number): Estimate {
  return estimateOf(input.rows * share, input.unfiltered, (id) => {
    const values = input.column(id);
    return values && thinned(values, input.rows, share);
  });
}

function compute(plan: Plan): Estimate {
  switch (plan.kind) {
    case 'scan':
      return ofScan(plan);
    case 'filter':
      return ofFilter(plan);
    case 'extend':
      return ofExtend(plan);
    case 'aggregate':
      return ofGroups(plan);
    case 'distinct':
      return ofDistinct(plan);
    case 'limit':
    case 'tail': {
      const input = estimate(plan.input);
      return subset(input, Math.min(1, plan.count / input.rows));
    }
    case 'union':
      return ofUnion(plan);
    case 'join':
      return ofJoin(plan);
    case 'recursion': {
      const rows = estimate(plan.anchor.plan).rows + GUESSED_LEVELS * estimate(plan.step.plan).rows;
      return estimateOf(rows, rows, () => undefined);
    }
    case 'generate': {
      const { rows, unfiltered, column } = estimate(plan.input);
      return estimateOf(rows * GUESSED_ELEMENTS, unfiltered * GUESSED_ELEMENTS, column);
    }
    default:
      return estimate(plan.input);
  }
}

function ofScan({ table, columns }: Scan): Estimate {
  const shared = sharedSources.get(table);
  if (shared) {
    const source = estimate(shared.plan);
    return estimateOf(source.rows, source.unfiltered, (id) => {
      const read = columns.find(({ column }) => column.id === id);
      if (read?.field) return unknownValues(source.rows);
      return read && valuesOf(shared.columns[read.index], source);
    });
  }
  const provenance = { rows: Math.max(1, table.estimatedRows) };
  return estimateOf(provenance.rows, provenance.rows, (id) => {
    const read = columns.find(({ column }) => column.id === id);
    if (!read) return undefined;
    const statistics =
      read.index < table.schema.fields.length && !read.field ? table.statistics?.(read.index) : undefined;
    return valuesOfColumn(read.column.type, statistics ?? {}, provenance);
  });
}

function ofFilter(plan: Where): Estimate {
  const input = estimate(plan.input);
  const conditions = conjuncts(plan.condition);
  const share = selectivityOfAll(conditions, input);
  return estimateOf(input.rows * share, input.unfiltered, (id) => {
    const values = input.column(id);
    if (!values) return undefined;
    const own = conditions.filter((condition) => isOnlyOf(condition, id));
    if (own.length === 0) return thinned(values, input.rows, share);
    // A condition on the column itself removes values, and not just rows.
    const ownShare = Math.max(selectivityOfAll(own, input), 1 / input.rows);
    const scaled = (count: number): number => Math.max(1, count * Math.min(1, ownShare / (1 - values.nullFraction)));
    const left = { ...values, distinct: scaled(values.distinct), domain: scaled(values.domain), nullFraction: 0 };
    return thinned(left, input.rows * ownShare, share / ownShare);
  });
}

function isOnlyOf(condition: Bound, id: number): boolean {
  const used = referencesOf([condition]);
  return used.size === 1 && used.has(id);
}

function ofExtend(plan: Extend): Estimate {
  const input = estimate(plan.input);
  let assigned: Map<number, Bound> | undefined;
  return estimateOf(input.rows, input.unfiltered, (id) => {
    assigned ??= new Map(plan.columns.map(({ column, value }) => [column.id, value]));
    let value = assigned.get(id);
    if (!value) return input.column(id);
    // New names are followed, but not a chain of computations, which can be too long for the stack.
    while (value.kind === 'reference' && assigned.has(value.id)) value = assigned.get(value.id) as Bound;
    return valuesOf(value, input);
  });
}

function ofGroups({ input: below, keys, aggregates }: Group): Estimate {
  const input = keys.length > 0 ? estimate(below) : undefined;
  const values = input ? keys.map(({ value }) => valuesOf(value, input)) : [];
  const rows = combinationsOf(values, input?.rows ?? 1);
  const domains = values.map((key) => ({ ...key, distinct: key.domain }));
  const provenance = { rows: Math.max(rows, combinationsOf(domains, input?.unfiltered ?? 1)) };
  return estimateOf(rows, provenance.rows, (id) => {
    const key = values[keys.findIndex(({ column }) => column.id === id)] as ValueEstimate | undefined;
    if (key) return { ...key, provenance, nullFraction: Math.min(key.nullFraction, 1 / key.distinct) };
    return aggregates.some(({ column }) => column.id === id) ? unknownValues(rows, provenance) : undefined;
  });
}

function ofDistinct(plan: Distinct): Estimate {
  const input = estimate(plan.input);
  const values = plan.keys.map((key) => valuesOf(key, input));
  const rows = combinationsOf(values, input.rows);
  return estimateOf(rows, (rows * input.unfiltered) / input.rows, input.column);
}

function ofUnion({ columns, branches }: Union): Estimate {
  const inputs = branches.map(({ plan }) => estimate(plan));
  const total = (count: 'rows' | 'unfiltered'): number => inputs.reduce((sum, input) => sum + input[count], 0);
  const provenance = { rows: total('unfiltered') };
  return estimateOf(total('rows'), provenance.rows, (id) => {
    const at = columns.findIndex((column) => column.id === id);
    if (at < 0) return undefined;
    const parts = branches.map((branch, index) => valuesOf(branch.columns[at], inputs[index]));
    // The branches may have the same values or different ones: this lies between.
    const merged = (count: 'distinct' | 'domain'): number =>
      Math.sqrt(parts.reduce((sum, part) => sum + part[count] ** 2, 0));
    const nulls = parts.reduce((sum, part, index) => sum + part.nullFraction * inputs[index].rows, 0);
    const isCounted = parts.every((part) => part.isCounted);
    const nullFraction = nulls / total('rows');
    return { distinct: merged('distinct'), domain: merged('domain'), isCounted, nullFraction, provenance };
  });
}

/** The share of a join's left rows that it gives for each: above 1 if it multiplies them. */
export function fanOut({ type, keys, condition }: PlanJoin, left: Population, right: Population): number {
  if (type === 'mark' || type === 'single') return 1;
  const both = { rows: left.rows * right.rows, column: (id: number) => left.column(id) ?? right.column(id) };
  const pairs = keys.map((key): KeyValues => [valuesOf(key.left, left), valuesOf(key.right, right)]);
  const residual = condition ? selectivity(condition, both) : 1;
  // However many keys there are, they are taken to have no more combinations than the largest of their tables has rows.
  const largest = pairs.flat().reduce((most, { provenance }) => Math.max(most, provenance.rows), 1);
  const matches = right.rows * Math.max(joinSelectivity(pairs), pairs.length > 1 ? 1 / largest : 0) * residual;
  if (type === 'inner' || type === 'right') return matches;
  if (type === 'left' || type === 'full') return Math.max(1, matches);
  const matched = Math.min(matchedShare(pairs, right.rows), matches);
  return type === 'semi' ? matched : Math.max(1 - matched, LEAST_UNMATCHED_SHARE);
}

function ofJoin(plan: PlanJoin): Estimate {
  const { type, keys } = plan;
  const [left, right] = [estimate(plan.left), estimate(plan.right)];
  if (type === 'mark') return left;
  const share = fanOut(plan, left, right);
  if (type === 'semi' || type === 'anti') return subset(left, share);
  const rows = Math.max(left.rows * share, type === 'right' || type === 'full' ? right.rows : 0);
  const unfiltered = keys.length > 0 ? Math.max(left.unfiltered, right.unfiltered) : left.unfiltered * right.unfiltered;
  return estimateOf(rows, unfiltered, (id) => {
    const [own, other] = left.column(id) ? (['left', 'right'] as const) : (['right', 'left'] as const);
    const side = own === 'left' ? left : right;
    const values = side.column(id);
    if (!values) return undefined;
    const kept = thinned(values, side.rows, rows / side.rows);
    if (type !== 'inner') return type === own ? kept : padded(kept);
    const key = keys.find((pair) => pair[own].kind === 'reference' && pair[own].id === id);
    if (!key) return kept;
    const partner = valuesOf(key[other], own === 'left' ? right : left);
    const [distinct, domain] = [Math.min(values.distinct, partner.distinct), Math.min(values.domain, partner.domain)];
    return { ...values, distinct, domain, nullFraction: 0 };
  });
}
