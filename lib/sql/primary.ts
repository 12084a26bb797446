// The operands of expressions, and what may follow one: a subscript, a field, a cast or a collation.
import { invalidArgument } from '../errors/general.js';
import { locate } from '../errors/place.js';
import { type Expression, type Star, callOf, literalOf } from '../plan/expression.js';
import { BOOLEAN, STRING, VOID } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import { functionCall } from './calls.js';
import type { Cursor } from './cursor.js';
import { collationName, dataType } from './data-types.js';
import { intervalLiteral, numberLiteral, seesInterval, stringLiteral, typedLiteral } from './literals.js';
import { seesQuery } from './query-start.js';

/** The words that a missing operand would otherwise be mistaken for. They are still names before a dot or a comma. */
const CLAUSE_WORDS = ['FROM', 'WHERE', 'SELECT'];

export function primary(cursor: Cursor): Expression {
  const { origin } = cursor;
  let result: Expression;
  try {
    result = operand(cursor);
  } catch (error) {
    throw locate(error, origin);
  }
  for (;;) {
    if (cursor.accept('[')) {
      result = { kind: 'extract', child: result, key: cursor.value(), origin };
      cursor.expect(']');
    } else if (cursor.sees('.') && cursor.seesName(1)) {
      const name = (cursor.next(), cursor.name());
      result =
        result.kind === 'attribute'
          ? { ...result, parts: [...result.parts, name] }
          : { kind: 'extract', child: result, key: literalOf(STRING, name), origin };
    } else if (result.kind === 'attribute' && cursor.accept('.', '*')) result = star(result.parts, cursor);
    else if (cursor.sees(':') && (cursor.seesName(1) || cursor.peek(1).key === '['))
      result = variantPath(result, cursor);
    else if (cursor.accept('::')) result = { kind: 'cast', child: result, type: dataType(cursor), origin };
    else if (cursor.accept('COLLATE'))
      result = { ...callOf('collate', result, literalOf(STRING, collationName(cursor))), origin };
    else return result;
  }
}

/** `variant:key.inner[0]`, which is named after its last key. */
function variantPath(variant: Expression, cursor: Cursor): Expression {
  const { origin } = cursor;
  let [path, name] = ['$', undefined as string | undefined];
  for (let dot = cursor.next().key; ; dot = cursor.peek().key === '.' && cursor.seesName(1) ? cursor.next().key : '') {
    if (dot !== '' && cursor.seesName()) {
      const key = cursor.name();
      [path, name] = [`${path}.${key}`, key.split('.').at(-1)];
    } else if (cursor.sees('[') && cursor.peek(2).key === ']' && cursor.peek(1).kind === 'string') {
      name = (cursor.next(), cursor.string());
      path += name.includes("'") ? `["${name}"]` : `['${name}']`;
      cursor.next();
    } else if (cursor.accept('[')) {
      path += `[${cursor.integer()}]`;
      cursor.expect(']');
    } else break;
  }
  const child = { ...callOf('variant path', variant, literalOf(STRING, path)), origin };
  return name === undefined ? child : { kind: 'alias', child, names: [name], implied: true };
}

function star(target: readonly string[], cursor: Cursor): Star {
  const { origin } = cursor;
  if (!cursor.sees('EXCEPT', '(') || seesQuery(cursor, 2)) return { kind: 'star', target, origin };
  cursor.next();
  return {
    kind: 'star',
    target,
    except: cursor.parenthesized(() => cursor.list(() => cursor.qualifiedName())),
    origin,
  };
}

function operand(cursor: Cursor): Expression {
  const { origin } = cursor;
  const { kind } = cursor.peek();
  if (kind === 'number' || cursor.sees('-'))
    return numberLiteral((cursor.accept('-') ? '-' : '') + cursor.next().text, cursor.settings);
  if (kind === 'string') return stringLiteral(cursor);
  if (cursor.accept('*')) return star([], cursor);
  if (cursor.sees('(')) return parenthesized(cursor);
  if (cursor.seesParameter()) {
    const given = cursor.parameter();
    if ('relation' in given) throw invalidArgument('A DataFrame can only stand where a table does.');
    return given.expression;
  }
  if (
    !cursor.seesName() ||
    (cursor.seesAny(CLAUSE_WORDS) && cursor.seesName(1) && !cursor.seesAny(['FROM', 'AS'], 1))
  ) {
    throw cursor.unexpected('an expression');
  }
  if (cursor.accept('NULL')) return literalOf(VOID, null);
  if (cursor.seesAny(['TRUE', 'FALSE'])) return literalOf(BOOLEAN, cursor.next().key === 'TRUE');
  if (cursor.sees('CASE') && cursor.peek(1).kind !== 'end' && !cursor.seesAny([',', ')', '.', 'FROM', 'AS'], 1))
    return caseExpression(cursor);
  if (seesInterval(cursor)) return intervalLiteral(cursor);
  if (kind === 'word' && cursor.peek(1).kind === 'string') return typedLiteral(cursor);
  if (cursor.sees('EXISTS', '(') && seesQuery(cursor, 2)) {
    cursor.next();
    return { kind: 'subquery', form: 'exists', query: cursor.parenthesized(() => cursor.query()), origin };
  }
  if (cursor.peek(1).key === '(') return functionCall(cursor);
  const name = cursor.name();
  return cursor.accept('->')
    ? { kind: 'lambda', parameters: [name], body: cursor.expression() }
    : { kind: 'attribute', parts: [name], origin };
}

function parenthesized(cursor: Cursor): Expression {
  const { origin } = cursor;
  if (seesQuery(cursor, 1))
    return { kind: 'subquery', form: 'scalar', query: cursor.parenthesized(() => cursor.query()), origin };
  if (cursor.peek(cursor.pastParentheses()).key === '->') {
    const parameters = cursor.names();
    cursor.expect('->');
    return { kind: 'lambda', parameters, body: cursor.expression() };
  }
  cursor.expect('(');
  const args = cursor.list(namedExpression);
  if (args.length === 1 && args[0].kind === 'alias' && !args[0].implied) throw cursor.unexpected(',');
  cursor.expect(')');
  return args.length === 1 ? args[0] : { kind: 'call', name: 'row value', args, origin };
}

function caseExpression(cursor: Cursor): Expression {
  const { origin } = cursor;
  cursor.expect('CASE');
  const subject = cursor.sees('WHEN') ? undefined : cursor.expression();
  const args: Expression[] = [];
  do {
    cursor.expect('WHEN');
    const condition = cursor.expression();
    cursor.expect('THEN');
    args.push(subject ? callOf('=', subject, condition) : condition, cursor.expression());
  } while (cursor.sees('WHEN'));
  if (cursor.accept('ELSE')) args.push(cursor.expression());
  cursor.expect('END');
  return { kind: 'call', name: 'when', args, origin };
}

/** The values of `(a, b)` or `struct(a, b)`. Any other expression is a row of one. */
export function partsOfRow(row: Expression): readonly Expression[] {
  return row.kind === 'call' && (row.name === 'row value' || row.name === 'struct') ? row.args : [row];
}
