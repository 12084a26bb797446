// A pipeline in the making, and the exchanges that end one.
import { newColumn } from '../plan/bound-nodes.js';
import { referencesOf } from '../plan/bound-tree.js';
import type { Bound, BoundOrder, Reference } from '../plan/bound.js';
import { estimate, estimateLike } from '../plan/estimates.js';
import { extend } from '../plan/plan-nodes.js';
import { outputColumns } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';
import { StructType } from '../types/data-type.js';
import { type Exchange, type Pipeline, standIn } from './physical-plan.js';

export interface Fragment extends Omit<Pipeline, 'columns'> {
  /** Set if a sort gave the rows their order, which an exchange should then keep. */
  readonly isOrdered?: boolean;
}

export const isParallel = ({ sources }: Pick<Pipeline, 'sources'>): boolean => sources.length > 0;
export const serial = (plan: Plan): Fragment => ({ plan, inputs: [], sources: [] });
export const ascending = (key: Bound): BoundOrder => ({ key, ascending: true, nullsFirst: true });

/** The fragment with an operator on top. */
export function above<Node extends Extract<Plan, { readonly input: Plan }>>(fragment: Fragment, node: Node): Fragment {
  return { ...fragment, plan: { ...node, input: fragment.plan } };
}

/** Makes columns of those keys that are not, so that an exchange and the operator after it need not both compute them. */
export function withKeyColumns(fragment: Fragment, keys: readonly Bound[]): [Fragment, Reference[]] {
  const columns = keys.map((key) => (key.kind === 'reference' ? key : newColumn(key)));
  const made = keys.flatMap((value, index) => (value === columns[index] ? [] : { column: columns[index], value }));
  return [made.length > 0 ? { ...fragment, plan: extend(fragment.plan, made) } : fragment, columns];
}

interface Cut extends Partial<Pick<Exchange, 'keys' | 'filters'>> {
  /** What the operator above the exchange computes. */
  readonly uses: readonly Bound[];
}

/** A plan may run inside another, so ids are never used again. */
let lastId = 0;

/** Knows which columns the operators above the one being planned use, and so what an exchange must carry. */
export class Exchanges {
  private readonly uses = new Map<number, number>();

  nextId(): number {
    return ++lastId;
  }

  isUsed({ id }: Reference): boolean {
    return this.uses.has(id);
  }

  /** Plans what lies below an operator that computes some expressions. */
  using<Result>(expressions: readonly Bound[], plan: () => Result): Result {
    const ids = [...referencesOf(expressions).keys()];
    for (const id of ids) this.uses.set(id, (this.uses.get(id) ?? 0) + 1);
    const result = plan();
    for (const id of ids) {
      const left = (this.uses.get(id) ?? 0) - 1;
      if (left > 0) this.uses.set(id, left);
      else this.uses.delete(id);
    }
    return result;
  }

  /** Ends a pipeline, and begins one that reads it. Keys must be columns. */
  cut(kind: Exchange['kind'], fragment: Fragment, { uses, keys = [], filters = [] }: Cut): Fragment {
    const leading = keys.map(({ key }) => key as Reference);
    const carried = this.using(uses, () => outputColumns(fragment.plan).filter((column) => this.isUsed(column)));
    const others = referencesOf(carried);
    for (const { id } of leading) others.delete(id);
    const columns = [...leading, ...others.values()];
    const exchange: Exchange = { kind, id: this.nextId(), from: { ...fragment, columns }, keys, filters };
    const table = standIn(exchange.id, {
      schema: new StructType([]),
      description: kind,
      estimatedRows: estimate(fragment.plan).rows,
    });
    estimateLike(table, fragment.plan, columns);
    return {
      plan: { kind: 'scan', table, columns: columns.map((column, index) => ({ column, index })), hints: [] },
      inputs: [exchange],
      sources: kind === 'gather' || kind === 'broadcast' ? [] : [[exchange]],
      isOrdered: fragment.isOrdered && kind !== 'hash',
    };
  }

  /** The same rows in the same order, for an operator that runs once. */
  gather(fragment: Fragment, uses: readonly Bound[]): Fragment {
    return isParallel(fragment) ? this.cut('gather', fragment, { uses }) : fragment;
  }
}
