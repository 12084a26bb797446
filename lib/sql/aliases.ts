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

export function seesAlias(cursor: Cursor, ofTable: boolean): boolean {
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
