// Function calls, those with a syntax of their own included.
import { invalidParameter } from '../errors/arguments.js';
import { quoteValue } from '../errors/text.js';
import { type Expression, type FunctionCall, callOf, literalOf } from '../plan/expression.js';
import { STRING } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import type { Cursor } from './cursor.js';
import { dataType } from './data-types.js';
import { sortOrders, windowReference } from './windows.js';

const DATETIME_UNITS = [
  'YEAR',
  'QUARTER',
  'MONTH',
  'WEEK',
  'DAY',
  'DAYOFYEAR',
  'HOUR',
  'MINUTE',
  'SECOND',
  'MILLISECOND',
  'MICROSECOND',
];
const TRIM_SIDES = { BOTH: 'trim', LEADING: 'ltrim', TRAILING: 'rtrim' };

/** Parses what is between the parentheses, or gives `undefined` without moving if that is a plain list of arguments. */
type SpecialForm = (cursor: Cursor, name: string) => Expression | undefined;

/** The first of the keys among the arguments, outside any inner parentheses. */
function findKey(cursor: Cursor, keys: readonly string[]): string | undefined {
  for (
    let at = 0;
    cursor.peek(at).kind !== 'end' && cursor.peek(at).key !== ')';
    at = cursor.peek(at).key === '(' ? cursor.pastParentheses(at) : at + 1
  ) {
    if (cursor.seesAny(keys, at)) return cursor.peek(at).key;
  }
  return undefined;
}

/** A call whose arguments have keywords between them, the later ones optional. */
function worded(separators: readonly string[], needed: number): SpecialForm {
  return (cursor, name) => {
    if (findKey(cursor, [separators[0], ',']) !== separators[0]) return undefined;
    const args = [cursor.value()];
    for (const [index, separator] of separators.entries()) {
      if (index >= needed && !cursor.sees(separator)) break;
      cursor.expect(separator);
      args.push(cursor.value());
    }
    return callOf(name === 'substr' ? 'substring' : name, ...args);
  };
}

const cast: SpecialForm = (cursor, name) => {
  const child = cursor.expression();
  cursor.expect('AS');
  return { kind: 'cast', child, type: dataType(cursor), orNull: name === 'try_cast' };
};

function withUnit(target: string): SpecialForm {
  return (cursor, name) => {
    const { kind, key, text } = cursor.peek();
    const afterUnit = cursor.peek(1).key === ',';
    cursor.position += 2;
    const threeArguments = afterUnit && findKey(cursor, [',']) !== undefined;
    if (threeArguments && DATETIME_UNITS.includes(key))
      return callOf(target, literalOf(STRING, text), ...cursor.expressions());
    cursor.position -= 2;
    if (!threeArguments || (kind !== 'string' && name !== target)) return undefined;
    throw cursor.placed(
      invalidParameter(
        'DATETIME_UNIT',
        `${quoteValue(text)} is no unit. Write one of ${DATETIME_UNITS.join(', ')} without quotes.`,
      ),
    );
  };
}

const SPECIAL_FORMS = new Map<string, SpecialForm>(
  Object.entries({
    cast,
    try_cast: cast,
    position: (cursor) => worded(['IN'], 1)(cursor, 'locate'),
    substring: worded(['FROM', 'FOR'], 1),
    substr: worded(['FROM', 'FOR'], 1),
    overlay: worded(['PLACING', 'FROM', 'FOR'], 2),
    timestampadd: withUnit('timestampadd'),
    dateadd: withUnit('timestampadd'),
    date_add: withUnit('timestampadd'),
    timestampdiff: withUnit('timestampdiff'),
    datediff: withUnit('timestampdiff'),
    date_diff: withUnit('timestampdiff'),
    timediff: withUnit('timestampdiff'),
    struct: (cursor) => ({ kind: 'call', name: 'struct', args: cursor.sees(')') ? [] : cursor.list(namedExpression) }),
    extract(cursor) {
      if (cursor.peek(1).key !== 'FROM') return undefined;
      const field = literalOf(STRING, cursor.next().text);
      return callOf('extract', field, (cursor.next(), cursor.value()));
    },
    trim(cursor) {
      if (findKey(cursor, ['FROM']) === undefined) return undefined;
      const side = cursor.acceptAny('BOTH', 'LEADING', 'TRAILING') ?? 'BOTH';
      const characters = cursor.sees('FROM') ? [] : [cursor.value()];
      cursor.expect('FROM');
      return callOf(TRIM_SIDES[side], ...characters, cursor.value());
    },
  } satisfies Record<string, SpecialForm>),
);

export function callArguments(cursor: Cursor): Expression[] {
  if (cursor.sees(')')) return [];
  return cursor.list(() => {
    if (!cursor.seesName() || cursor.peek(1).key !== '=>') return cursor.expression();
    const name = cursor.name();
    return { kind: 'namedArgument', name, child: (cursor.next(), cursor.expression()) };
  });
}

function nullTreatment(cursor: Cursor): { ignoreNulls?: boolean } {
  if (cursor.accept('IGNORE', 'NULLS')) return { ignoreNulls: true };
  return cursor.accept('RESPECT', 'NULLS') ? { ignoreNulls: false } : {};
}

export function functionCall(cursor: Cursor): Expression {
  const { origin } = cursor;
  const { text: name, key } = cursor.next();
  cursor.expect('(');
  if (key === 'IDENTIFIER') {
    const computed = cursor.expression();
    cursor.expect(')');
    return {
      kind: 'computedName',
      name: computed,
      args: cursor.sees('(') ? cursor.parenthesized(callArguments) : undefined,
      origin,
    };
  }
  const special = SPECIAL_FORMS.get(key.toLowerCase())?.(cursor, key.toLowerCase());
  if (special) return (cursor.expect(')'), { ...special, origin });
  const quantified = cursor.seesAny(['DISTINCT', 'ALL']) && !cursor.seesAny([',', ')', '.'], 1);
  const distinct = quantified && cursor.next().key === 'DISTINCT';
  let call: FunctionCall = {
    kind: 'call',
    name,
    args: callArguments(cursor),
    distinct,
    origin,
    ...nullTreatment(cursor),
  };
  cursor.expect(')');
  if (cursor.accept('WITHIN', 'GROUP')) {
    call = { ...call, withinGroup: cursor.parenthesized(() => (cursor.expect('ORDER', 'BY'), sortOrders(cursor))) };
  }
  if (cursor.accept('FILTER', '(', 'WHERE')) {
    call = { ...call, filter: cursor.expression() };
    cursor.expect(')');
  }
  call = { ...call, ...nullTreatment(cursor) };
  return cursor.accept('OVER') ? { kind: 'over', child: call, window: windowReference(cursor), origin } : call;
}
