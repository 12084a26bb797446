// Taking conditions apart.
import { connect } from '../plan/bound-nodes.js';
import { conjuncts, isRandom, isVolatile, referencesOf } from '../plan/bound-tree.js';
import type { Bound } from '../plan/bound.js';
import { sameExpression } from '../plan/fingerprint.js';
import type { JoinKey } from '../plan/plan.js';

export type Ids = Pick<ReadonlySet<number>, 'has'>;

export function usesAny(expression: Bound, ids: Ids): boolean {
  for (const id of referencesOf([expression]).keys()) if (ids.has(id)) return true;
  return false;
}

export function split<Item>(items: readonly Item[], test: (item: Item) => boolean): [passing: Item[], others: Item[]] {
  const parts: [Item[], Item[]] = [[], []];
  for (const item of items) parts[test(item) ? 0 : 1].push(item);
  return parts;
}

export function allOf(conditions: readonly Bound[]): Bound | undefined {
  return conditions.length > 0 ? connect('and', conditions) : undefined;
}

/** Each pair is compared, so a longer list is left as it is. */
const MOST_CONDITIONS_COMPARED = 64;

export function withoutRepeats(conditions: readonly Bound[]): readonly Bound[] {
  if (conditions.length > MOST_CONDITIONS_COMPARED) return conditions;
  // Most pairs differ in their columns, which is quicker to tell.
  const columns = conditions.length > 1 ? conditions.map((one) => [...referencesOf([one]).keys()].sort().join()) : [];
  const isRepeat = (one: Bound, at: number): boolean =>
    conditions.some((other, before) => before < at && columns[at] === columns[before] && sameExpression(one, other));
  return conditions.filter((one, at) => !isRepeat(one, at));
}

/** An OR of ANDs. */
export function anyOf(branches: readonly (readonly Bound[])[]): Bound {
  return connect(
    'or',
    branches.map((branch) => connect('and', branch)),
  );
}

/** The conditions that must all hold. What every branch of an OR asks for is among them. */
export function requirementsOf(condition: Bound | undefined): Bound[] {
  if (!condition) return [];
  return conjuncts(condition).flatMap((part) => {
    if (part.kind === 'constant' && part.value === true) return [];
    if (part.kind !== 'or' || isVolatile(part)) return [part];
    const branches = part.args.map(conjuncts);
    const shared = branches[0].filter((one) =>
      branches.every((branch) => branch.some((other) => sameExpression(one, other))),
    );
    if (shared.length === 0) return [part];
    const rests = branches.map((branch) => branch.filter((one) => !shared.some((other) => sameExpression(one, other))));
    return rests.some((rest) => rest.length === 0) ? shared : [...shared, anyOf(rests)];
  });
}

/** The condition as an equality between an expression of one side and one of the other, if it is that. */
export function keyOf(condition: Bound, left: Ids, right: Ids): JoinKey | undefined {
  if (condition.kind !== 'invoke' || (condition.name !== '=' && condition.name !== '<=>') || isRandom(condition)) {
    return undefined;
  }
  const only = (expression: Bound, own: Ids, other: Ids): boolean =>
    usesAny(expression, own) && !usesAny(expression, other);
  const [first, second] = condition.args;
  const nullSafe = condition.name === '<=>';
  if (only(first, left, right) && only(second, right, left)) return { left: first, right: second, nullSafe };
  if (only(second, left, right) && only(first, right, left)) return { left: second, right: first, nullSafe };
  return undefined;
}
