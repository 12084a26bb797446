// Which sets of relations the predicates of a join graph connect.
import type { Bound } from '../../plan/bound.js';
import { comparisonOf, isEquality } from '../../plan/comparisons.js';
import { sameType } from '../../types/predicates.js';
import { cannotFail } from '../failures.js';
import { Equivalences } from './equivalences.js';
import { type JoinGraph, type Mask, type Predicate, indexOf, isSingle } from './join-graph.js';

/** A predicate that can be a key, between a side that has the relations `masks[0]` and one that has `masks[1]`. */
export interface Equality {
  readonly predicate: Predicate;
  readonly operands: readonly [Bound, Bound];
  readonly masks: readonly [Mask, Mask];
}

export interface Member {
  readonly value: Bound;
  readonly mask: Mask;
}

export interface JoinEdges {
  /** Expressions of single relations that must all be equal, so that any two make a key. */
  readonly classes: readonly (readonly Member[])[];
  /** The equalities that are in no class. */
  readonly equalities: readonly Equality[];
  readonly residuals: readonly Predicate[];
  /** The pairs of sets that the search may join by a key. */
  readonly links: readonly (readonly [Mask, Mask])[];
}

/** @param isCounted Whether statistics tell how many values an expression has. */
export function joinEdgesOf(graph: JoinGraph, isCounted: (value: Bound) => boolean): JoinEdges {
  const found = graph.predicates.map((predicate) => equalityOf(predicate, graph));
  const all = found.filter((equality) => equality !== undefined);
  const links: (readonly [Mask, Mask])[] = [];
  const equalities: Equality[] = [];
  const equivalences = new Equivalences();
  for (const group of parallelGroups(all)) {
    // In a cycle one equality may be on a column of few values, so one that is not known to be better is not used alone.
    const closesCycle = group.some(({ predicate }) => predicate.needs !== group[0].predicate.needs);
    const trusted = closesCycle ? group.filter(({ operands }) => operands.some(isCounted)) : group;
    const side = (at: 0 | 1): Mask => group.reduce((mask, { masks }) => mask | masks[at], 0);
    if (trusted.length === 0) links.push([side(0), side(1)]);
    for (const equality of group) {
      if (trusted.includes(equality)) links.push(equality.masks);
      if (trusted.includes(equality) && isTransitive(equality, graph)) equivalences.unite(...equality.operands);
      else equalities.push(equality);
    }
  }
  const classes = [...equivalences.classes].map((values) =>
    values.map((value) => ({ value, mask: graph.maskOf([value]) })),
  );
  for (const members of classes) {
    members.forEach(({ mask }, at) => links.push(...members.slice(0, at).map((other) => [other.mask, mask] as const)));
  }
  return { classes, equalities, links, residuals: graph.predicates.filter((_, index) => !found[index]) };
}

function equalityOf(predicate: Predicate, graph: JoinGraph): Equality | undefined {
  const comparison = comparisonOf(predicate.condition);
  if (!comparison || !isEquality(comparison)) return undefined;
  const { left, right } = comparison;
  const [first, second] = [graph.maskOf([left]), graph.maskOf([right])];
  if (first === 0 || second === 0 || (first & second) !== 0) return undefined;
  return first < second
    ? { predicate, operands: [left, right], masks: [first, second] }
    : { predicate, operands: [right, left], masks: [second, first] };
}

function isTransitive({ predicate, operands, masks }: Equality, { relations }: JoinGraph): boolean {
  const isPlain = (mask: Mask): boolean => isSingle(mask) && !relations[indexOf(mask)].attachment;
  return (
    comparisonOf(predicate.condition)?.operator === '=' &&
    masks.every(isPlain) &&
    operands.every(cannotFail) &&
    sameType(operands[0].type, operands[1].type)
  );
}

/** The equalities, with those together that were written at one join between the same connected sets. */
function parallelGroups(equalities: readonly Equality[]): Equality[][] {
  const groups = new Map<string, Equality[]>();
  for (const equality of equalities) {
    const { writtenAt } = equality.predicate;
    const earlier = equalities.map(({ predicate }) => predicate).filter((other) => other.writtenAt < writtenAt);
    const key = [writtenAt, ...equality.masks.map((mask) => connectedTo(mask, earlier))].join();
    groups.set(key, [...(groups.get(key) ?? []), equality]);
  }
  return [...groups.values()];
}

function connectedTo(mask: Mask, predicates: readonly Predicate[]): Mask {
  const grown = predicates.reduce((reached, { needs }) => (reached & needs ? reached | needs : reached), mask);
  return grown === mask ? mask : connectedTo(grown, predicates);
}
