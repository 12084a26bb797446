// Aliases. Without AS, a keyword is one unless it starts what comes next.
import type { Expression } from '../plan/expression.js';
import type { Cursor } from './cursor.js';

const ALWAYS_KEYWORDS = [
  'FROM',
  'WHERE',
  'HAVING',
  'UNION',
  'EXCEPT',
  'MINUS',
  'INTERSECT',
  'ON',
  'USING',
  'JOIN',
  'FOR',
  'LATERAL',
];
const JOIN_WORDS = ['INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI', 'NATURAL'];
const BEFORE_BY = ['GROUP', 'ORDER', 'SORT', 'CLUSTER', 'DISTRIBUTE'];
const BEFORE_MORE = ['LIMIT', 'OFFSET', 'WINDOW', 'SELECT', 'PIVOT', 'UNPIVOT', 'TABLESAMPLE', 'WITH'];

const AFTER_A_NAME = ['=', '==', '<', '>', '<=', '>=', '<>', '!=', '.', 'IS', 'IN', 'BETWEEN'];

/** Whether what is `ahead` can follow an alias, and so starts no condition. */
function endsAlias(cursor: Cursor, ahead: number): boolean {
  if (cursor.peek(ahead).kind === 'end' || cursor.seesAny([',', ')', ';', '|>'], ahead)) return true;
  if (cursor.seesAny(AFTER_A_NAME, ahead + 1)) return false;
  if (cursor.seesAny(JOIN_WORDS, ahead)) return cursor.peek(ahead + 1).key !== '(';
  return cursor.seesAny([...ALWAYS_KEYWORDS, ...BEFORE_BY, ...BEFORE_MORE, 'QUALIFY', 'INTO'], ahead);
}

/** QUALIFY starts a clause, unless it reads as an alias, perhaps with a list of column names. */
function seesQualify(cursor: Cursor): boolean {
  if (!cursor.sees('QUALIFY')) return false;
  if (cursor.peek(1).key !== '(') return !endsAlias(cursor, 1);
  let at = 2;
  while (cursor.seesName(at) && cursor.peek(at + 1).key === ',') at += 2;
  return !(cursor.seesName(at) && cursor.peek(at + 1).key === ')' && endsAlias(cursor, at + 2));
}

export function seesAlias(cursor: Cursor, ofTable: boolean): boolean {
  if (seesQualify(cursor)) return false;
  if (!ofTable && cursor.peek().kind === 'word' && cursor.peek(1).key === ',') return true;
  if (!cursor.seesName() || cursor.seesAny(ALWAYS_KEYWORDS) || (ofTable && cursor.seesAny(JOIN_WORDS))) return false;
  if (cursor.seesAny(BEFORE_BY)) return cursor.peek(1).key !== 'BY';
  return (
    !cursor.seesAny(BEFORE_MORE) || cursor.peek(1).kind === 'end' || cursor.seesAny([',', ')', ...ALWAYS_KEYWORDS], 1)
  );
}

export function optionalAlias(cursor: Cursor, ofTable = false): string | undefined {
  return cursor.accept('AS') || seesAlias(cursor, ofTable) ? cursor.declaredName() : undefined;
}

/** Under a setting, a whole column in backquotes is a regular expression. */
function columnPattern(cursor: Cursor): Expression | undefined {
  const at = cursor.seesName() && cursor.peek(1).key === '.' ? 2 : 0;
  const isWhole = cursor.peek(at + 1).kind === 'end' || cursor.seesAny([',', 'FROM'], at + 1);
  if (cursor.peek(at).kind !== 'quoted' || !isWhole) return undefined;
  if (!cursor.settings.flag('spark.sql.parser.quotedRegexColumnNames')) return undefined;
  const { origin } = cursor;
  const target = at > 0 ? [cursor.peek().text] : [];
  cursor.position += at;
  return { kind: 'star', target, pattern: cursor.name(), origin };
}

export function namedExpression(cursor: Cursor): Expression {
  const pattern = columnPattern(cursor);
  if (pattern) return pattern;
  const child = cursor.expression();
  if (cursor.sees('AS', '(') || cursor.sees('('))
    return { kind: 'alias', child, names: (cursor.accept('AS'), cursor.names()) };
  const name = optionalAlias(cursor);
  return name === undefined ? child : { kind: 'alias', child, names: [name] };
}
