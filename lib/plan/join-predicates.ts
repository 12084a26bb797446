// What a join's condition says, besides its keys, about which right rows can match a left one.
import { sameType } from '../types/predicates.js';
import { conjuncts, isStateful, isVolatile, referencesOf } from './bound-tree.js';
import type { Bound } from './bound.js';
import { comparisonBetween, isEquality } from './comparisons.js';
import type { JoinKey } from './plan.js';
import { numberIn } from './value-estimates.js';

/** `right` must lie above `left`, or below it. */
export interface Inequality {
  readonly left: Bound;
  readonly right: Bound;
  readonly isAbove: boolean;
  readonly isStrict: boolean;
  /** For a condition on the difference of the two: what to add to `left`. */
  readonly offset?: number;
}

type SideTest = (operand: Bound) => boolean;

function sideTests(leftIds: Pick<ReadonlySet<number>, 'has'>): [isLeft: SideTest, isRight: SideTest] {
  const isOnly =
    (wanted: boolean): SideTest =>
    (operand) => {
      const ids = [...referencesOf([operand]).keys()];
      return ids.length > 0 && ids.every((id) => leftIds.has(id) === wanted) && !isVolatile(operand);
    };
  return [isOnly(true), isOnly(false)];
}

/** Inequalities that every matching pair meets. */
export function inequalitiesOf(condition: Bound, leftIds: ReadonlySet<number>): Inequality[] {
  if (isStateful(condition)) return [];
  const [isLeft, isRight] = sideTests(leftIds);
  return conjuncts(condition).flatMap((part) => {
    const comparison = comparisonBetween(part, isLeft, isRight);
    if (!comparison) return bandOf(part, isLeft, isRight);
    const { operator, left, right } = comparison;
    if (isEquality(comparison) || !sameType(left.type, right.type)) return [];
    return [{ left, right, isAbove: operator.startsWith('<'), isStrict: !operator.endsWith('=') }];
  });
}

const isCall = (node: Bound, name: string): boolean => node.kind === 'invoke' && node.name === name;
const unwidened = (node: Bound): Bound =>
  node.kind === 'invoke' && node.name === 'cast' && node.cannotFail && node.type.kind !== 'decimal'
    ? node.args[0]
    : node;

function isDifference(node: Bound): boolean {
  const kinds = isCall(node, '-') ? ['int', 'bigint', 'double'] : isCall(node, 'datediff') ? ['date'] : [];
  return node.args.length === 2 && node.args.every(({ type }) => kinds.includes(type.kind));
}

/** From `a - b < 5` follows `b >= a - 5`, and from `abs(a - b) < 5` also `b <= a + 5`. */
function bandOf(condition: Bound, isLeft: SideTest, isRight: SideTest): Inequality[] {
  const comparison = comparisonBetween(
    condition,
    ({ kind }) => kind === 'invoke',
    ({ kind }) => kind === 'constant',
  );
  const distance = comparison && numberIn(comparison.right);
  if (!comparison || distance === undefined) return [];
  const measured = unwidened(comparison.left);
  const isAbsolute = isCall(measured, 'abs');
  const difference = isAbsolute ? measured.args[0] : measured;
  if (!isDifference(difference)) return [];
  const isLeftFirst = isLeft(difference.args[0]);
  const [left, right] = isLeftFirst ? difference.args : difference.args.toReversed();
  if (!isLeft(left) || !isRight(right)) return [];
  const atMost = (most: number): Inequality => ({
    left,
    right,
    isAbove: isLeftFirst,
    isStrict: false,
    offset: isLeftFirst ? -most : most,
  });
  const atLeast = (least: number): Inequality => ({ ...atMost(least), isAbove: !isLeftFirst });
  const [hasMost, hasLeast] = [!comparison.operator.startsWith('>'), !comparison.operator.startsWith('<')];
  if (isAbsolute) return hasMost ? [atMost(distance), atLeast(-distance)] : [];
  return [...(hasMost ? [atMost(distance)] : []), ...(hasLeast ? [atLeast(distance)] : [])];
}

/** If the condition asks for an OR whose branches all have equalities between the sides: those of each branch. */
export function alternativeKeysOf(condition: Bound, leftIds: ReadonlySet<number>): JoinKey[][] | undefined {
  if (isStateful(condition)) return undefined;
  const [isLeft, isRight] = sideTests(leftIds);
  const keysOf = (branch: Bound): JoinKey[] =>
    conjuncts(branch).flatMap((part) => {
      const comparison = comparisonBetween(part, isLeft, isRight);
      if (!comparison || !isEquality(comparison)) return [];
      return [{ left: comparison.left, right: comparison.right, nullSafe: comparison.operator === '<=>' }];
    });
  return conjuncts(condition)
    .filter(({ kind }) => kind === 'or')
    .map(({ args }) => args.map(keysOf))
    .find((branches) => branches.every((keys) => keys.length > 0));
}
