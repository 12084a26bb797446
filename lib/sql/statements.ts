// Commands.
import { zoneOffsetOutOfRange } from '../errors/datetime.js';
import { scriptingLeftOut } from '../errors/left-out.js';
import { emptyStatement, storedTables } from '../errors/syntax.js';
import type { Relation } from '../plan/relation.js';
import type { CreateFunction, Statement } from '../plan/statement.js';
import { StructType } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import type { Cursor } from './cursor.js';
import { dataType, structField } from './data-types.js';
import { namedTable } from './from.js';
import { intervalLiteral } from './literals.js';
import { seesQuery } from './query-start.js';

const STORED = [
  'INSERT',
  'UPDATE',
  'DELETE',
  'MERGE',
  'ALTER',
  'TRUNCATE',
  'LOAD',
  'MSCK',
  'ANALYZE',
  'USE',
  'REPLACE',
  'COMMENT',
  'GRANT',
  'REVOKE',
];
const FUNCTION_TRAITS = [
  ['LANGUAGE', 'SQL'],
  ['DETERMINISTIC'],
  ['NOT', 'DETERMINISTIC'],
  ['CONTAINS', 'SQL'],
  ['READS', 'SQL', 'DATA'],
  ['CALLED', 'ON', 'NULL', 'INPUT'],
];
const MICROS_PER_SECOND = 1e6;

const temporary = (cursor: Cursor): boolean => cursor.acceptAny('TEMP', 'TEMPORARY') !== undefined;
const comment = (cursor: Cursor): string | undefined => (cursor.accept('COMMENT') ? cursor.string() : undefined);
const variableName = (cursor: Cursor): string => cursor.qualifiedName().at(-1) ?? '';

function outOfScope(cursor: Cursor): Error {
  return cursor.placed(storedTables(cursor.sql.slice(0, cursor.peek().end).trim()));
}

export function statement(cursor: Cursor): Statement {
  if (cursor.peek().kind === 'end') throw emptyStatement();
  if (cursor.sees('BEGIN') || (!cursor.sees('SELECT') && cursor.peek(1).key === ':' && cursor.peek(2).key === 'BEGIN'))
    throw cursor.placed(scriptingLeftOut());
  if (cursor.seesAny(STORED)) throw outOfScope(cursor);
  switch (
    cursor.acceptAny(
      'CREATE',
      'DROP',
      'SET',
      'RESET',
      'DECLARE',
      'EXPLAIN',
      'DESCRIBE',
      'DESC',
      'SHOW',
      'EXECUTE',
      'CACHE',
      'UNCACHE',
      'CLEAR',
      'REFRESH',
    )
  ) {
    case 'CREATE':
      return create(cursor);
    case 'DROP':
      return drop(cursor);
    case 'SET':
      return set(cursor);
    case 'RESET':
      return { kind: 'reset', key: cursor.remainder().replaceAll('`', '') || undefined };
    case 'DECLARE':
      return declare(cursor);
    case 'EXPLAIN':
      if (cursor.accept('ANALYZE')) return { kind: 'explainAnalyze', query: cursor.query() };
      cursor.acceptAny('EXTENDED', 'FORMATTED', 'CODEGEN', 'COST', 'LOGICAL');
      return { kind: 'explain', query: cursor.query() };
    case 'DESCRIBE':
    case 'DESC':
      return describe(cursor);
    case 'SHOW':
      return show(cursor);
    case 'EXECUTE': {
      const text = (cursor.expect('IMMEDIATE'), cursor.value());
      const into = cursor.accept('INTO') ? cursor.list(variableName) : [];
      const bare = (): ReturnType<typeof namedExpression>[] => cursor.list(namedExpression);
      return {
        kind: 'executeImmediate',
        text,
        into,
        using: !cursor.accept('USING') ? [] : cursor.sees('(') ? cursor.parenthesized(bare) : bare(),
      };
    }
    case 'CACHE':
      return cache(cursor);
    case 'UNCACHE':
    case 'CLEAR':
    case 'REFRESH':
      cursor.remainder();
      return { kind: 'advice' };
    case undefined:
      return { kind: 'query', query: cursor.query() };
  }
}

function cache(cursor: Cursor): Statement {
  cursor.accept('LAZY');
  const name = (cursor.expect('TABLE'), cursor.qualifiedName());
  if (cursor.accept('OPTIONS')) options(cursor);
  if (!cursor.accept('AS') && !seesQuery(cursor)) return { kind: 'advice', query: { kind: 'named', name } };
  return { kind: 'createView', name: name.join('.'), query: cursor.query(), replace: false, global: false };
}

function options(cursor: Cursor): Map<string, string> {
  const entry = (): [string, string] => {
    const key = cursor.peek().kind === 'string' ? cursor.string() : cursor.qualifiedName().join('.');
    cursor.accept('=');
    return [key.toLowerCase(), cursor.next().text];
  };
  return new Map(cursor.parenthesized(() => cursor.list(entry)));
}

function create(cursor: Cursor): Statement {
  const replace = cursor.accept('OR', 'REPLACE');
  const global = cursor.accept('GLOBAL');
  if (!temporary(cursor) || !cursor.seesAny(['VIEW', 'FUNCTION'])) throw outOfScope(cursor);
  if (cursor.next().key === 'FUNCTION') return createFunction(cursor, replace);
  const view = { kind: 'createView', name: cursor.declaredName(), replace, global } as const;
  if (cursor.peek(cursor.sees('(') ? cursor.pastParentheses() : 0).key === 'USING') {
    const schema = cursor.sees('(') ? new StructType(cursor.parenthesized(() => cursor.list(structField))) : undefined;
    const format = (cursor.next(), cursor.name()).toLowerCase();
    const given = cursor.accept('OPTIONS') ? options(cursor) : new Map<string, string>();
    const path = given.get('path');
    given.delete('path');
    return {
      ...view,
      query: { kind: 'read', format, inputs: path === undefined ? [] : [path], options: given, schema },
    };
  }
  const names = cursor.sees('(')
    ? cursor.parenthesized(() => cursor.list(() => [cursor.declaredName(), comment(cursor)][0] ?? ''))
    : undefined;
  const text = comment(cursor);
  const input: Relation = (cursor.expect('AS'), cursor.query());
  return { ...view, comment: text, query: names ? { kind: 'renameAll', input, names } : input };
}

function createFunction(cursor: Cursor, replace: boolean): CreateFunction {
  const whenPresent = cursor.accept('IF', 'NOT', 'EXISTS') ? 'ignore' : replace ? 'replace' : 'fail';
  const name = cursor.declaredName();
  const parameter = (): CreateFunction['parameters'][number] => {
    const declared = {
      name: cursor.declaredName(),
      type: dataType(cursor),
      fallback: cursor.accept('DEFAULT') ? cursor.expression() : undefined,
    };
    return (comment(cursor), declared);
  };
  const parameters = cursor.parenthesized(() => (cursor.sees(')') ? [] : cursor.list(parameter)));
  const table = cursor.accept('RETURNS', 'TABLE');
  const columns = table && cursor.sees('(') ? cursor.parenthesized(() => cursor.list(structField)) : undefined;
  const type = cursor.accept('RETURNS') ? dataType(cursor) : undefined;
  while (comment(cursor) !== undefined || FUNCTION_TRAITS.some((trait) => cursor.accept(...trait)));
  cursor.expect('RETURN');
  if (table) return { kind: 'createFunction', name, whenPresent, parameters, body: { query: cursor.query(), columns } };
  const value =
    !cursor.sees('(') && seesQuery(cursor)
      ? ({ kind: 'subquery', form: 'scalar', query: cursor.query() } as const)
      : cursor.expression();
  return { kind: 'createFunction', name, whenPresent, parameters, body: { value, type } };
}

function drop(cursor: Cursor): Statement {
  temporary(cursor);
  const keyword = cursor.acceptAny('VIEW', 'TABLE', 'FUNCTION', 'VARIABLE', 'VAR');
  if (!keyword) throw outOfScope(cursor);
  const what = keyword === 'FUNCTION' ? 'functions' : keyword.startsWith('VAR') ? 'variables' : 'views';
  const ifExists = cursor.accept('IF', 'EXISTS');
  return {
    kind: 'drop',
    what,
    ifExists,
    name: what === 'variables' ? variableName(cursor) : cursor.qualifiedName().join('.'),
  };
}

function set(cursor: Cursor): Statement {
  if (cursor.accept('TIME', 'ZONE')) return { kind: 'set', key: 'spark.sql.session.timeZone', value: zoneName(cursor) };
  if (!cursor.acceptAny('VAR', 'VARIABLE')) {
    const [, key, value] = /^([^=]*)(?:=(.*))?$/s.exec(cursor.remainder()) ?? [];
    const unquoted = (text?: string): string | undefined => text?.trim().replace(/^`(.*)`$/s, '$1');
    return { kind: 'set', key: ['', '-v'].includes(key.trim()) ? undefined : unquoted(key), value: unquoted(value) };
  }
  if (cursor.sees('(')) {
    const names = cursor.parenthesized(() => cursor.list(variableName));
    return { kind: 'assignVariables', names, source: (cursor.expect('='), cursor.query()) };
  }
  const pairs = cursor.list(() => ({
    name: variableName(cursor),
    value: (cursor.expect('='), cursor.accept('DEFAULT') ? undefined : cursor.expression()),
  }));
  return { kind: 'assignVariables', names: pairs.map(({ name }) => name), source: pairs.map(({ value }) => value) };
}

function zoneName(cursor: Cursor): string {
  if (cursor.accept('LOCAL')) return new Intl.DateTimeFormat().resolvedOptions().timeZone;
  if (!cursor.sees('INTERVAL')) return cursor.string();
  const { type, value } = intervalLiteral(cursor);
  const seconds = Math.abs(Number(value)) / MICROS_PER_SECOND;
  if (type.kind !== 'dayTimeInterval' || !Number.isInteger(seconds) || seconds > 18 * 3600) {
    throw zoneOffsetOutOfRange();
  }
  const clock = new Date(seconds * 1000).toISOString().slice(11, 19).replace(/:00$/, '');
  return seconds === 0 ? 'Z' : `${Number(value) < 0 ? '-' : '+'}${clock}`;
}

function declare(cursor: Cursor): Statement {
  const replace = cursor.accept('OR', 'REPLACE');
  if (cursor.seesName(1) && cursor.peek(1).key !== 'DEFAULT') cursor.acceptAny('VARIABLE', 'VAR');
  const name = variableName(cursor);
  const type = cursor.seesName() && !cursor.sees('DEFAULT') ? dataType(cursor) : undefined;
  const initial = cursor.acceptAny('DEFAULT', '=') ? cursor.expression() : undefined;
  if (!type && !initial) throw cursor.unexpected('a type or a default');
  return { kind: 'declareVariable', name, replace, type, initial };
}

function describe(cursor: Cursor): Statement {
  if (cursor.accept('FUNCTION'))
    return { kind: 'describeFunction', name: (cursor.accept('EXTENDED'), cursor.next().text) };
  if (cursor.accept('QUERY') || (seesQuery(cursor) && !cursor.sees('TABLE')))
    return { kind: 'describe', query: cursor.query() };
  cursor.accept('TABLE');
  cursor.acceptAny('EXTENDED', 'FORMATTED');
  return { kind: 'describe', query: namedTable(cursor) };
}

function show(cursor: Cursor): Statement {
  if (cursor.accept('COLUMNS'))
    return { kind: 'showColumns', query: (cursor.expectAny('FROM', 'IN'), namedTable(cursor)) };
  const origin = cursor.acceptAny('USER', 'SYSTEM', 'ALL');
  const listed = cursor.acceptAny('FUNCTIONS', 'VIEWS', 'TABLES');
  if (!listed) throw outOfScope(cursor);
  cursor.accept('LIKE');
  const pattern = cursor.peek().kind === 'string' || cursor.seesName() ? cursor.next().text : undefined;
  const functions = origin === 'USER' ? 'userFunctions' : origin === 'SYSTEM' ? 'systemFunctions' : 'functions';
  return { kind: 'show', what: listed === 'FUNCTIONS' ? functions : listed === 'VIEWS' ? 'views' : 'tables', pattern };
}
