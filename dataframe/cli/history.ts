// The shell's statements, of this run and earlier ones, each on one line.
import { appendFileSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { SparkError } from '../../lib/errors/spark-error.js';
import { tokenize } from '../../lib/sql/lexer.js';

export const HISTORY_SIZE = 1000;

const historyFile = (): string => process.env.FLINTFRAME_HISTORY ?? join(homedir(), '.flintframe_history');

/** The newest entry comes first. */
export function readHistory(): string[] {
  try {
    return readFileSync(historyFile(), 'utf8').split('\n').filter(Boolean).slice(-HISTORY_SIZE).reverse();
  } catch {
    return [];
  }
}

export function remember(entry: string): void {
  try {
    appendFileSync(historyFile(), `${entry}\n`, { mode: 0o600 });
  } catch {
    // The shell is still of use with a home folder that cannot be written.
  }
}

/** A gap between tokens, with no line break and so with no comment that one ends. */
function flatGap(gap: string): string {
  if (!gap.includes('\n')) return gap;
  return gap.replace(/(\/\*.*?\*\/)|--[^\n]*/gs, '$1').replace(/\s+/g, ' ');
}

/** A statement as one line that means the same, or as its own lines where a raw string or a name holds a break. */
export function entriesOf(statement: string): string[] {
  let text = '';
  try {
    let end = 0;
    for (const token of tokenize(statement, false)) {
      const written = statement.slice(token.start, token.end);
      const escaped = (mark: string): string => (mark.endsWith('\n') ? '\\n' : mark);
      text += flatGap(statement.slice(end, token.start));
      text += /^['"]/.test(written) ? written.replace(/\\.|\n/gs, escaped) : written;
      end = token.end;
    }
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    text = statement;
  }
  return text
    .trim()
    .split('\n')
    .filter((line) => line !== '');
}
