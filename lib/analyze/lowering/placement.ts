// Where aggregates, windows and generators may stand.
import { groupingWithoutSets } from '../../errors/grouping.js';
import { misplacedExpression, misplacedGenerator } from '../../errors/queries.js';
import { windowWithoutOver } from '../../errors/windows.js';
import { findIn } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';

/** `grouping()` and `grouping_id()`, which only a grouping can answer. */
export function isGroupingCall(node: Bound): boolean {
  return node.kind === 'invoke' && node.answeredBy === 'grouping sets';
}

/** `window()` and `session_window()`. Their one argument is the array of the windows that a row falls in. */
export function isTimeWindow(node: Bound): boolean {
  return node.kind === 'invoke' && node.answeredBy === 'time window';
}

/** Fails unless the expression can be computed from one row. `place` completes "… cannot stand in". */
export function checkRowWise(expression: Bound, place: string): void {
  findIn(expression, (node) => {
    if (isGroupingCall(node)) throw groupingWithoutSets();
    if (node.kind === 'windowFunction') throw windowWithoutOver(node.text);
    if (node.kind === 'generator') {
      throw misplacedGenerator(place === SELECT_LIST ? 'NESTED_IN_EXPRESSIONS' : 'OUTSIDE_SELECT', node.text);
    }
    if (node.kind === 'aggregate' || node.kind === 'over' || node.kind === 'subquery' || isTimeWindow(node)) {
      throw misplacedExpression(node.text, place);
    }
    return false;
  });
}

export const SELECT_LIST = 'this select list';
