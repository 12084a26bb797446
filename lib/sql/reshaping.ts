// What may follow a table in FROM: TABLESAMPLE, PIVOT, UNPIVOT and LATERAL VIEW.
import { type Expression, callOf } from '../plan/expression.js';
import type { Relation } from '../plan/relation.js';
import { namedExpression, optionalAlias, seesAlias } from './aliases.js';
import { callArguments } from './calls.js';
import type { Cursor } from './cursor.js';

function column(cursor: Cursor): Expression {
  return { kind: 'attribute', origin: cursor.origin, parts: cursor.qualifiedName() };
}

const columns = (cursor: Cursor): Expression[] =>
  cursor.sees('(') ? cursor.parenthesized(() => cursor.list(column)) : [column(cursor)];

export function sampled(input: Relation, cursor: Cursor): Relation {
  if (!cursor.accept('TABLESAMPLE', '(')) return input;
  let upper: number;
  if (cursor.accept('BUCKET')) upper = cursor.integer() / (cursor.expect('OUT', 'OF'), cursor.integer());
  else if (cursor.peek(1).key === 'PERCENT') upper = Number(cursor.next().text) / (cursor.next(), 100);
  else {
    const count = cursor.expression();
    cursor.expect('ROWS', ')');
    return { kind: 'limit', input, count };
  }
  cursor.expect(')');
  const seed = cursor.accept('REPEATABLE')
    ? cursor.parenthesized(() => cursor.integer())
    : Math.floor(Math.random() * 2 ** 31);
  return { kind: 'sample', input, lower: 0, upper, withReplacement: false, seed };
}

function pivot(input: Relation, cursor: Cursor): Relation {
  const aggregates = cursor.list(namedExpression);
  cursor.expect('FOR');
  const keys = columns(cursor);
  cursor.expect('IN');
  const values = cursor.parenthesized(() => cursor.list(namedExpression));
  return { kind: 'pivot', input, aggregates, column: keys.length === 1 ? keys[0] : callOf('struct', ...keys), values };
}

function unpivot(input: Relation, excludeNulls: boolean, cursor: Cursor): Relation {
  const valueNames = cursor.sees('(') ? cursor.names() : [cursor.name()];
  const labelName = (cursor.expect('FOR'), cursor.name());
  cursor.expect('IN');
  const values = cursor.parenthesized(() =>
    cursor.list(() => ({ columns: columns(cursor), label: optionalAlias(cursor) })),
  );
  return { kind: 'unpivot', input, valueNames, labelName, values, excludeNulls };
}

function lateralView(input: Relation, cursor: Cursor): Relation {
  const outer = cursor.accept('OUTER');
  const { origin } = cursor;
  const call = { ...callOf(cursor.name()), args: cursor.parenthesized(callArguments), origin };
  const alias = cursor.sees('AS') ? undefined : cursor.name();
  const names = cursor.accept('AS') || seesAlias(cursor, true) ? cursor.list(() => cursor.name()) : [];
  return { kind: 'lateralView', input, call, outer, alias, names };
}

/** The relation after one of the clauses, or `undefined` if none comes next. */
export function reshaped(input: Relation, cursor: Cursor): Relation | undefined {
  if (cursor.accept('LATERAL', 'VIEW')) return lateralView(input, cursor);
  if (cursor.accept('PIVOT')) return cursor.parenthesized(() => pivot(input, cursor));
  if (!cursor.accept('UNPIVOT')) return undefined;
  const excludeNulls = cursor.accept('EXCLUDE', 'NULLS') || !cursor.accept('INCLUDE', 'NULLS');
  const result = cursor.parenthesized(() => unpivot(input, excludeNulls, cursor));
  const name = optionalAlias(cursor, true);
  return name === undefined ? result : { kind: 'alias', input: result, name };
}
