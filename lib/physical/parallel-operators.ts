// Spreads operators over threads, by running them on each morsel or above an exchange that partitions their rows.
import type { Bound, Reference } from '../plan/bound.js';
import { estimate } from '../plan/estimates.js';
import { expressionsOf } from '../plan/plan-tree.js';
import type { Distinct, Group, Limit, Order, PlanJoin, Windows } from '../plan/plan.js';
import { isCollated } from '../types/predicates.js';
import { type Fragment, above, ascending, isParallel, withKeyColumns } from './fragment.js';
import type { Exchange } from './physical-plan.js';
import type { Demands, Planner, Unary } from './planner.js';
import { isCheap } from './row-cost.js';
import { partialAndFinal, withoutDistinct } from './split-aggregate.js';

const canHash = (keys: readonly Bound[]): boolean => keys.some(({ type }) => !isCollated(type));

/** @nodeOnly */
export class ParallelOperators {
  constructor(private readonly planner: Planner) {}

  /** The operator on all threads, if it can be. */
  unary(plan: Unary, input: Fragment, demands: Demands): Fragment | undefined {
    if (plan.kind === 'sort') return this.sort(plan, input);
    if (plan.kind === 'window') return this.window(plan, input);
    if (!isParallel(input)) return undefined;
    switch (plan.kind) {
      case 'extend':
      case 'filter':
      case 'generate':
        return above(input, plan);
      case 'aggregate':
        return this.aggregate(plan, input);
      case 'distinct':
        return this.distinct(plan, input, demands);
      case 'limit':
        return this.planner.once(plan, above<Limit>(input, { ...plan, offset: 0, count: plan.offset + plan.count }));
      default:
        return undefined;
    }
  }

  /** The operator above a hash or range exchange. `rekey` gives it with columns for its keys. */
  private partitioned<Node extends Unary>(
    plan: Node,
    input: Fragment,
    keys: readonly Bound[],
    rekey: (columns: readonly Reference[]) => Node,
  ): Fragment {
    const [keyed, columns] = withKeyColumns(input, keys);
    const node: Unary = rekey(columns);
    const cut = { uses: expressionsOf(node), keys: node.kind === 'sort' ? node.orders : columns.map(ascending) };
    return above(this.planner.exchanges.cut(plan.kind === 'sort' ? 'range' : 'hash', keyed, cut), node);
  }

  canPartition(input: Fragment, keys: readonly Bound[]): boolean {
    return this.planner.options.canSpill && !input.isOrdered && canHash(keys);
  }

  private aggregate(plan: Group, input: Fragment): Fragment {
    const nested = this.planner.options.canSpill && !input.isOrdered ? withoutDistinct(plan) : undefined;
    if (nested) {
      const inner = this.planner.exchanges.using(expressionsOf(nested), () =>
        this.aggregate(nested.input as Group, input),
      );
      return isParallel(inner) ? this.aggregate(nested, inner) : above(inner, nested);
    }
    const phases = partialAndFinal(plan);
    const [below, last] = phases
      ? [{ ...above(input, phases.partial), groups: estimate(plan).rows }, phases.final]
      : [input, plan];
    const keys = last.keys.map(({ value }) => value);
    if (!this.canPartition(input, keys)) return this.planner.once(last, below);
    return this.partitioned(last, below, keys, (columns) => ({
      ...last,
      keys: last.keys.map(({ column }, index) => ({ column, value: columns[index] })),
    }));
  }

  private distinct(plan: Distinct, input: Fragment, { isLimited }: Demands): Fragment {
    const partial = above<Distinct>(input, { ...plan, partial: true });
    if (isLimited || !this.canPartition(input, plan.keys)) return this.planner.once(plan, partial);
    return this.partitioned(plan, partial, plan.keys, (keys) => ({ ...plan, keys }));
  }

  private sort(plan: Order, input: Fragment): Fragment | undefined {
    const { orders, limit = Infinity } = plan;
    if (limit <= this.planner.options.morselRows / 2)
      return isParallel(input) ? this.planner.once(plan, above(input, plan)) : undefined;
    if (
      !this.planner.options.canSpill ||
      orders.length === 0 ||
      !(isParallel(input) || this.planner.isWorthSharing(plan.input, isCheap(plan)))
    )
      return undefined;
    const keys = orders.map(({ key }) => key);
    return this.partitioned(plan, input, keys, (columns) => ({
      ...plan,
      orders: orders.map((order, index) => ({ ...order, key: columns[index] })),
    }));
  }

  private window(plan: Windows, input: Fragment): Fragment | undefined {
    const isWorthIt = isParallel(input) || this.planner.isWorthSharing(plan.input, isCheap(plan));
    if (!isWorthIt || !this.planner.options.canSpill || !canHash(plan.partitionBy)) return undefined;
    return this.partitioned(plan, input, plan.partitionBy, (partitionBy) => ({ ...plan, partitionBy }));
  }

  join(plan: PlanJoin, left: Fragment, right: Fragment): Fragment {
    const [leftKeyed, leftKeys] = withKeyColumns(
      left,
      plan.keys.map((key) => key.left),
    );
    const [rightKeyed, rightKeys] = withKeyColumns(
      right,
      plan.keys.map((key) => key.right),
    );
    const node = {
      ...plan,
      keys: plan.keys.map((key, index) => ({ ...key, left: leftKeys[index], right: rightKeys[index] })),
    };
    const cut = (fragment: Fragment, keys: readonly Reference[]): Fragment =>
      this.planner.exchanges.cut('hash', fragment, { uses: expressionsOf(node), keys: keys.map(ascending) });
    const [probe, build] = [cut(leftKeyed, leftKeys), cut(rightKeyed, rightKeys)];
    const inputs = [...build.inputs, ...probe.inputs] as Exchange[];
    return { plan: { ...node, left: probe.plan, right: build.plan }, inputs, sources: [inputs] };
  }
}
