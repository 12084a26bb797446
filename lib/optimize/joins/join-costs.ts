// The cost model of join ordering. Its unit is the work of giving one row.
import type { Bound } from '../../plan/bound.js';
import { estimate, fanOut } from '../../plan/estimates.js';
import { type KeyValues, joinSelectivity, selectivity } from '../../plan/selectivity.js';
import { type Population, type ValueEstimate, padded, valuesOf } from '../../plan/value-estimates.js';
import { type JoinEdges, type Member, joinEdgesOf } from './join-edges.js';
import { type JoinGraph, type JoinTree, type Mask, includes, indexOf, isSingle } from './join-graph.js';

export interface Costed extends JoinTree {
  readonly cost: number;
}

const PER_BUILD_ROW = 2;
const PER_PROBE_ROW = 0.5;

export class JoinCosts {
  private readonly edges: JoinEdges;
  private readonly known = new Map<Mask, number>();
  /** What each relation multiplies the rows by. */
  private readonly factors: readonly number[];
  /** The members of each class, those of the largest tables first, so that the parts of a composite key are neighbours. */
  readonly classes: readonly (readonly (Member & { readonly values: ValueEstimate })[])[];
  private readonly equalities: readonly { needs: Mask; key: KeyValues }[];
  private readonly residuals: readonly { needs: Mask; share: number }[];

  constructor(private readonly graph: JoinGraph) {
    const estimates = graph.relations.map(({ plan }) => estimate(plan));
    const all: Population = {
      rows: Math.max(...estimates.map(({ rows }) => rows)),
      column(id) {
        const owner = graph.ownerOf(id);
        const own = owner < 0 ? undefined : estimates[owner].column(id);
        return own && graph.relations[owner].attachment?.join.type === 'left' ? padded(own) : own;
      },
    };
    const values = (value: Bound): ValueEstimate => valuesOf(value, all);
    this.edges = joinEdgesOf(graph, (value) => values(value).isCounted);
    this.factors = graph.relations.map(({ attachment }, index) =>
      attachment ? fanOut(attachment.join, all, estimates[index]) : estimates[index].rows,
    );
    this.classes = this.edges.classes.map((members) =>
      members
        .map(({ value, mask }) => ({ value, mask, values: values(value) }))
        .sort((a, b) => b.values.provenance.rows - a.values.provenance.rows || a.mask - b.mask),
    );
    this.equalities = this.edges.equalities.map(({ predicate, operands }) => ({
      needs: predicate.needs,
      key: [values(operands[0]), values(operands[1])],
    }));
    this.residuals = this.edges.residuals.map(({ needs, condition }) => ({
      needs,
      share: Math.max(selectivity(condition, all), 1 / all.rows),
    }));
  }

  /** The rows of a join of these relations, in whatever order. */
  rowsOf(mask: Mask): number {
    let rows = this.known.get(mask);
    if (rows === undefined) this.known.set(mask, (rows = this.count(mask)));
    return rows;
  }

  /** Whether a key, or the need of an attached relation, makes the two worth joining. */
  areLinked(left: Mask, right: Mask): boolean {
    if (this.attachmentOf(right) || this.attachmentOf(left)) return true;
    for (const link of this.edges.links) {
      if (includes(left, link[0]) && includes(right, link[1])) return true;
      if (includes(left, link[1]) && includes(right, link[0])) return true;
    }
    return false;
  }

  /** Whether some predicate needs both. */
  areRelated(left: Mask, right: Mask): boolean {
    const spans = ({ needs }: { needs: Mask }): boolean =>
      includes(left | right, needs) && !includes(left, needs) && !includes(right, needs);
    return this.graph.predicates.some(spans);
  }

  /** The join of two trees, unless one is an attached relation that cannot go there. */
  join(first: Costed, second: Costed): Costed | undefined {
    const [left, right] = this.attachmentOf(first.mask) ? [second, first] : [first, second];
    const attachment = this.attachmentOf(right.mask);
    if (this.attachmentOf(left.mask) || (attachment && !includes(left.mask, attachment.needs))) return undefined;
    const mask = left.mask | right.mask;
    const leftRows = this.rowsOf(left.mask);
    let work = this.rowsOf(mask);
    // A residual predicate sees every pair that the keys let through.
    for (const { needs, share } of this.residuals) {
      if (includes(mask, needs) && !includes(left.mask, needs) && !includes(right.mask, needs)) work /= share;
    }
    if (attachment) {
      const { keys, nullAwareKeys, right: plan } = attachment.join;
      work += leftRows * (keys.length > 0 || nullAwareKeys ? PER_PROBE_ROW : estimate(plan).rows);
    } else {
      const rightRows = this.rowsOf(right.mask);
      work += Math.min(leftRows, rightRows) * PER_BUILD_ROW + Math.max(leftRows, rightRows) * PER_PROBE_ROW;
    }
    return { mask, sides: [left, right], cost: left.cost + right.cost + work };
  }

  private attachmentOf(mask: Mask): JoinGraph['relations'][number]['attachment'] {
    return isSingle(mask) ? this.graph.relations[indexOf(mask)].attachment : undefined;
  }

  private count(mask: Mask): number {
    const keys: KeyValues[] = [];
    for (const members of this.classes) {
      let previous: ValueEstimate | undefined;
      for (const member of members) {
        if ((mask & member.mask) === 0) continue;
        if (previous) keys.push([previous, member.values]);
        previous = member.values;
      }
    }
    for (const { needs, key } of this.equalities) if (includes(mask, needs)) keys.push(key);
    let rows = joinSelectivity(keys);
    for (let index = 0; index < this.factors.length; index++) if (mask & (1 << index)) rows *= this.factors[index];
    for (const { needs, share } of this.residuals) if (includes(mask, needs)) rows *= share;
    return Math.max(1, rows);
  }
}
