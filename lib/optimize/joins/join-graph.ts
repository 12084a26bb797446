// A tree of joins taken apart into relations, and the predicates between them. A set of relations is a mask of bits.
import { isVolatile, referencesOf } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { expressionsOf, outputIds } from '../../plan/plan-tree.js';
import type { Plan, PlanJoin } from '../../plan/plan.js';
import { requirementsOf } from '../conditions.js';
import { cannotFail, isLikelyGuarded } from '../failures.js';
import { withKeys } from './find-keys.js';

export type Mask = number;

export interface Relation {
  readonly plan: Plan;
  /** For the right side of a join that is not inner: that join, and the relations that its left side must have. */
  readonly attachment?: { readonly join: PlanJoin; readonly needs: Mask };
}

export interface Predicate {
  readonly condition: Bound;
  readonly needs: Mask;
  /** The relations of the join at which it was written. */
  readonly writtenAt: Mask;
}

/** A relation, or a join of two trees. */
export interface JoinTree {
  readonly mask: Mask;
  readonly sides?: readonly [JoinTree, JoinTree];
}

export interface JoinGraph {
  readonly relations: readonly Relation[];
  /** In the order in which they were to be applied. */
  readonly predicates: readonly Predicate[];
  readonly written: JoinTree;
  /** The index of the relation that gives a column, or -1. */
  ownerOf(id: number): number;
  /** The relations whose columns these expressions use. */
  maskOf(expressions: readonly Bound[]): Mask;
}

/** A mask has room for 31, and the greedy search compares every pair at every step. */
const MOST_RELATIONS = 28;

export const includes = (whole: Mask, part: Mask): boolean => (whole & part) === part;
export const isSingle = (mask: Mask): boolean => mask !== 0 && (mask & (mask - 1)) === 0;
export const indexOf = (single: Mask): number => 31 - Math.clz32(single);

/** Whether the node is a join that may change places with others. */
function isMovable(plan: Plan): plan is PlanJoin {
  if (plan.kind !== 'join' || plan.type === 'right' || plan.type === 'full' || plan.correlated.length > 0) return false;
  return (plan.type !== 'inner' || plan.keys.length === 0) && !expressionsOf(plan).some(isVolatile);
}

/** Whether the node is a join that may move, or a filter above one that may move with it. */
export function isPartOfGraph(plan: Plan): boolean {
  if (plan.kind !== 'filter') return isMovable(plan);
  return isMovable(plan.input) && !isVolatile(plan.condition) && !isLikelyGuarded(plan.condition);
}

/** A subquery that fails for having several rows must meet no more left rows than it would have, unless all fail alike. */
function mayMeetMoreRows(join: PlanJoin): boolean {
  const expressions = expressionsOf(join);
  return join.type === 'single' ? expressions.length === 0 : expressions.every(cannotFail);
}

function hasCrossProduct(plan: Plan): boolean {
  if (!isMovable(plan) || plan.type !== 'inner') return false;
  return !plan.condition || hasCrossProduct(plan.left) || hasCrossProduct(plan.right);
}

/** @param prepare Gives what stands for each plan that is not taken apart. */
export function joinGraphOf(root: Plan, prepare: (plan: Plan) => Plan): JoinGraph {
  const relations: Relation[] = [];
  const predicates: Predicate[] = [];
  const owners = new Map<number, Mask>();
  let room = MOST_RELATIONS - 1;

  const maskOf = (expressions: readonly Bound[]): Mask =>
    [...referencesOf(expressions).keys()].reduce((mask, id) => mask | (owners.get(id) ?? 0), 0);

  function add(relation: Relation, ids: Iterable<number>): JoinTree {
    const mask = 1 << (relations.push(relation) - 1);
    for (const id of ids) owners.set(id, mask);
    return { mask };
  }

  function addWhole(node: Plan): JoinTree {
    const plan = prepare(node);
    return add({ plan }, outputIds(plan));
  }

  function addPredicates(condition: Bound | undefined, writtenAt: Mask): void {
    for (const part of requirementsOf(condition))
      predicates.push({ condition: part, needs: maskOf([part]), writtenAt });
  }

  /** What may fail must not meet rows that the joins before it would have removed. */
  function gatherInner(node: PlanJoin, isGuarding: boolean): JoinTree {
    const isGuarded = node.condition !== undefined && isLikelyGuarded(node.condition);
    const [left, right] = [node.left, node.right].map((side) =>
      isGuarded && !hasCrossProduct(side) ? addWhole(side) : gather(side, isGuarding || isGuarded),
    );
    addPredicates(node.condition, left.mask | right.mask);
    return { mask: left.mask | right.mask, sides: [left, right] };
  }

  function gatherAttached(node: PlanJoin): JoinTree {
    const left = gather(node.left, false);
    const join = withKeys({ ...node, right: prepare(node.right) });
    const needs = mayMeetMoreRows(join) ? maskOf(expressionsOf(join)) : left.mask;
    const givesColumns = join.type === 'left' || join.type === 'single';
    const ids = givesColumns ? outputIds(join.right) : join.mark ? [join.mark.id] : [];
    const right = add({ plan: join.right, attachment: { join, needs } }, ids);
    return { mask: left.mask | right.mask, sides: [left, right] };
  }

  function gather(node: Plan, isGuarding: boolean): JoinTree {
    if (node.kind === 'filter' && !isGuarding && isPartOfGraph(node) && room > 0) {
      const tree = gather(node.input, false);
      addPredicates(node.condition, tree.mask);
      return tree;
    }
    if (!isMovable(node) || (isGuarding && node.type !== 'inner') || room === 0) return addWhole(node);
    room--;
    return node.type === 'inner' ? gatherInner(node, isGuarding) : gatherAttached(node);
  }

  const written = gather(root, false);
  return { relations, predicates, written, maskOf, ownerOf: (id) => indexOf(owners.get(id) ?? 0) };
}
