// What the Tab key offers in the shell.
import { SparkError } from '../../lib/errors/spark-error.js';
import { quoteIfNeeded } from '../../lib/types/type-text.js';
import type { Session } from '../session.js';

const KEYWORDS = `SELECT DISTINCT FROM WHERE GROUP BY ORDER HAVING LIMIT OFFSET JOIN LEFT RIGHT FULL INNER CROSS USING
  UNION EXCEPT INTERSECT WITH CASE WHEN THEN ELSE END BETWEEN LIKE NULL OVER PARTITION LATERAL PIVOT UNPIVOT VALUES
  INTERVAL CREATE REPLACE TEMPORARY VIEW DROP DESCRIBE EXPLAIN SHOW FUNCTIONS SET RESET`.split(/\s+/);

const inBackticks = (name: string): string => quoteIfNeeded(name).replace(/^\w+$/, '`$&`');

async function columnsOf(session: Session, view: string): Promise<string[]> {
  try {
    return await session.table(quoteIfNeeded(view)).columns();
  } catch (error) {
    // The view's fault is reported when a query reads it.
    if (error instanceof SparkError) return [];
    throw error;
  }
}

/** The words that could finish the line, and the part of it that they begin with. */
export async function completionsOf(session: Session, line: string): Promise<[words: string[], begun: string]> {
  const isQuoting = line.split('`').length % 2 === 0;
  const begun = isQuoting ? line.slice(line.lastIndexOf('`')) : (/\w*$/.exec(line)?.[0] ?? '');
  const before = line.slice(0, line.length - begun.length);
  const views = (await session.catalog.listTables()).map(({ name }) => name);
  const wantsView = /\b(from|join|describe|table)\s+$/i.test(before);
  const columns = wantsView ? [] : (await Promise.all(views.map((view) => columnsOf(session, view)))).flat();
  const words = [...columns, ...views]
    .filter((name) => !/\p{Cc}/u.test(name))
    .map(isQuoting ? inBackticks : quoteIfNeeded);
  if (!wantsView && begun !== '' && !before.endsWith('.')) {
    const functions = (await session.catalog.listFunctions()).filter(({ name }) => /^\w/.test(name));
    const keywords = begun === begun.toUpperCase() ? KEYWORDS : KEYWORDS.map((word) => word.toLowerCase());
    words.push(...keywords, ...functions.map(({ name }) => `${name}(`));
  }
  const matches = words.filter((word) => word.toLowerCase().startsWith(begun.toLowerCase()));
  // Readline only adds to what was typed, so each word keeps the typed letters' case.
  return [[...new Set(matches.map((word) => begun + word.slice(begun.length)))], begun];
}
