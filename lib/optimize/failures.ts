// Which expressions may be evaluated on rows that the query would not have given them.
import { findIn } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { split } from './conditions.js';

export function cannotFail(node: Bound): boolean {
  return (node.kind !== 'invoke' || node.cannotFail === true) && node.args.every(cannotFail);
}

const LAZY = new Set<Bound['kind']>(['case', 'coalesce', 'and', 'or']);

/** Whether a node evaluates its later arguments only for some rows. */
export const isLazy = ({ kind }: Bound): boolean => LAZY.has(kind);

/** Whether an expression reads text as another type, or divides: what people rely on an earlier step to make safe. */
export function isLikelyGuarded(expression: Bound): boolean {
  return findIn(expression, (node) => node.kind === 'invoke' && node.needsGuard === true) !== undefined;
}

/** Parts the conditions that go ahead from the others. Once one stays behind, only one that cannot fail may overtake it. */
export function overtaking(
  conditions: readonly Bound[],
  canPass: (condition: Bound) => boolean,
): [passing: Bound[], staying: Bound[]] {
  let blocked = false;
  return split(conditions, (condition) => {
    const passes = canPass(condition) && (!blocked || cannotFail(condition));
    blocked ||= !passes;
    return passes;
  });
}
