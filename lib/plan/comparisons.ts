// Reading a condition as a comparison.
import type { Bound } from './bound.js';

/** Each operator, and what it becomes when its operands change places. */
const MIRRORED = { '=': '=', '<=>': '<=>', '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

export interface Comparison {
  readonly operator: keyof typeof MIRRORED;
  readonly left: Bound;
  readonly right: Bound;
}

export function comparisonOf(condition: Bound): Comparison | undefined {
  if (condition.kind !== 'invoke' || !Object.hasOwn(MIRRORED, condition.name)) return undefined;
  const [left, right] = condition.args;
  return { operator: condition.name as Comparison['operator'], left, right };
}

export function mirrored({ operator, left, right }: Comparison): Comparison {
  return { operator: MIRRORED[operator], left: right, right: left };
}

export const isEquality = ({ operator }: Comparison): boolean => operator === '=' || operator === '<=>';

/** The condition as a comparison whose operands pass these tests, turned round if need be. */
export function comparisonBetween(
  condition: Bound,
  isLeft: (operand: Bound) => boolean,
  isRight: (operand: Bound) => boolean,
): Comparison | undefined {
  const written = comparisonOf(condition);
  if (!written) return undefined;
  if (isLeft(written.left) && isRight(written.right)) return written;
  return isLeft(written.right) && isRight(written.left) ? mirrored(written) : undefined;
}
