// Cuts a logical plan into pipelines. The cuts depend on the data and the settings, but never on the number of threads,
// and so neither do answers or the order of rows.
import { findIn, referencesOf } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import { estimate, estimateLike } from '../plan/estimates.js';
import { isLocal } from '../plan/operation.js';
import { expressionsOf, inputsOf, nodesOf } from '../plan/plan-tree.js';
import type { Extend, Plan, PlanJoin, Scan, Share, Union } from '../plan/plan.js';
import { Exchanges, type Fragment, above, ascending, isParallel, serial } from './fragment.js';
import { ParallelOperators } from './parallel-operators.js';
import { type PhysicalPlan, type SharedRows, type TableInput, standIn } from './physical-plan.js';
import { cheapMorselRows, isCostly, isInMemory } from './row-cost.js';
import { type WantedFilter, filterableKeys, filtersBelow, renamed } from './runtime-filters.js';

export interface PlanningOptions {
  readonly morselRows: number;
  /** Whether the platform has threads at all. */
  readonly hasThreads: boolean;
  /** An exchange that partitions holds all its rows, where the operator alone might not, so it must be able to spill. */
  readonly canSpill: boolean;
}

/** What the operators above ask of those below. */
export interface Demands {
  readonly filters: readonly WantedFilter[];
  readonly isLimited?: boolean;
  /** Whether any of them takes long for each row. */
  readonly isCostly?: boolean;
}

export type Unary = Extract<Plan, { readonly input: Plan }>;

/** In morsels: a build side of this size costs more to index on every thread than both sides do to partition. */
const LEAST_PARTITIONED_BUILD = 8;
/** With fewer, cheap work is done before a second thread has compiled its loops. */
const FEWEST_CHEAP_MORSELS = 4;

export function planPipelines(plan: Plan, columns: readonly Reference[], options: PlanningOptions): PhysicalPlan {
  const isSmall = (node: Plan): boolean =>
    node.kind === 'scan'
      ? !node.table.split && node.table.estimatedRows < options.morselRows / 4
      : node.kind !== 'share';
  if (nodesOf(plan).every(isSmall)) return { root: { ...serial(plan), columns }, shared: [] };
  const planner = new Planner(options);
  return { root: { ...planner.lower(plan, columns, { filters: [] }), columns }, shared: planner.shared };
}

/** Why some expressions must be evaluated on the calling thread, if they must. */
function sequentialPart(expressions: readonly Bound[]): string | undefined {
  const isSequential = (node: Bound): boolean =>
    'operation' in node && (isLocal(node.operation) || (node.kind === 'invoke' && Boolean(node.volatile)));
  for (const expression of expressions) {
    const found = findIn(expression, isSequential);
    if (found) return found.text;
  }
  return undefined;
}

export class Planner {
  readonly shared: SharedRows[] = [];
  readonly exchanges = new Exchanges();
  private readonly placedFilters = new Set<number>();
  private readonly parallel?: ParallelOperators;

  constructor(readonly options: PlanningOptions) {
    if (options.hasThreads) this.parallel = new ParallelOperators(this);
  }

  /** @param uses What the operator above computes from the plan's columns. */
  lower(plan: Plan, uses: readonly Bound[], demands: Demands): Fragment {
    return this.exchanges.using(uses, () => {
      switch (plan.kind) {
        case 'scan':
          return this.scan(plan, demands);
        case 'join':
          return this.join(plan, demands);
        case 'union':
          return this.union(plan, demands);
        case 'share':
          return this.share(plan, demands);
        default:
          return inputsOf(plan).length === 1 && 'input' in plan ? this.unary(this.pruned(plan), demands) : serial(plan);
      }
    });
  }

  private isLarge(plan: Plan, morsels = 2): boolean {
    return this.options.hasThreads && estimate(plan).rows >= morsels * this.options.morselRows;
  }

  isWorthSharing(plan: Plan, isCheapWork: boolean): boolean {
    const factor = isCheapWork ? cheapMorselRows(this.options.morselRows) / this.options.morselRows : 1;
    return factor > 1 ? this.isLarge(plan, factor * FEWEST_CHEAP_MORSELS) : this.isLarge(plan);
  }

  private scan(plan: Scan, demands: Demands): Fragment {
    const { table } = plan;
    const { filters: wanted, isLimited } = demands;
    const isShared = this.shared.some((rows) => rows.table === table);
    const isCheapWork = !demands.isCostly && isInMemory(table);
    const morselRows = isCheapWork ? cheapMorselRows(this.options.morselRows) : this.options.morselRows;
    const isLarge = this.isWorthSharing(plan, isCheapWork);
    const canSplit = table.split !== undefined || ((isShared || table.content !== undefined) && isLarge);
    const filters = (table.estimatedRows < this.options.morselRows / 4 ? [] : wanted).flatMap(({ id, column }) => {
      const own = plan.columns.find((scanned) => scanned.column.id === column.id && !scanned.field);
      return own ? { id, column: own.index } : [];
    });
    if (!canSplit && filters.length === 0) return serial(plan);
    for (const { id } of filters) this.placedFilters.add(id);
    const input: TableInput = { kind: 'table', id: this.exchanges.nextId(), table, filters, morselRows };
    const hints = plan.hints.filter((hint) => !sequentialPart([hint]));
    const leaf = { ...plan, hints, table: standIn(input.id, table) };
    const byIndex: Reference[] = [];
    for (const { column, index, field } of plan.columns) if (!field) byIndex[index] = column;
    estimateLike(leaf.table, plan, byIndex);
    return { plan: leaf, inputs: [input], sources: canSplit ? [[input]] : [], isLimited };
  }

  /** Without the columns that nothing uses, whose inputs an exchange would otherwise have to compute. */
  private pruned(plan: Unary): Unary {
    const isUsed = ({ column }: { readonly column: Reference }): boolean => this.exchanges.isUsed(column);
    if (plan.kind === 'aggregate') return { ...plan, aggregates: plan.aggregates.filter(isUsed) };
    if (plan.kind === 'window') return { ...plan, functions: plan.functions.filter(isUsed) };
    if (plan.kind !== 'extend') return plan;
    const usedHere = new Map<number, Reference>();
    const columns: Extend['columns'][number][] = [];
    for (const made of plan.columns.toReversed()) {
      if (!isUsed(made) && !usedHere.has(made.column.id)) continue;
      referencesOf([made.value], usedHere);
      columns.push(made);
    }
    return { ...plan, columns: columns.reverse() };
  }

  private unary(plan: Unary, demands: Demands): Fragment {
    const uses = expressionsOf(plan);
    const calls = plan.kind === 'aggregate' ? plan.aggregates : plan.kind === 'window' ? plan.functions : [];
    const sequential = sequentialPart([...uses, ...calls.map(({ value }) => value)]);
    const streams = ['extend', 'filter', 'generate', 'distinct'].includes(plan.kind);
    const input = this.lower(plan.input, uses, {
      filters: sequential ? [] : filtersBelow(plan, demands.filters),
      isLimited: plan.kind === 'limit' || (streams && demands.isLimited),
      isCostly: !sequential && (isCostly(plan) || (streams && demands.isCostly)),
    });
    const fragment = sequential ? undefined : this.parallel?.unary(plan, input, demands);
    const made = fragment ?? this.once(plan, input, sequential);
    const keepsOrder = plan.kind !== 'aggregate' && plan.kind !== 'window';
    return { ...made, isOrdered: plan.kind === 'sort' || (keepsOrder && input.isOrdered) };
  }

  /** The operator on the calling thread. */
  once(plan: Unary, input: Fragment, sequential?: string): Fragment {
    const gathered = this.exchanges.gather(input, expressionsOf(plan));
    return { ...above(gathered, plan), sequential: sequential ?? gathered.sequential };
  }

  private join(plan: PlanJoin, demands: Demands): Fragment {
    const { exchanges } = this;
    const uses = [...expressionsOf(plan), ...plan.correlated];
    if (plan.correlated.length > 0) {
      const left = exchanges.gather(this.lower(plan.left, uses, { ...demands, filters: [] }), uses);
      return { ...left, plan: { ...plan, left: left.plan }, sequential: 'a correlated subquery' };
    }
    const sequential = sequentialPart(uses);
    const keepsRight = plan.type === 'right' || plan.type === 'full';
    const [leftRows, rightRows] = [estimate(plan.left).rows, estimate(plan.right).rows];
    const isBuildLarge = this.isLarge(plan.right, LEAST_PARTITIONED_BUILD);
    const keys = sequential || isBuildLarge ? [] : filterableKeys(plan, rightRows * 1000 < leftRows);
    const own = keys.map((key) => ({ ...key, id: exchanges.nextId() }));
    const passed = (passes: boolean): readonly WantedFilter[] => (passes && !sequential ? demands.filters : []);
    // The optimiser joins first what leaves the fewest rows, so a scan tries the filters in the same order.
    const wanted = [...own.map(({ id, probe }) => ({ id, column: probe })), ...passed(!keepsRight)];
    const left = this.lower(plan.left, uses, {
      ...demands,
      filters: wanted,
      isCostly: isCostly(plan) || demands.isCostly,
    });
    const right = this.lower(plan.right, uses, { filters: passed(plan.type === 'inner' || plan.type === 'right') });
    const filters = own.filter(({ id }) => this.placedFilters.has(id));

    const isBalanced = keepsRight ? isParallel(left) || isParallel(right) : isBuildLarge && rightRows * 4 > leftRows;
    const leftKeys = plan.keys.map((key) => key.left);
    if (isBalanced && !sequential && !plan.nullAwareKeys && this.parallel?.canPartition(left, leftKeys))
      return this.parallel.join(plan, left, right);

    const probe = sequential || keepsRight ? exchanges.gather(left, uses) : left;
    const leading = filters.map(({ build }) => ascending(build));
    const broadcast = {
      uses,
      keys: leading,
      filters: filters.map(({ id, nullSafe }, column) => ({ id, column, nullSafe })),
    };
    const build =
      isParallel(probe) || filters.length > 0
        ? exchanges.cut('broadcast', right, broadcast)
        : exchanges.gather(right, uses);
    return {
      ...probe,
      plan: { ...plan, left: probe.plan, right: build.plan },
      inputs: [...build.inputs, ...probe.inputs],
      sequential: sequential ?? probe.sequential ?? build.sequential,
    };
  }

  /** Its morsels are those of each branch in turn. In a task, the other branches have no rows. */
  private union(plan: Union, demands: Demands): Fragment {
    const { exchanges } = this;
    const usedOf = (columns: readonly Reference[]): Reference[] =>
      columns.filter((_, at) => exchanges.isUsed(plan.columns[at]));
    const lowered = plan.branches.map((branch) => {
      const sourceOf = ({ id }: Reference): Reference | undefined =>
        branch.columns[plan.columns.findIndex((own) => own.id === id)];
      const fragment = this.lower(branch.plan, usedOf(branch.columns), {
        ...demands,
        filters: renamed(demands.filters, sourceOf),
      });
      return { fragment, uses: usedOf(branch.columns) };
    });
    const canSplit = ({ fragment }: (typeof lowered)[number]): boolean =>
      isParallel(fragment) || (!fragment.sequential && !this.isLarge(fragment.plan));
    const isSplit = lowered.some(({ fragment }) => isParallel(fragment)) && lowered.every(canSplit);
    const fragments = lowered.map(({ fragment, uses }) => {
      if (!isSplit) return exchanges.gather(fragment, uses);
      return isParallel(fragment) ? fragment : exchanges.cut('split', fragment, { uses });
    });
    return {
      plan: { ...plan, branches: plan.branches.map((branch, index) => ({ ...branch, plan: fragments[index].plan })) },
      inputs: fragments.flatMap(({ inputs }) => inputs),
      sources: fragments.flatMap(({ sources }) => sources),
      isLimited: demands.isLimited,
      sequential: fragments.find(({ sequential }) => sequential)?.sequential,
    };
  }

  private share(plan: Share, demands: Demands): Fragment {
    const columns = plan.columns.map(({ column }) => column);
    const from = { ...this.lower(plan.source, columns, { filters: [] }), columns };
    this.shared.push({ table: plan.table, from, indexes: plan.columns.map(({ index }) => index) });
    return this.lower(plan.input, [], demands);
  }
}
