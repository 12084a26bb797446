/** A segment tree of maxima, which finds the next of some numbers that reaches a bound in logarithmic time. */
export class MaxTree {
  /** Node 1 is the root, the children of node n are 2n and 2n + 1, and the numbers are the nodes from `firstLeaf` on. */
  private readonly nodes: Float64Array;
  private readonly firstLeaf: number;

  constructor(numbers: Float64Array) {
    const firstLeaf = (this.firstLeaf = 2 ** Math.ceil(Math.log2(numbers.length + 1)));
    const nodes = (this.nodes = new Float64Array(2 * firstLeaf).fill(-Infinity));
    nodes.set(numbers, firstLeaf);
    for (let node = firstLeaf - 1; node > 0; node--) nodes[node] = Math.max(nodes[2 * node], nodes[2 * node + 1]);
  }

  /** The first place from `start` whose number is above `bound`, or with `orEqual` not below it. Past them all if none is. */
  firstAbove(start: number, bound: number, orEqual: boolean): number {
    const { nodes, firstLeaf } = this;
    let node = firstLeaf + start;
    while (!reaches(nodes[node], bound, orEqual)) {
      // On to the largest subtree that begins right after this one.
      while (node & 1) node >>= 1;
      if (node === 0) return firstLeaf;
      node++;
    }
    while (node < firstLeaf) node = reaches(nodes[2 * node], bound, orEqual) ? 2 * node : 2 * node + 1;
    return node - firstLeaf;
  }
}

const reaches = (number: number, bound: number, orEqual: boolean): boolean =>
  number > bound || (orEqual && number === bound);
