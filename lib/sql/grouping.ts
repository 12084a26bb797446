// GROUP BY.
import { tooManyGroupingKeys } from '../errors/grouping.js';
import type { Expression } from '../plan/expression.js';
import type { Grouping } from '../plan/relation.js';
import type { Cursor } from './cursor.js';

type Keys = readonly Expression[];

/** The sets that one element of the clause stands for, and its keys in the order written. */
interface Element {
  readonly keys: Keys;
  readonly sets: readonly Keys[];
}

const MOST_SETS = 4096;

const seesAnalytics = (cursor: Cursor): boolean =>
  cursor.sees('ROLLUP', '(') || cursor.sees('CUBE', '(') || cursor.sees('GROUPING', 'SETS');

/** `(a, b)`, `()` or `a`. */
function keySet(cursor: Cursor): Keys {
  if (!cursor.sees('(') || !cursor.seesAny([',', ')'], cursor.pastParentheses())) return [cursor.expression()];
  return cursor.parenthesized(() => (cursor.sees(')') ? [] : cursor.expressions()));
}

function product(factors: readonly (readonly Keys[])[]): readonly Keys[] {
  if (factors.reduce((count, sets) => count * sets.length, 1) > MOST_SETS)
    throw tooManyGroupingKeys(Math.log2(MOST_SETS));
  return factors.reduce((sets, factor) => sets.flatMap((set) => factor.map((more) => [...set, ...more])), [[]]);
}

function analytics(cursor: Cursor): Element {
  const form = cursor.expectAny('ROLLUP', 'CUBE', 'GROUPING');
  if (form === 'GROUPING') {
    cursor.expect('SETS');
    const elements = cursor.parenthesized(() =>
      cursor.list(() => (seesAnalytics(cursor) ? analytics(cursor) : single(keySet(cursor)))),
    );
    return { keys: elements.flatMap(({ keys }) => keys), sets: elements.flatMap(({ sets }) => sets) };
  }
  const groups = cursor.parenthesized(() => cursor.list(keySet));
  const prefixes = (): Keys[] => [...groups.map((_, dropped) => groups.slice(0, groups.length - dropped).flat()), []];
  return { keys: groups.flat(), sets: form === 'CUBE' ? product(groups.map((group) => [group, []])) : prefixes() };
}

const single = (keys: Keys): Element => ({ keys, sets: [keys] });

/** What follows GROUP BY. */
export function grouping(cursor: Cursor, key: (cursor: Cursor) => Expression = () => cursor.expression()): Grouping {
  const elements = cursor.list(() =>
    seesAnalytics(cursor) ? { ...analytics(cursor), analytic: true } : single([key(cursor)]),
  );
  const keys = elements.flatMap((element) => element.keys);
  if (elements.some((element) => 'analytic' in element))
    return { kind: 'sets', keys, sets: product(elements.map(({ sets }) => sets)) };
  if (cursor.accept('WITH', 'ROLLUP')) return { kind: 'rollup', keys };
  if (cursor.accept('WITH', 'CUBE')) return { kind: 'cube', keys };
  return cursor.sees('GROUPING', 'SETS')
    ? { kind: 'sets', keys, sets: analytics(cursor).sets }
    : { kind: 'keys', keys };
}
