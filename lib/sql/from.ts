// The FROM clause: tables and their joins.
import { invalidArgument } from '../errors/general.js';
import { incompatibleJoinTypes } from '../errors/syntax.js';
import { callOf } from '../plan/expression.js';
import type { JoinType, Relation } from '../plan/relation.js';
import { optionalAlias } from './aliases.js';
import { callArguments } from './calls.js';
import type { Cursor } from './cursor.js';
import { partsOfRow } from './primary.js';
import { seesQuery } from './query-start.js';
import { reshaped, sampled } from './reshaping.js';

/** The qualifier of a subquery that has no alias. It keeps the names inside it from being seen. */
const UNNAMED = '__auto_generated_subquery_name';

export function fromClause(cursor: Cursor): Relation {
  let relation = joins(cursor);
  while (cursor.accept(',')) {
    const lateral = cursor.accept('LATERAL');
    relation = extended({ kind: 'join', type: 'inner', left: relation, right: table(cursor), lateral }, cursor);
  }
  return relation;
}

function joins(cursor: Cursor): Relation {
  cursor.accept('LATERAL');
  return extended(table(cursor), cursor);
}

function extended(first: Relation, cursor: Cursor): Relation {
  let relation = first;
  for (let next: Relation | undefined = first; next; next = joined(next, cursor) ?? reshaped(next, cursor))
    relation = next;
  return relation;
}

function joinType(cursor: Cursor): JoinType | undefined {
  const side = cursor.acceptAny('INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL');
  const filtering = side === undefined || side === 'LEFT' ? cursor.acceptAny('SEMI', 'ANTI') : undefined;
  if (!filtering && side !== undefined && side !== 'INNER' && side !== 'CROSS') cursor.accept('OUTER');
  return (filtering ?? side)?.toLowerCase() as JoinType | undefined;
}

/** The relation after one join, or `undefined` if none comes next. */
export function joined(left: Relation, cursor: Cursor): Relation | undefined {
  const { origin } = cursor;
  const natural = cursor.accept('NATURAL');
  const written = joinType(cursor);
  if (!natural && !written && !cursor.sees('JOIN')) return undefined;
  cursor.expect('JOIN');
  const lateral = cursor.accept('LATERAL');
  if (natural && (lateral || written === 'cross'))
    throw cursor.placed(incompatibleJoinTypes('NATURAL', lateral ? 'LATERAL' : 'CROSS'), origin);
  const join = { kind: 'join', type: written ?? 'inner', left, right: table(cursor), lateral, origin } as const;
  if (natural) return { ...join, using: 'natural' };
  if (cursor.accept('ON')) return { ...join, condition: cursor.expression() };
  return cursor.accept('USING') ? { ...join, using: cursor.names() } : join;
}

function aliased(relation: Relation, cursor: Cursor, fallback?: string): Relation {
  const name = optionalAlias(cursor, true);
  const input: Relation =
    name !== undefined && cursor.sees('(') ? { kind: 'renameAll', input: relation, names: cursor.names() } : relation;
  const qualifier = name ?? fallback;
  return qualifier === undefined ? input : { kind: 'alias', input, name: qualifier };
}

/** What follows VALUES. */
export function inlineTable(cursor: Cursor): Relation {
  const { origin } = cursor;
  const rows = cursor.expressions().map(partsOfRow);
  return aliased({ kind: 'values', rows, origin }, cursor);
}

const TRAVEL_OPTIONS = new Map([
  ['VERSION', 'versionasof'],
  ['SYSTEM_VERSION', 'versionasof'],
  ['TIMESTAMP', 'timestampasof'],
  ['SYSTEM_TIME', 'timestampasof'],
]);

/** A Delta table's path with `VERSION AS OF 3` or `TIMESTAMP AS OF '2024-06-01'`. */
function timeTravel(name: readonly string[], cursor: Cursor): Relation | undefined {
  const isTaken = (word: string): boolean => cursor.accept(word, 'AS', 'OF') || cursor.accept('FOR', word, 'AS', 'OF');
  const isDelta = name.length === 2 && name[0].toLowerCase() === 'delta';
  const option = isDelta ? [...TRAVEL_OPTIONS].find(([word]) => isTaken(word))?.[1] : undefined;
  if (!option) return undefined;
  const isNumber = option === 'versionasof' && cursor.peek().kind === 'number';
  if (!isNumber) cursor.acceptAny('TIMESTAMP', 'DATE');
  const options = new Map([[option, isNumber ? String(cursor.integer()) : cursor.string()]]);
  return { kind: 'read', format: 'delta', inputs: [name[1]], options };
}

/** A view by its name, or a DataFrame that is bound as a parameter. */
export function namedTable(cursor: Cursor): Relation {
  const { origin } = cursor;
  if (cursor.accept('IDENTIFIER', '(')) {
    const name = cursor.expression();
    return (cursor.expect(')'), { kind: 'named', name, origin });
  }
  if (!cursor.seesParameter()) {
    const name = cursor.qualifiedName();
    return timeTravel(name, cursor) ?? { kind: 'named', name, origin };
  }
  const given = cursor.parameter();
  if ('relation' in given) return { kind: 'alias', input: given.relation, name: UNNAMED };
  throw cursor.placed(
    invalidArgument('A value stands where a table is expected. Bind a DataFrame, or use IDENTIFIER(…).'),
    origin,
  );
}

function table(cursor: Cursor): Relation {
  const { origin } = cursor;
  if (cursor.sees('VALUES') && cursor.peek(1).kind !== 'end') return (cursor.next(), inlineTable(cursor));
  if (cursor.sees('(')) {
    const isQuery = seesQuery(cursor, 1);
    const inner = cursor.parenthesized(() => (isQuery ? cursor.query() : joins(cursor)));
    return aliased(sampled(inner, cursor), cursor, isQuery ? UNNAMED : undefined);
  }
  if (cursor.peek(1).key !== '(' || cursor.sees('IDENTIFIER'))
    return aliased(sampled(namedTable(cursor), cursor), cursor);
  const call = { ...callOf(cursor.name()), args: cursor.parenthesized(callArguments), origin };
  const ordinality = call.name.toUpperCase() === 'UNNEST' && cursor.accept('WITH', 'ORDINALITY');
  return aliased({ kind: 'tableFunction', call, origin, ...(ordinality && { ordinality }) }, cursor);
}
