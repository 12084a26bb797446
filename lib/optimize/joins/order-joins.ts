// Join ordering: joins the relations in the order that seems cheapest, and finds the keys of every join.
import type { Bound } from '../../plan/bound.js';
import { comparisonOf } from '../../plan/comparisons.js';
import { join, where } from '../../plan/plan-nodes.js';
import { isPipeline, mapInputs } from '../../plan/plan-tree.js';
import type { JoinKey, Plan } from '../../plan/plan.js';
import { allOf, split } from '../conditions.js';
import { scansIn } from '../inspect-plan.js';
import { Equivalences } from './equivalences.js';
import { withKeys } from './find-keys.js';
import { JoinCosts } from './join-costs.js';
import type { JoinEdges } from './join-edges.js';
import {
  type JoinGraph,
  type JoinTree,
  type Mask,
  type Relation,
  includes,
  indexOf,
  isPartOfGraph,
  joinGraphOf,
} from './join-graph.js';
import { bestJoinTree } from './join-search.js';

const MOST_TRIVIAL_ROWS = 10_000;

export function orderJoins(plan: Plan): Plan {
  if (!isPartOfGraph(plan)) {
    const node = mapInputs(plan, orderJoins);
    return node.kind === 'join' ? withKeys(node) : node;
  }
  const graph = joinGraphOf(plan, orderJoins);
  if (graph.relations.length === 2 || isTrivial(graph)) return assemble(graph.written, graph, []);
  const costs = new JoinCosts(graph);
  return assemble(bestJoinTree(graph, costs), graph, costs.classes);
}

/** Whether even a cross product of the relations would take less time than the search. */
function isTrivial({ relations }: JoinGraph): boolean {
  const rowsOf = ({ plan }: Relation): number => (isPipeline(plan) ? scansIn(plan)[0].table.estimatedRows : Infinity);
  return relations.reduce((product, relation) => product * Math.max(1, rowsOf(relation)), 1) <= MOST_TRIVIAL_ROWS;
}

/** Applies each predicate at the lowest join that has its relations. */
function assemble(root: JoinTree, graph: JoinGraph, classes: JoinEdges['classes']): Plan {
  let waiting = graph.predicates;
  const enforced = new Equivalences();

  /** An equality within a class may follow from the keys of the joins below. */
  function isNews(condition: Bound): boolean {
    const comparison = comparisonOf(condition);
    return comparison?.operator !== '=' || enforced.unite(comparison.left, comparison.right);
  }

  /** One key for each class that both sides have, between the largest tables that have it. */
  function impliedKeys(left: Mask, right: Mask): JoinKey[] {
    return classes.flatMap((members) => {
      const [first, second] = [left, right].map((side) => members.find(({ mask }) => includes(side, mask))?.value);
      return first && second && enforced.unite(first, second) ? [{ left: first, right: second }] : [];
    });
  }

  function build({ mask, sides }: JoinTree): Plan {
    if (!sides) return graph.relations[indexOf(mask)].plan;
    const [left, right] = sides.map(build);
    const [ready, later] = split(waiting, ({ needs }) => includes(mask, needs));
    waiting = later;
    const keys = impliedKeys(sides[0].mask, sides[1].mask);
    const conditions = ready.map(({ condition }) => condition).filter(isNews);
    const attachment = sides[1].sides ? undefined : graph.relations[indexOf(sides[1].mask)].attachment;
    if (attachment) return where({ ...attachment.join, left }, conditions);
    return withKeys(join('inner', left, right, { keys, condition: allOf(conditions) }));
  }

  return build(root);
}
