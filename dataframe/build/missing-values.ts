// The relations behind `df.na`.
import { wrongArgument } from '../../lib/errors/api.js';
import { invalidArgument } from '../../lib/errors/general.js';
import {
  choiceArgument,
  entriesArgument,
  integerArgument,
  namedEntriesArgument,
  namesArgument,
} from '../../lib/js/arguments.js';
import { literalFromJs } from '../../lib/js/literal.js';
import type { Literal } from '../../lib/plan/expression.js';
import type { Relation } from '../../lib/plan/relation.js';

/** A value that can fill a gap or be replaced. */
export type Simple = string | number | bigint | boolean;

const isSimple = (value: unknown): boolean => ['string', 'number', 'bigint', 'boolean'].includes(typeof value);
const namesOrAll = (subset: unknown): string[] | undefined => (subset == null ? undefined : namesArgument([subset]));

function simpleLiteral(value: unknown, what: string): Literal {
  if (!isSimple(value)) throw wrongArgument(what, 'a number, a string or a boolean', value);
  return literalFromJs(value);
}

export function filled(input: Relation, value: unknown, subset: unknown): Relation {
  if (typeof value !== 'object' || value === null) {
    const names = namesOrAll(subset);
    const values = simpleLiteral(value, 'The value to fill with');
    return names?.length === 0 ? input : { kind: 'fillNulls', input, names: names ?? [], values };
  }
  const entries = namedEntriesArgument(value, 'The values to fill with');
  const values = entries.map(([, item]) => simpleLiteral(item, 'A value to fill with'));
  return { kind: 'fillNulls', input, names: entries.map(([name]) => name), values };
}

export function withoutNulls(input: Relation, how: unknown, threshold: unknown, subset: unknown): Relation {
  const all = choiceArgument(how ?? 'any', 'The first argument of dropna()', ['any', 'all']) === 'all';
  const minimumPresent = threshold == null ? (all ? 1 : undefined) : integerArgument(threshold, 'The threshold');
  return { kind: 'dropNulls', input, names: namesOrAll(subset), minimumPresent };
}

function pairsOf(from: unknown, to: unknown): (readonly [unknown, unknown])[] {
  if (!isSimple(from) && !Array.isArray(from)) return entriesArgument(from, 'What to replace');
  if (to === undefined) throw wrongArgument('The replacement', 'a value or null', to);
  const olds: unknown[] = Array.isArray(from) ? from : [from];
  if (Array.isArray(to) && to.length !== olds.length)
    throw invalidArgument(`There are ${olds.length} values to replace, but ${to.length} replacements.`);
  return olds.map((old, index) => [old, Array.isArray(to) ? to[index] : to]);
}

export function replaced(input: Relation, from: unknown, to: unknown, subset: unknown): Relation {
  const given = pairsOf(from, to);
  // An object's keys are text whatever they stood for. Their replacements tell what that was.
  const sort = typeof given.find(([, value]) => value !== null)?.[1];
  const keyed = !isSimple(from) && !Array.isArray(from) && !(from instanceof Map);
  const pairs = given.map(([old, value]) => [keyed ? keyAs(String(old), sort) : old, value]);
  const sorts = new Set(
    pairs.flat().flatMap((value) => (value === null ? [] : [(typeof value).replace('bigint', 'number')])),
  );
  if (sorts.size > 1)
    throw invalidArgument('What is replaced and its replacements must be all numbers, all strings or all booleans.');
  const replacements = pairs.map(
    ([old, value]) =>
      [
        simpleLiteral(old, 'What to replace'),
        value === null ? literalFromJs(null) : simpleLiteral(value, 'A replacement'),
      ] as const,
  );
  return { kind: 'replace', input, names: namesOrAll(subset), replacements };
}

function keyAs(key: string, sort: string): Simple {
  if (sort === 'boolean' && (key === 'true' || key === 'false')) return key === 'true';
  return (sort === 'number' || sort === 'bigint') && String(Number(key)) === key ? Number(key) : key;
}
