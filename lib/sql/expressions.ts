// Operators, from the loosest to the tightest.
import { invalidEscape } from '../errors/syntax.js';
import { type Expression, type FunctionCall, callOf, literalOf } from '../plan/expression.js';
import { BOOLEAN, STRING } from '../types/data-type.js';
import type { Cursor } from './cursor.js';
import { partsOfRow, primary } from './primary.js';
import { seesQuery } from './query-start.js';

const COMPARISONS = new Map(
  Object.entries({
    '=': '=',
    '==': '=',
    '<=>': '<=>',
    '<>': '!=',
    '!=': '!=',
    '<': '<',
    '<=': '<=',
    '>': '>',
    '>=': '>=',
    '!<': '>=',
    '!>': '<=',
  }),
);
const LEVELS = [
  [...COMPARISONS.keys()],
  ['|'],
  ['^'],
  ['&'],
  ['<<', '>>', '>>>'],
  ['+', '-', '||'],
  ['*', '/', '%', 'DIV'],
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level] as const)),
);
const PREFIXES = new Map(Object.entries({ '-': 'unary -', '+': 'positive', '~': '~' }));
const PREDICATES = ['BETWEEN', 'IN', 'LIKE', 'ILIKE', 'RLIKE', 'REGEXP'];

export function expression(cursor: Cursor): Expression {
  return chain(cursor, 'OR', () => chain(cursor, 'AND', negation));
}

/** A long chain is one call, so that its tree stays shallow. */
function chain(cursor: Cursor, keyword: 'AND' | 'OR', operand: (cursor: Cursor) => Expression): Expression {
  const args = [operand(cursor)];
  const { origin } = cursor;
  while (cursor.accept(keyword)) args.push(operand(cursor));
  return args.length === 1 ? args[0] : { kind: 'call', name: keyword.toLowerCase(), args, origin };
}

function negation(cursor: Cursor): Expression {
  const { origin } = cursor;
  if (!cursor.seesAny([',', ')', 'FROM'], 1) && cursor.acceptAny('NOT', '!'))
    return { ...callOf('not', cursor.nested(negation)), origin };
  const subject = value(cursor);
  const at = cursor.origin;
  if (cursor.accept('IS')) return { ...test(subject, cursor), origin: at };
  const negated = cursor.sees('NOT') && cursor.seesAny(PREDICATES, 1) && Boolean(cursor.next());
  const keyword = cursor.acceptAny(...PREDICATES);
  return keyword ? predicate(keyword, subject, (plain) => negate({ ...plain, origin: at }, negated), cursor) : subject;
}

const negate = (inner: Expression, negated: boolean): Expression => (negated ? callOf('not', inner) : inner);

function test(subject: Expression, cursor: Cursor): Expression {
  const negated = cursor.accept('NOT');
  const what = cursor.expectAny('NULL', 'UNKNOWN', 'TRUE', 'FALSE', 'DISTINCT');
  if (what === 'NULL' || what === 'UNKNOWN') return callOf(negated ? 'isnotnull' : 'isnull', subject);
  if (what !== 'DISTINCT') return negate(callOf('<=>', subject, literalOf(BOOLEAN, what === 'TRUE')), negated);
  cursor.expect('FROM');
  return negate(callOf('<=>', subject, value(cursor)), !negated);
}

function predicate(
  keyword: string,
  subject: Expression,
  finish: (plain: Expression) => Expression,
  cursor: Cursor,
): Expression {
  if (keyword === 'BETWEEN') {
    const lower = value(cursor);
    cursor.expect('AND');
    return finish(callOf('between', subject, lower, value(cursor)));
  }
  if (keyword === 'IN') {
    if (!seesQuery(cursor, 1))
      return finish({
        kind: 'call',
        name: 'in',
        args: [subject].concat(cursor.parenthesized(() => cursor.expressions())),
      });
    const values = partsOfRow(subject);
    return finish({ kind: 'subquery', form: 'in', values, query: cursor.parenthesized(() => cursor.query()) });
  }
  const name = keyword === 'REGEXP' ? 'rlike' : keyword.toLowerCase();
  if (name !== 'rlike' && cursor.seesAny(['ANY', 'SOME', 'ALL']) && cursor.peek(1).key === '(') {
    const connective = cursor.next().key === 'ALL' ? 'and' : 'or';
    const args = cursor
      .parenthesized(() => cursor.expressions())
      .map((pattern) => finish(callOf(name, subject, pattern)));
    return args.length === 1 ? args[0] : { kind: 'call', name: connective, args };
  }
  const pattern = value(cursor);
  if (name === 'rlike' || !cursor.accept('ESCAPE')) return finish(callOf(name, subject, pattern));
  const escape = cursor.string();
  if (escape.length !== 1) throw cursor.placed(invalidEscape(escape));
  return finish(callOf(name, subject, pattern, literalOf(STRING, escape)));
}

/** The operator that comes next, with the `>` of a shift joined. */
function operatorAt(cursor: Cursor): { operator: string; length: number } {
  let length = 1;
  while (cursor.sees('>') && length < 3 && cursor.peek(length).key === '>' && cursor.touches(length)) length++;
  return { operator: cursor.peek().key.repeat(length), length };
}

export function value(cursor: Cursor, loosest = 0): Expression {
  let left = prefixed(cursor);
  for (;;) {
    const { operator, length } = operatorAt(cursor);
    const level = PRECEDENCE.get(operator);
    if (level === undefined || level < loosest) return left;
    const { origin } = cursor;
    cursor.position += length;
    const name = COMPARISONS.get(operator) ?? (operator === '||' ? 'concat' : operator.toLowerCase());
    const args = [left, value(cursor, level + 1)];
    left = { kind: 'call', name, args, origin } satisfies FunctionCall;
  }
}

function prefixed(cursor: Cursor): Expression {
  const { origin } = cursor;
  const name = PREFIXES.get(cursor.peek().key);
  // A minus sign before a number is part of it, so that the least INT is an INT.
  if (!name || (name === 'unary -' && cursor.peek(1).kind === 'number')) return primary(cursor);
  cursor.next();
  return { ...callOf(name, cursor.nested(prefixed)), origin };
}
