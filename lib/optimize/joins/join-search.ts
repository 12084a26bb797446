// Searches for the cheapest tree of joins: by dynamic programming over subsets, after greedy steps if they are too many.
import type { Costed, JoinCosts } from './join-costs.js';
import type { JoinGraph, JoinTree } from './join-graph.js';

const MOST_PARTS_SEARCHED = 10;
/** Estimates are rough, so the written order stands unless it seems to cost more than this share, and this much, extra. */
const LEAST_GAIN = 1.2;
const LEAST_SAVING = 2000;

export function bestJoinTree(graph: JoinGraph, costs: JoinCosts): JoinTree {
  const written = costOfLinked(graph.written, costs);
  if (written && written.cost <= LEAST_SAVING) return written;
  let parts: Costed[] = graph.relations.map((_, index) => ({ mask: 1 << index, cost: 0 }));
  while (parts.length > 1) {
    const found = parts.length <= MOST_PARTS_SEARCHED ? largestLinked(parts, costs) : undefined;
    const joined = found ?? smallestPair(parts, costs);
    const others = parts.filter(({ mask }) => (mask & joined.mask) === 0);
    parts = [...others, joined].sort((a, b) => (a.mask & -a.mask) - (b.mask & -b.mask));
  }
  const [best] = parts;
  return written && written.cost <= best.cost * LEAST_GAIN + LEAST_SAVING ? written : best;
}

/** A tree with its cost, if it has no cross product. */
function costOfLinked({ mask, sides }: JoinTree, costs: JoinCosts): Costed | undefined {
  if (!sides) return { mask, cost: 0 };
  const [left, right] = sides.map((side) => costOfLinked(side, costs));
  return left && right && costs.areLinked(left.mask, right.mask) ? costs.join(left, right) : undefined;
}

/** The cheapest tree of the most parts that can be joined without a cross product. */
function largestLinked(parts: readonly Costed[], costs: JoinCosts): Costed | undefined {
  const cheapest = new Array<Costed | undefined>(1 << parts.length).fill(undefined);
  parts.forEach((part, index) => (cheapest[1 << index] = part));
  let largest: Costed | undefined;
  for (let set = 3; set < cheapest.length; set++) {
    // The first part stays on the left, so that each split comes up once.
    const rest = set & (set - 1);
    for (let chosen = rest; chosen > 0; chosen = (chosen - 1) & rest) {
      const left = cheapest[set ^ chosen];
      const right = cheapest[chosen];
      const joined = left && right && costs.areLinked(left.mask, right.mask) && costs.join(left, right);
      const known = cheapest[set];
      if (joined && (!known || joined.cost < known.cost)) cheapest[set] = joined;
    }
    // A set has a greater number than any of its subsets, so the last that is found is part of no other.
    if (rest !== 0) largest = cheapest[set] ?? largest;
  }
  return largest;
}

/** The pair with the smallest result among those with a key, or else with any predicate, or else among all. */
function smallestPair(parts: readonly Costed[], costs: JoinCosts): Costed {
  let best: { joined: Costed; rank: number; rows: number } | undefined;
  for (const [index, left] of parts.entries()) {
    for (const right of parts.slice(index + 1)) {
      const rank = costs.areLinked(left.mask, right.mask) ? 0 : costs.areRelated(left.mask, right.mask) ? 1 : 2;
      const joined = best && rank > best.rank ? undefined : costs.join(left, right);
      if (!joined) continue;
      const rows = costs.rowsOf(joined.mask);
      if (!best || rank < best.rank || rows < best.rows) best = { joined, rank, rows };
    }
  }
  return (best as { joined: Costed }).joined;
}
