// The ways into the parser. It builds the trees that the fluent API builds, and knows nothing of names or types.
import { withinLimits } from '../errors/general.js';
import { invalidColumnPath } from '../errors/syntax.js';
import type { Expression } from '../plan/expression.js';
import type { Statement } from '../plan/statement.js';
import type { Settings } from '../settings.js';
import { type DataType, StructType } from '../types/data-type.js';
import { namedExpression } from './aliases.js';
import { Cursor, type Grammar, type SqlParameters } from './cursor.js';
import { INTERVAL_UNITS, dataType, structField } from './data-types.js';
import { expression, value } from './expressions.js';
import { query } from './queries.js';
import { statement } from './statements.js';

export type { SqlArgument, SqlParameters } from './cursor.js';

const GRAMMAR: Grammar = { expression, value: (cursor) => value(cursor), query };

const DIALECT_KEYS = [
  'spark.sql.ansi.doubleQuotedIdentifiers',
  'spark.sql.legacy.exponentLiteralAsDecimal.enabled',
  'spark.sql.legacy.parser.havingWithoutGroupByAsWhere',
  'spark.sql.legacy.setopsPrecedence.enabled',
  'spark.sql.parser.escapedStringLiterals',
  'spark.sql.parser.quotedRegexColumnNames',
  'spark.sql.timestampType',
] as const;

/** The same for all settings under which a text gives the same tree. */
export function dialectOf(settings: Settings): string {
  return DIALECT_KEYS.map((key) => settings.get(key)).join();
}

function whole<Tree>(
  text: string,
  rule: (cursor: Cursor) => Tree,
  parameters?: SqlParameters,
  settings?: Settings,
): Tree {
  const cursor = new Cursor(text, GRAMMAR, parameters, settings);
  const tree = withinLimits(() => rule(cursor));
  while (rule === statement && cursor.accept(';'));
  cursor.expectEnd();
  return tree;
}

export function parseStatement(text: string, parameters?: SqlParameters, settings?: Settings): Statement {
  return whole(text, statement, parameters, settings);
}

/** An expression, which may have an alias. */
export function parseExpression(text: string, settings?: Settings): Expression {
  return whole(text, namedExpression, undefined, settings);
}

export function parseDataType(text: string): DataType {
  return whole(text, dataType);
}

/** A type such as `array<int>`, or a list of columns such as `id INT, name STRING`. */
export function parseTypeOrSchema(text: string, settings?: Settings): DataType {
  return whole(
    text,
    (cursor) => {
      const typeAlone = cursor.peek(1).kind === 'end' || cursor.seesAny(['<', '<>', '(', 'COLLATE'], 1);
      const interval = cursor.sees('INTERVAL') && cursor.seesAny(INTERVAL_UNITS, 1);
      return typeAlone || interval ? dataType(cursor) : new StructType(cursor.list(structField));
    },
    undefined,
    settings,
  );
}

export function parseSchema(text: string, settings?: Settings): StructType {
  return whole(
    text,
    (cursor) =>
      cursor.sees('STRUCT', '<') || cursor.sees('STRUCT', '<>')
        ? (dataType(cursor) as StructType)
        : new StructType(cursor.list(structField)),
    undefined,
    settings,
  );
}

export function parseMultipartName(text: string): string[] {
  return whole(text, (cursor) => cursor.qualifiedName());
}

/** A name as `col()` takes it: dots part it, backquotes protect dots, and any other character stands for itself. */
export function parseColumnPath(text: string): string[] {
  const part = /(?:`((?:[^`]|``)*)`|([^.`]+))(\.(?!$)|$)/y;
  const parts: string[] = [];
  while (part.lastIndex < text.length) {
    const match = part.exec(text);
    if (!match) throw invalidColumnPath(text);
    parts.push(match[2] ?? match[1].replaceAll('``', '`'));
  }
  return parts.length > 0 ? parts : [''];
}
