import { List } from 'immutable';
import { sqlName } from '../types/type-text.js';
import { childrenOf } from './bound-tree.js';
import type { Bound } from './bound.js';

/** An expression's structure as a value: two are equal, and hash alike, when they compute the same thing. */
export type Fingerprint = List<unknown>;

const known = new WeakMap<Bound, Fingerprint>();

export function fingerprint(node: Bound): Fingerprint {
  let print = known.get(node);
  if (!print) known.set(node, (print = describe(node)));
  return print;
}

function describe(node: Bound): Fingerprint {
  if (node.kind === 'reference') return List([node.id]);
  return List([node.kind, sqlName(node.type), ...detailsOf(node), ...childrenOf(node).map(fingerprint)]);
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
      return [node.plan];
    case 'over':
    case 'windowFunction':
      return [node.text];
    default:
      return [];
  }
}

export function sameExpression(left: Bound, right: Bound): boolean {
  return left === right || (left.kind === right.kind && fingerprint(left).equals(fingerprint(right)));
}

export function sameExpressions(left: readonly Bound[], right: readonly Bound[]): boolean {
  return left.length === right.length && left.every((expression, index) => sameExpression(expression, right[index]));
}
