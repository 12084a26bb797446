import { List } from 'immutable';
import { sqlName } from '../types/type-text.js';
import { childrenOf } from './bound-tree.js';
import type { Bound } from './bound.js';

/** An expression's structure as a value: two are equal, and hash alike, when they compute the same thing. */
export type Fingerprint = List<unknown>;

const COMMUTATIVE = new Set(['+', '*', '=', '<=>', '&', '|', '^']);

const known = new WeakMap<Bound, Fingerprint>();

export function fingerprint(node: Bound): Fingerprint {
  let print = known.get(node);
  if (!print) known.set(node, (print = describe(node)));
  return print;
}

function describe(node: Bound): Fingerprint {
  if (node.kind === 'reference') return List([node.id]);
  const children = childrenOf(node).map(fingerprint);
  if (node.kind === 'invoke' && COMMUTATIVE.has(node.name))
    children.sort((left, right) => left.hashCode() - right.hashCode());
  return List([node.kind, sqlName(node.type), ...detailsOf(node)].concat(children));
}

/** A tree of plain data as a value, its places in the text aside. What is not plain data counts by its identity. */
function structureOf(tree: unknown): unknown {
  if (Array.isArray(tree)) return List(tree.map(structureOf));
  if (typeof tree !== 'object' || tree === null || !('kind' in tree)) return tree;
  return List(Object.entries(tree).flatMap(([key, value]) => (key === 'origin' ? [] : [key, structureOf(value)])));
}

function detailsOf(node: Bound): unknown[] {
  switch (node.kind) {
    case 'constant':
      return [
        typeof node.value === 'object' || Object.is(node.value, -0) ? node.text : String(node.value),
        node.value === null,
      ];
    case 'invoke':
      return [node.volatile ? node.kernel : node.name];
    case 'aggregate':
      return [node.name, node.distinct, node.filter !== undefined];
    case 'subquery':
      return [node.form, structureOf(node.query)];
    case 'over':
    case 'windowFunction':
      return [node.text];
    default:
      return [];
  }
}

export function sameExpression(left: Bound, right: Bound): boolean {
  if (left === right || left.kind !== right.kind) return left === right;
  const [one, other] = [fingerprint(left), fingerprint(right)];
  return one.hashCode() === other.hashCode() && one.equals(other);
}

export function sameExpressions(left: readonly Bound[], right: readonly Bound[]): boolean {
  return left.length === right.length && left.every((expression, index) => sameExpression(expression, right[index]));
}
