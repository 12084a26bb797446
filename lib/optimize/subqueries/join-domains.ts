// Decorrelation in general, after Neumann and Kemper: the subquery is computed for the domain, which is the set of the outer
// values that it uses, and its results are joined back on those values.
import { newColumn } from '../../plan/bound-nodes.js';
import { referencesOf, substitute } from '../../plan/bound-tree.js';
import type { Bound, Reference } from '../../plan/bound.js';
import { extend, join, where } from '../../plan/plan-nodes.js';
import { expressionsOf, mapExpressions, mapInputs, nodesOf, transformUp } from '../../plan/plan-tree.js';
import type { Group, JoinKey, Plan, PlanJoin, Union } from '../../plan/plan.js';
import { DEFAULT_COLLATION } from '../../types/data-type.js';
import { containsType, isOrderable } from '../../types/predicates.js';
import { usesAny } from '../conditions.js';
import { hasVolatile } from '../inspect-plan.js';
import { pushDownFilters } from '../push-down-filters.js';
import { SharedTable } from '../shared-tables.js';
import { limitEach, withEmptyGroups, withoutSort } from './per-outer-row.js';
import { swept } from './sweep.js';

/** A plan for all outer rows at once, and its columns that say which outer values each row is for. */
interface ForDomain {
  readonly plan: Plan;
  readonly domain: readonly Reference[];
}

/** Outer joins come first, so that no left side refers to a row outside it. */
export function joinDomains(plan: Plan): Plan {
  if (plan.kind !== 'join' || plan.correlated.length === 0) return mapInputs(plan, joinDomains);
  const node = { ...plan, left: joinDomains(plan.left) };
  return canUseDomain(node) ? decorrelate(node) : node;
}

function canUseDomain({ right, correlated }: PlanJoin): boolean {
  // Values that are equal as keys must be the same to the subquery.
  const isKey = ({ type }: Bound): boolean =>
    isOrderable(type) &&
    !containsType(type, (inner) => inner.kind === 'string' && inner.collation !== DEFAULT_COLLATION);
  return correlated.every(isKey) && !hasVolatile(right) && !nodesOf(right).some(({ kind }) => kind === 'tail');
}

const equalValues = (left: readonly Bound[], right: readonly Bound[]): JoinKey[] =>
  left.map((value, index) => ({ left: value, right: right[index], nullSafe: true }));

const finished = (plan: Plan): Plan => joinDomains(pushDownFilters(plan));

function decorrelate(node: PlanJoin): Plan {
  const { correlated, type, condition } = node;
  // The filters will be pushed down again.
  const right = transformUp(node.right, (inner) => (inner.kind === 'scan' ? { ...inner, hints: [] } : inner));
  const left = new SharedTable(node.left, 'the outer rows');
  const rewriter = new DomainRewriter(left, correlated);
  const sweep = rewriter.sweep(right);
  const isTotal = right.kind === 'aggregate' && right.keys.length === 0;
  if (!sweep && isTotal && (type === 'inner' || (type === 'single' && !condition))) {
    const { groups, domain } = rewriter.grouped(right);
    const keys = equalValues(correlated, domain);
    const joined = withEmptyGroups(groups, (plan) => join('single', left.scan(), finished(plan), { keys }));
    return left.around(where(joined, condition ? [condition] : []));
  }
  const { plan, domain } = sweep ?? rewriter.rewrite(right);
  const own = (pair: JoinKey): JoinKey => ({ ...pair, right: substitute(pair.right, rewriter.valuesIn(domain)) });
  return left.around({
    ...node,
    left: left.scan(),
    right: finished(plan),
    keys: [...equalValues(correlated, domain), ...node.keys.map(own)],
    nullAwareKeys: node.nullAwareKeys?.map(own),
    correlated: [],
  });
}

class DomainRewriter {
  private readonly outerIds: ReadonlyMap<number, unknown>;

  constructor(
    private readonly rows: SharedTable,
    private readonly outer: readonly Reference[],
  ) {
    this.outerIds = referencesOf(outer);
  }

  valuesIn(domain: readonly Reference[]): Map<number, Reference> {
    return new Map(this.outer.map(({ id }, index) => [id, domain[index]]));
  }

  rewrite(plan: Plan): ForDomain {
    if (plan.kind === 'scan' || plan.kind === 'recursion' || !this.isCorrelated(plan)) return this.crossed(plan);
    const sweep = this.sweep(plan);
    if (sweep) return sweep;
    if (plan.kind === 'join') return this.rewriteJoin(plan);
    if (plan.kind === 'union') return this.rewriteUnion(plan);
    if (plan.kind === 'aggregate') return this.rewriteAggregate(plan);
    if (plan.kind === 'limit') {
      const { plan: unsorted, orders } = withoutSort(plan.input);
      const { plan: input, domain } = this.rewrite(unsorted);
      const restated = orders.map((order) => ({ ...order, key: substitute(order.key, this.valuesIn(domain)) }));
      return { plan: limitEach(plan, input, domain, restated), domain };
    }
    const { plan: input, domain } = this.rewrite(plan.input);
    const node = this.restated({ ...plan, input }, domain);
    if (node.kind === 'distinct') return { plan: { ...node, keys: [...node.keys, ...domain] }, domain };
    if (node.kind === 'window') return { plan: { ...node, partitionBy: [...domain, ...node.partitionBy] }, domain };
    return { plan: node, domain };
  }

  sweep(plan: Plan): ForDomain | undefined {
    const { plan: values, domain } = this.newDomain();
    const result = swept(plan, { plan: values, values: this.valuesIn(domain) });
    return result && { plan: result, domain };
  }

  /** The aggregate with the domain among its keys. */
  grouped(plan: Group): { groups: Group; domain: readonly Reference[] } {
    const { plan: input, domain } = this.rewrite(plan.input);
    const node = this.restated({ ...plan, input }, domain);
    return {
      groups: { ...node, keys: [...node.keys, ...domain.map((column) => ({ column, value: column }))] },
      domain,
    };
  }

  private isCorrelated(plan: Plan): boolean {
    const usesOuter = (expression: Bound): boolean => usesAny(expression, this.outerIds);
    const givesOuter = (node: Plan): boolean =>
      node.kind === 'union' && node.branches.some(({ columns }) => columns.some(usesOuter));
    return nodesOf(plan).some((node) => expressionsOf(node).some(usesOuter) || givesOuter(node));
  }

  private newDomain(): ForDomain {
    const { plan, columns } = this.rows.copyOf(this.outer);
    return { plan: { kind: 'distinct', input: plan, keys: columns }, domain: columns };
  }

  private crossed(plan: Plan): ForDomain {
    const { plan: values, domain } = this.newDomain();
    return { plan: join('inner', values, plan), domain };
  }

  private restated<Node extends Plan>(node: Node, domain: readonly Reference[]): Node {
    const values = this.valuesIn(domain);
    return mapExpressions(node, (expression) => substitute(expression, values)) as Node;
  }

  private rewriteAggregate(plan: Group): ForDomain {
    const { groups, domain } = this.grouped(plan);
    if (plan.keys.length > 0) return { plan: groups, domain };
    const all = this.newDomain();
    const keys = equalValues(all.domain, domain);
    return { plan: withEmptyGroups(groups, (right) => join('single', all.plan, right, { keys })), domain: all.domain };
  }

  private rewriteUnion(plan: Union): ForDomain {
    const domain = this.outer.map(newColumn);
    const branches = plan.branches.map((branch) => {
      const own = this.rewrite(branch.plan);
      const values = this.valuesIn(own.domain);
      return {
        plan: own.plan,
        columns: [...branch.columns.map((column) => values.get(column.id) ?? column), ...own.domain],
      };
    });
    return { plan: { ...plan, columns: [...plan.columns, ...domain], branches }, domain };
  }

  private rewriteJoin(plan: PlanJoin): ForDomain {
    const { type } = plan;
    const keepsRight = type === 'right' || type === 'full';
    if (plan.correlated.length > 0 || (!keepsRight && !this.isCorrelated(plan.right))) return this.rewriteLeft(plan);
    const right = this.rewrite(plan.right);
    if ((type === 'inner' || type === 'right') && !this.isCorrelated(plan.left) && this.hasOwnLeftKeys(plan))
      return { plan: this.restated({ ...plan, right: right.plan }, right.domain), domain: right.domain };
    const left = this.rewrite(plan.left);
    const node = this.restatedJoin(plan, left.domain, right.domain);
    const joined = {
      ...node,
      left: left.plan,
      right: right.plan,
      keys: [...equalValues(left.domain, right.domain), ...node.keys],
    };
    if (type !== 'full') return { plan: joined, domain: type === 'right' ? right.domain : left.domain };
    const either = left.domain.map((column, index) => {
      const { type: valueType, text } = column;
      const value: Bound = {
        kind: 'coalesce',
        type: valueType,
        nullable: true,
        text,
        args: [column, right.domain[index]],
      };
      return { column: newColumn(value), value };
    });
    return { plan: extend(joined, either), domain: either.map(({ column }) => column) };
  }

  private hasOwnLeftKeys({ keys }: PlanJoin): boolean {
    return !keys.some(({ left }) => usesAny(left, this.outerIds));
  }

  /** Each side's keys take the outer values from that side. */
  private restatedJoin(plan: PlanJoin, left: readonly Reference[], right: readonly Reference[]): PlanJoin {
    const own = (pair: JoinKey): JoinKey => ({ ...pair, right: substitute(pair.right, this.valuesIn(right)) });
    return this.restated({ ...plan, keys: plan.keys.map(own), nullAwareKeys: plan.nullAwareKeys?.map(own) }, left);
  }

  /** Only the left side gets the domain. A right side that uses the outer row then depends on the left. */
  private rewriteLeft(plan: PlanJoin): ForDomain {
    const { plan: left, domain } = this.rewrite(plan.left);
    const pairs = [...plan.keys, ...(plan.nullAwareKeys ?? [])];
    const isDependent = this.isCorrelated(plan.right) || pairs.some(({ right }) => usesAny(right, this.outerIds));
    const values = this.valuesIn(domain);
    const right = transformUp(plan.right, (node) => {
      if (node.kind !== 'union') return this.restated(node, domain);
      const branches = node.branches.map((branch) => ({
        ...branch,
        columns: branch.columns.map((column) => values.get(column.id) ?? column),
      }));
      return { ...node, branches };
    });
    const correlated = isDependent ? [...plan.correlated, ...domain] : plan.correlated;
    return { plan: this.restated({ ...plan, left, right, correlated }, domain), domain };
  }
}
