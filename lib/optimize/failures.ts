// Which expressions may be evaluated on rows that the query would not have given them.
import { findIn } from '../plan/bound-tree.js';
import type { Bound, Invoke } from '../plan/bound.js';
import { castMayGiveNull } from '../types/casts.js';
import { isIntegral } from '../types/predicates.js';
import { split } from './conditions.js';

const COMPARISONS = ['=', '<=>', '<', '<=', '>', '>=', 'in'];
const TESTS = ['not', 'isnull', 'isnotnull', 'like', 'startswith', 'endswith', 'contains'];
const SAFE_FUNCTIONS = new Set([...COMPARISONS, ...TESTS]);

function isWidening({ name, type, args }: Invoke): boolean {
  if (name !== 'cast') return false;
  if (type.kind === 'decimal') return !castMayGiveNull(args[0].type, type, 'ansi');
  return isIntegral(args[0].type) && (type.kind === 'bigint' || type.kind === 'double');
}

export function cannotFail(node: Bound): boolean {
  const isSafe = node.kind !== 'invoke' || (!node.volatile && (SAFE_FUNCTIONS.has(node.name) || isWidening(node)));
  return isSafe && node.args.every(cannotFail);
}

const LAZY = new Set<Bound['kind']>(['case', 'coalesce', 'and', 'or']);

/** Whether a node evaluates its later arguments only for some rows. */
export const isLazy = ({ kind }: Bound): boolean => LAZY.has(kind);

/** Whether an expression reads text as another type, or divides: what people rely on an earlier step to make safe. */
export function isLikelyGuarded(expression: Bound): boolean {
  const isRisky = (node: Bound): boolean =>
    node.kind === 'invoke' &&
    (node.name === 'cast' ? node.args[0].type.kind === 'string' : ['/', 'div'].includes(node.name));
  return findIn(expression, isRisky) !== undefined;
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
