// The relations that order and sample rows.
import { columnList, columnOrName } from '../../functions/inputs.js';
import { invalidArgument } from '../../lib/errors/general.js';
import {
  arrayArgument,
  booleanArgument,
  entriesArgument,
  longArgument,
  numberArgument,
} from '../../lib/js/arguments.js';
import { literalFromJs } from '../../lib/js/literal.js';
import { type Expression, type SortOrder, callOf, sortOrderOf } from '../../lib/plan/expression.js';
import type { Relation } from '../../lib/plan/relation.js';
import type { Exact } from '../../lib/values/value.js';
import { byPosition, isKeywords } from '../keywords.js';

export type Seed = number | bigint | null;

/** A seed by name. */
export interface Seeded {
  /** The same seed makes the same choice from the same rows. */
  readonly seed?: Seed;
}

/** PySpark's keyword argument of `orderBy`, given last. */
export interface SortOptions {
  /** One direction for all the keys, or one for each. */
  readonly ascending: boolean | readonly boolean[];
}

const descending = (child: Expression): SortOrder => ({
  kind: 'sortOrder',
  child,
  ascending: false,
  nullsFirst: false,
});

function orderOf(key: Expression): SortOrder {
  const backward = key.kind === 'literal' && typeof key.value === 'number' && key.value < 0;
  return backward ? descending(literalFromJs(-Number(key.value))) : sortOrderOf(key);
}

export function sorted(input: Relation, given: readonly unknown[], global: boolean): Relation {
  const last = given.at(-1);
  const options = typeof last === 'object' && last !== null && 'ascending' in last ? last : undefined;
  const keys = columnList(options ? given.slice(0, -1) : given, 'orderBy', true).map(orderOf);
  if (keys.length === 0) throw invalidArgument('A sort needs at least one column.');
  const ascending = options?.ascending ?? true;
  const directions: unknown[] = Array.isArray(ascending) ? ascending : keys.map(() => ascending);
  if (directions.length !== keys.length) throw invalidArgument('`ascending` needs one direction for each column.');
  const orders = keys.map((key, at) => (booleanArgument(directions[at], 'A direction') ? key : descending(key.child)));
  return { kind: 'sort', input, orders, global };
}

function seedOf(seed: unknown): Exact {
  return seed == null ? Math.floor(Math.random() * Number.MAX_SAFE_INTEGER) : longArgument(seed, 'A seed');
}

export function sampled(input: Relation, given: readonly unknown[]): Relation {
  const [fraction, seed, replacing] =
    typeof given[0] === 'number' || isKeywords(given[0])
      ? byPosition('sample', ['fraction', 'seed', 'withReplacement'], given.slice(0, 2))
      : [...byPosition('sample', ['fraction', 'seed'], [given[1], given[2]]), given[0]];
  const withReplacement = booleanArgument(replacing ?? false, 'withReplacement');
  const upper = numberArgument(fraction, 'The fraction', 0, withReplacement ? Number.MAX_SAFE_INTEGER : 1);
  return { kind: 'sample', input, lower: 0, upper, withReplacement, seed: seedOf(seed) };
}

/** The parts draw the same random number for a row, so each row lands in exactly one. */
export function splitRandomly(input: Relation, given: unknown, givenSeed: unknown): Relation[] {
  const weights = arrayArgument(given, 'The weights').map((weight) => numberArgument(weight, 'A weight', 0));
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (!(total > 0 && total < Infinity)) throw invalidArgument('The weights must add up to a finite number above 0.');
  const seed = seedOf(givenSeed);
  let reached = 0;
  return weights.map((weight) => {
    const lower = reached / total;
    reached += weight;
    return { kind: 'sample', input, lower, upper: reached / total, withReplacement: false, seed, split: true };
  });
}

export function sampledByStratum(input: Relation, column: unknown, fractions: unknown, seed: unknown): Relation {
  const stratum = columnOrName(column);
  const branches = entriesArgument(fractions, 'The fractions').flatMap(([key, fraction]) => {
    // An object's keys are text whatever they stood for, so the stratum is compared as text.
    const compared = fractions instanceof Map ? stratum : callOf('string', stratum);
    return [callOf('<=>', compared, literalFromJs(key)), literalFromJs(numberArgument(fraction, 'A fraction', 0, 1))];
  });
  const none = literalFromJs(0);
  const share: Expression = branches.length > 0 ? { kind: 'call', name: 'when', args: [...branches, none] } : none;
  return { kind: 'filter', input, condition: callOf('<', callOf('rand', literalFromJs(seedOf(seed))), share) };
}
