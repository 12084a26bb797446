// Queries: WITH, SELECT, set operations, and the clauses that order and limit.
import { duplicateDefinition } from '../errors/syntax.js';
import { type Expression, type WindowDefinition, literalOf, sortOrderOf } from '../plan/expression.js';
import { NO_TABLE, type Relation, type SetOperation, type With } from '../plan/relation.js';
import { INT } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import type { Cursor } from './cursor.js';
import { fromClause, inlineTable, joined, namedTable } from './from.js';
import { grouping } from './grouping.js';
import { reshaped, sampled } from './reshaping.js';
import { sortOrders, windowClause } from './windows.js';

const SET_OPERATORS = ['UNION', 'EXCEPT', 'MINUS', 'INTERSECT'];
const EVERYTHING: Expression = { kind: 'star', target: [] };

export function query(cursor: Cursor): Relation {
  const definitions = cursor.accept('WITH') ? commonTables(cursor) : undefined;
  let relation = organized(setOperations(cursor), cursor);
  while (cursor.accept('|>')) relation = piped(relation, cursor);
  return definitions ? { kind: 'with', definitions, query: relation } : relation;
}

function commonTables(cursor: Cursor): With['definitions'] {
  const seen = new Set<string>();
  const isRecursive = cursor.seesName(1) && !cursor.sees('RECURSIVE', 'AS', '(') && cursor.accept('RECURSIVE');
  return cursor.list(() => {
    const name = cursor.declaredName();
    if (seen.has(name.toLowerCase())) throw cursor.placed(duplicateDefinition(name));
    seen.add(name.toLowerCase());
    const names = cursor.sees('(') && cursor.seesAny([',', ')'], 2) ? cursor.names() : undefined;
    const levelLimit = isRecursive && cursor.accept('MAX', 'RECURSION', 'LEVEL') ? cursor.integer() : undefined;
    cursor.accept('AS');
    const input = cursor.parenthesized(query);
    return {
      name,
      query: names ? { kind: 'renameAll', input, names } : input,
      ...(isRecursive && { recursive: { levelLimit } }),
    };
  });
}

function setOperation(
  left: Relation,
  keyword: string,
  operand: (cursor: Cursor) => Relation,
  cursor: Cursor,
): SetOperation {
  const { origin } = cursor;
  const all = cursor.acceptAny('ALL', 'DISTINCT') === 'ALL';
  const operator = keyword === 'UNION' ? 'union' : keyword === 'INTERSECT' ? 'intersect' : 'except';
  return { kind: 'setOperation', operator, all, left, right: operand(cursor), origin };
}

/** INTERSECT binds more tightly than the others. */
function setOperations(cursor: Cursor): Relation {
  const chain = (keywords: string[], operand: (cursor: Cursor) => Relation): Relation => {
    let relation = operand(cursor);
    while (cursor.seesAny(keywords)) relation = setOperation(relation, cursor.next().key, operand, cursor);
    return relation;
  };
  if (cursor.settings.flag('spark.sql.legacy.setopsPrecedence.enabled')) return chain(SET_OPERATORS, simpleQuery);
  return chain(SET_OPERATORS, () => chain(['INTERSECT'], simpleQuery));
}

function simpleQuery(cursor: Cursor): Relation {
  if (cursor.sees('(')) return cursor.parenthesized(query);
  if (cursor.accept('TABLE')) return namedTable(cursor);
  if (cursor.accept('VALUES')) return inlineTable(cursor);
  const from = cursor.accept('FROM') ? fromClause(cursor) : undefined;
  if (from && !cursor.sees('SELECT')) return from;
  if (!cursor.accept('SELECT')) throw cursor.unexpected('a query');
  const distinct =
    cursor.seesAny(['DISTINCT', 'ALL']) && !cursor.seesAny([',', 'FROM'], 1) && cursor.next().key === 'DISTINCT';
  const columns = cursor.list(namedExpression);
  let input = from ?? (cursor.accept('FROM') ? fromClause(cursor) : NO_TABLE);
  while (cursor.sees('LATERAL', 'VIEW')) input = reshaped(input, cursor) ?? input;
  if (cursor.accept('WHERE')) input = { kind: 'filter', input, origin: cursor.origin, condition: cursor.expression() };
  const keys = cursor.accept('GROUP', 'BY') ? grouping(cursor) : undefined;
  const having = cursor.accept('HAVING') ? cursor.expression() : undefined;
  const filters = !keys && cursor.settings.flag('spark.sql.legacy.parser.havingWithoutGroupByAsWhere');
  let selected: Relation = { kind: 'project', input, columns };
  if (having && filters) selected = { kind: 'filter', input: selected, condition: having };
  else if (keys || having)
    selected = { kind: 'aggregate', input, grouping: keys ?? { kind: 'keys', keys: [] }, columns, having };
  const windows = windowClause(cursor);
  if (cursor.accept('QUALIFY'))
    selected = { kind: 'qualify', input: selected, origin: cursor.origin, condition: cursor.expression() };
  if (distinct) selected = { kind: 'deduplicate', input: selected, sealed: true };
  return withWindows(selected, [...windows, ...windowClause(cursor)]);
}

function withWindows(inner: Relation, windows: readonly (readonly [string, WindowDefinition | string])[]): Relation {
  return windows.length === 0 ? inner : { kind: 'withWindows', windows: new Map(windows), query: inner };
}

function organized(given: Relation, cursor: Cursor): Relation {
  // ORDER BY may use the windows that its SELECT defines.
  const inherited = given.kind === 'withWindows' ? [...given.windows] : [];
  let input = given.kind === 'withWindows' ? given.query : given;
  if (cursor.accept('ORDER', 'BY'))
    input = { kind: 'sort', input, origin: cursor.origin, orders: sortOrders(cursor), global: true };
  if (cursor.accept('CLUSTER', 'BY'))
    input = { kind: 'sort', input, orders: cursor.expressions().map(sortOrderOf), global: false };
  if (cursor.accept('DISTRIBUTE', 'BY'))
    input = { kind: 'hint', input, name: 'repartition', parameters: cursor.expressions() };
  if (cursor.accept('SORT', 'BY')) input = { kind: 'sort', input, orders: sortOrders(cursor), global: false };
  input = withWindows(input, [...inherited, ...windowClause(cursor)]);
  const { origin } = cursor;
  const all = cursor.accept('LIMIT', 'ALL');
  if (all) input = { kind: 'limit', input, count: literalOf(INT, 0), all };
  const limit = !all && cursor.accept('LIMIT') ? cursor.expression() : undefined;
  if (cursor.accept('OFFSET')) input = { kind: 'offset', input, count: cursor.expression(), origin };
  return limit ? { kind: 'limit', input, count: limit, origin } : input;
}

/** One step after `|>`. */
function piped(input: Relation, cursor: Cursor): Relation {
  const keyword = cursor.acceptAny(
    'SELECT',
    'EXTEND',
    'SET',
    'DROP',
    'AS',
    'WHERE',
    'AGGREGATE',
    'UNION',
    'EXCEPT',
    'MINUS',
    'INTERSECT',
  );
  switch (keyword) {
    case 'SELECT':
    case 'EXTEND': {
      const distinct = keyword === 'SELECT' && cursor.acceptAny('DISTINCT', 'ALL') === 'DISTINCT';
      const columns = [...(keyword === 'EXTEND' ? [EVERYTHING] : []), ...cursor.list(namedExpression)];
      const selected: Relation = { kind: 'project', input, columns, piped: true };
      return withWindows(
        distinct ? { kind: 'deduplicate', input: selected, sealed: true } : selected,
        windowClause(cursor),
      );
    }
    case 'SET':
      return cursor
        .list(
          () => ({ kind: 'alias', names: [cursor.name()], child: (cursor.expect('='), cursor.expression()) }) as const,
        )
        .reduce<Relation>(
          (before, column) => ({ kind: 'withColumns', input: before, columns: [column], mustExist: true }),
          input,
        );
    case 'DROP':
      return {
        kind: 'project',
        input,
        columns: [{ ...EVERYTHING, except: cursor.list(() => [cursor.name()]) } as Expression],
      };
    case 'AS':
      return { kind: 'alias', input, name: cursor.declaredName() };
    case 'WHERE':
      return { kind: 'filter', input, condition: cursor.expression(), sealed: true };
    case 'AGGREGATE': {
      const aggregates = cursor.sees('GROUP', 'BY') ? [] : cursor.list(namedExpression);
      return {
        kind: 'aggregate',
        input,
        aggregates,
        grouping: cursor.accept('GROUP', 'BY') ? grouping(cursor, namedExpression) : { kind: 'keys', keys: [] },
      };
    }
    case undefined: {
      const start = cursor.position;
      const result = joined(input, cursor) ?? reshaped(input, cursor) ?? organized(sampled(input, cursor), cursor);
      if (cursor.position === start) throw cursor.unexpected('a pipe operator');
      return result;
    }
    default:
      return setOperation(input, keyword, simpleQuery, cursor);
  }
}
