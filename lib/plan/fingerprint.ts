import { type ValueObject, tupleOf } from '../immutable.js';
import { Settings } from '../settings.js';
import { BaseType, type DataType } from '../types/data-type.js';
import { sqlName } from '../types/type-text.js';
import { childrenOf, replaceIn } from './bound-tree.js';
import { type Bound, type BoundLambda, type Symmetry } from './bound.js';

/** An expression's structure as a value: two are equal, and hash alike, when they compute the same thing. */
type Fingerprint = ValueObject;

const known = new WeakMap<Bound, Fingerprint>();

export function fingerprint(node: Bound): Fingerprint {
  let print = known.get(node);
  if (!print) known.set(node, (print = describe(node)));
  return print;
}

function describe(node: Bound): Fingerprint {
  if (node.kind === 'reference') return tupleOf([node.id]);
  if (node.kind === 'lambda') return tupleOf([node.kind, fingerprint(withNumberedParameters(node))]);
  const symmetry = symmetryOf(node);
  const children = operandsOf(node).map(fingerprint);
  if (symmetry?.operands === 'reversed') children.reverse();
  else if (symmetry && symmetry.operands !== 'ordered')
    children.sort((left, right) => left.hashCode() - right.hashCode());
  const identity = symmetry ? [symmetry.family] : [node.kind, ...detailsOf(node)];
  return tupleOf([sqlName(node.type), ...identity].concat(children));
}

function symmetryOf(node: Bound): Symmetry | undefined {
  if (node.kind === 'and' || node.kind === 'or') return { family: node.kind, operands: 'associate' };
  return node.kind === 'invoke' ? node.symmetry : undefined;
}

/** As in Spark, `a + b + c` has three operands, wherever its brackets are. */
function operandsOf(node: Bound): readonly Bound[] {
  const symmetry = symmetryOf(node);
  if (symmetry?.operands !== 'associate') return childrenOf(node);
  const operands: Bound[] = [];
  const pending = [...node.args];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (symmetryOf(next)?.family === symmetry.family && next.type === node.type) pending.push(...next.args);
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

/** Plain data as a value. The `site` of a function's call says only what the arguments do. */
function contentOf(data: unknown): unknown {
  if (typeof data !== 'object' || data === null) return Object.is(data, -0) ? '-0' : data;
  if (data instanceof Settings) return data.given;
  if (data instanceof BaseType) return sqlName(data as DataType);
  if (Array.isArray(data) || data instanceof Uint8Array) return tupleOf(Array.from(data, contentOf));
  return tupleOf(Object.entries(data).flatMap(([key, value]) => (key === 'site' ? [] : [key, contentOf(value)])));
}

/** A tree of plain data as a value, its places in the text aside. What is not plain data counts by its identity. */
function structureOf(tree: unknown): unknown {
  if (Array.isArray(tree)) return tupleOf(tree.map(structureOf));
  if (typeof tree !== 'object' || tree === null || !('kind' in tree)) return tree;
  return tupleOf(Object.entries(tree).flatMap(([key, value]) => (key === 'origin' ? [] : [key, structureOf(value)])));
}

/** All that tells a node from others of its kind, type and children. */
function detailsOf(node: Bound): unknown[] {
  switch (node.kind) {
    case 'constant':
      return [contentOf(node.value)];
    case 'invoke':
      return [node.volatile ? node.operation : contentOf(node.operation)];
    case 'aggregate':
      return [contentOf(node.operation), node.distinct, node.filter !== undefined, node.savesState, node.loadsStates];
    case 'windowFunction':
      return [contentOf(node.operation)];
    case 'over': {
      const { call, partitionBy, orderBy, frame } = node;
      const directions = orderBy.map(({ ascending, nullsFirst }) => [ascending, nullsFirst]);
      const edges = [frame.lower, frame.upper].map((edge) => (typeof edge === 'object' ? 'range' : edge));
      return [...detailsOf(call), contentOf([call.args.length, partitionBy.length, directions, edges])];
    }
    case 'generator':
      return [node.outer];
    case 'subquery':
      return [node.form, structureOf(node.query)];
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
