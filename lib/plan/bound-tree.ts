// Walking and rebuilding analyzed expressions.
import { DEFAULT_COLLATION } from '../types/data-type.js';
import { isIntegral } from '../types/predicates.js';
import type { Bound, BoundBoundary, BoundFrame, BoundOrder, Reference } from './bound.js';

type Change = (child: Bound) => Bound;

function mapList<Item>(items: readonly Item[], change: (item: Item) => Item): readonly Item[] {
  // A loop, since `map` would add two frames of stack to each level of an expression.
  const changed: Item[] = [];
  for (const item of items) changed.push(change(item));
  return changed.every((item, index) => item === items[index]) ? items : changed;
}

export function mapOrders(orders: readonly BoundOrder[], change: Change): BoundOrder[] {
  return orders.map((order) => ({ ...order, key: change(order.key) }));
}

export function mapFrame({ lower, upper }: BoundFrame, change: Change): BoundFrame {
  const mapBoundary = (edge: BoundBoundary): BoundBoundary => (typeof edge === 'object' ? change(edge) : edge);
  return { lower: mapBoundary(lower), upper: mapBoundary(upper) };
}

/** A node with its children changed. The children of `over` are its call's, not the call itself. */
export function mapChildren<Kind extends Bound>(node: Kind, change: Change): Kind {
  if (node.kind === 'over') {
    return {
      ...node,
      call: mapChildren(node.call, change),
      partitionBy: mapList(node.partitionBy, change),
      orderBy: mapOrders(node.orderBy, change),
      frame: mapFrame(node.frame, change),
    };
  }
  if (node.kind === 'aggregate' && node.filter) {
    return { ...node, args: mapList(node.args, change), filter: change(node.filter) };
  }
  if (node.args.length === 0) return node;
  const args = mapList(node.args, change);
  return args === node.args ? node : { ...node, args };
}

export function childrenOf(node: Bound): readonly Bound[] {
  if (node.kind !== 'over' && node.kind !== 'aggregate') return node.args;
  const children: Bound[] = [];
  mapChildren(node, (child) => (children.push(child), child));
  return children;
}

/** Replaces the outermost nodes for which `replace` gives something. */
export function replaceIn(node: Bound, replace: (node: Bound) => Bound | undefined): Bound {
  return replace(node) ?? mapChildren(node, (child) => replaceIn(child, replace));
}

/** Puts expressions in the place of columns. */
export function substitute(node: Bound, values: ReadonlyMap<number, Bound>): Bound {
  return replaceIn(node, (inner) => (inner.kind === 'reference' ? values.get(inner.id) : undefined));
}

export function findIn(node: Bound, test: (node: Bound) => boolean): Bound | undefined {
  if (test(node)) return node;
  for (const child of childrenOf(node)) {
    const found = findIn(child, test);
    if (found) return found;
  }
  return undefined;
}

export function containsKind(node: Bound, kind: Bound['kind']): boolean {
  return findIn(node, (inner) => inner.kind === kind) !== undefined;
}

export function isVolatile(node: Bound): boolean {
  return findIn(node, (inner) => inner.kind === 'invoke' && Boolean(inner.volatile)) !== undefined;
}

/** Whether the expression's results depend on which rows reach it. */
export function isStateful(node: Bound): boolean {
  const hasState = (inner: Bound): boolean =>
    inner.kind === 'invoke' && Boolean(inner.volatile) && inner.volatile !== 'effects';
  return findIn(node, hasState) !== undefined;
}

/** Whether the expression draws random numbers, which Spark forbids in some places. */
export function isRandom(node: Bound): boolean {
  return findIn(node, (inner) => inner.kind === 'invoke' && inner.volatile === 'random') !== undefined;
}

/** The columns that expressions use, by id. A lambda's own parameters are not among them. */
export function referencesOf(nodes: readonly Bound[], found = new Map<number, Reference>()): Map<number, Reference> {
  for (const node of nodes) {
    if (node.kind === 'reference') found.set(node.id, node);
    else referencesOf(childrenOf(node), found);
    if (node.kind === 'lambda') for (const id of node.parameters) found.delete(id);
  }
  return found;
}

/** Integers of all widths are held alike, so a widening cast can be looked through. */
export function widenedColumn(key: Bound): Reference | undefined {
  if (key.kind === 'reference') return key;
  const isWidening =
    key.kind === 'invoke' &&
    key.name === 'cast' &&
    key.cannotFail &&
    isIntegral(key.type) &&
    isIntegral(key.args[0].type);
  return isWidening ? widenedColumn(key.args[0]) : undefined;
}

export function hasMoreNodes(node: Bound, most: number): boolean {
  let count = 0;
  return findIn(node, () => ++count > most) !== undefined;
}

const COMPUTED = new Set<Bound['kind']>(['constant', 'reference', 'invoke', 'and', 'or', 'coalesce', 'case', 'lambda']);

/** Whether the expression has one value for all rows. */
export function isFoldable(node: Bound): boolean {
  if (node.kind === 'constant') return true;
  if (findIn(node, ({ kind }) => kind === 'reference' || kind === 'lambda')?.kind === 'reference') return false;
  return referencesOf([node]).size === 0 && !isVolatile(node) && !findIn(node, ({ kind }) => !COMPUTED.has(kind));
}

/** The conditions that an AND joins. */
export function conjuncts(condition: Bound): readonly Bound[] {
  return condition.kind === 'and' ? condition.args.flatMap(conjuncts) : [condition];
}

/** Equal keys of such a type are the same value, so a condition cannot tell them apart. */
export function isPlainKey({ type }: Bound): boolean {
  return type.kind === 'string'
    ? type.collation === DEFAULT_COLLATION
    : !['float', 'double', 'array', 'struct', 'map'].includes(type.kind);
}
