// Computes once what is the same for all rows.
import { SparkError } from '../errors/spark-error.js';
import { evaluateConstant } from '../expression/interpret.js';
import { constant } from '../plan/bound-nodes.js';
import { isFoldable, mapChildren } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { mapExpressions, transformUp } from '../plan/plan-tree.js';
import type { Plan } from '../plan/plan.js';

export function foldConstants(plan: Plan): Plan {
  return transformUp(plan, (node) => mapExpressions(node, fold));
}

/** A compiled pattern is no plain data, so it is made only when a loop is compiled. */
const isCompiling = (node: Bound): boolean => node.kind === 'invoke' && node.compiles === true;

export function fold(expression: Bound): Bound {
  if (expression.kind === 'constant' || expression.kind === 'reference') return expression;
  const node = mapChildren(expression, fold);
  if (node.kind === 'and' || node.kind === 'or') {
    const decisive = node.args.find((arg) => arg.kind === 'constant' && arg.value === (node.kind === 'or'));
    // Among constants Spark evaluates in order, so one before it may still fail.
    if (decisive && !isFoldable(node)) return decisive;
    const args = node.args.filter((arg) => arg.kind !== 'constant' || arg.value !== (node.kind === 'and'));
    if (args.length === 1) return args[0];
  }
  const isSettled = (arg: Bound): boolean =>
    arg.kind === 'constant' || arg.kind === 'lambda' || (isCompiling(arg) && arg.args[0].kind === 'constant');
  if (node.kind === 'lambda' || isCompiling(node) || !node.args.every(isSettled) || !isFoldable(node)) return node;
  try {
    return constant(node.type, evaluateConstant(node), node.text);
  } catch (error) {
    // The error belongs to the rows that reach the expression, and there may be none.
    if (error instanceof SparkError) return node;
    throw error;
  }
}
