import { List } from 'immutable';
import { sqlName } from '../types/type-text.js';
import { childrenOf, replaceIn } from './bound-tree.js';
import type { Bound, BoundLambda } from './bound.js';

/** An expression's structure as a value: two are equal, and hash alike, when they compute the same thing. */
type Fingerprint = List<unknown>;

const ASSOCIATIVE = new Set(['+', '*', '&', '|', '^', 'and', 'or']);
const COMMUTATIVE = new Set([...ASSOCIATIVE, '=', '<=>']);
const REVERSED = new Map([
  ['>', '<'],
  ['>=', '<='],
]);

const known = new WeakMap<Bound, Fingerprint>();

export function fingerprint(node: Bound): Fingerprint {
  let print = known.get(node);
  if (!print) known.set(node, (print = describe(node)));
  return print;
}

function describe(node: Bound): Fingerprint {
  if (node.kind === 'reference') return List([node.id]);
  if (node.kind === 'constant' && node.compiledBy) return fingerprint(node.compiledBy);
  if (node.kind === 'lambda') return List([node.kind, fingerprint(withNumberedParameters(node))]);
  const operator = operatorOf(node);
  const children = operandsOf(node).map(fingerprint);
  if (COMMUTATIVE.has(operator)) children.sort((left, right) => left.hashCode() - right.hashCode());
  if (REVERSED.has(operator)) children.reverse();
  return List([REVERSED.get(operator) ?? operator, sqlName(node.type), ...detailsOf(node)].concat(children));
}

function operatorOf(node: Bound): string {
  return node.kind === 'invoke' || node.kind === 'aggregate' ? (node.synonymOf ?? node.name) : node.kind;
}

/** As in Spark, `a + b + c` has three operands, wherever its brackets are. */
function operandsOf(node: Bound): readonly Bound[] {
  const operator = operatorOf(node);
  if (!ASSOCIATIVE.has(operator)) return childrenOf(node);
  const operands: Bound[] = [];
  const pending = [...node.args];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (operatorOf(next) === operator && next.type === node.type) pending.push(...next.args);
    else operands.push(next);
  }
  return operands;
}

/** A lambda's body, with ids for its parameters that depend only on its shape. They follow those of the lambdas in it. */
function withNumberedParameters({ parameters, args: [body] }: BoundLambda): Bound {
  let taken = 0;
  replaceIn(body, (node) => void (taken += node.kind === 'lambda' ? node.parameters.length : 0));
  return replaceIn(body, (node) =>
    node.kind === 'reference' && parameters.includes(node.id)
      ? { ...node, id: -1 - taken - parameters.indexOf(node.id) }
      : undefined,
  );
}

function contentOf(value: unknown): unknown {
  if (typeof value !== 'object') return Object.is(value, -0) ? '-0' : String(value);
  return value && List(Object.values(value).map(contentOf));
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
      return [contentOf(node.value)];
    case 'invoke':
      return node.volatile ? [node.kernel] : [];
    case 'aggregate':
      return [node.distinct, node.filter !== undefined];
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
