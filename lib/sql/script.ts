// Text that holds several statements.
import { SparkError } from '../errors/spark-error.js';
import { tokenize } from './lexer.js';

/** Each statement is padded to stand where it stood in the script, so that an error names the script's own line. */
export function statementsOf(script: string): string[] {
  const statements: string[] = [];
  let [start, isEmpty] = [0, true];
  for (const token of tokenize(script, false)) {
    if (token.key === ';' || token.kind === 'end') {
      if (!isEmpty) statements.push(blankOf(script.slice(0, start)) + script.slice(start, token.start));
      [start, isEmpty] = [token.end, true];
    } else isEmpty = false;
  }
  return statements;
}

function blankOf(text: string): string {
  const lines = text.split('\n');
  return '\n'.repeat(lines.length - 1) + ' '.repeat(Array.from(lines[lines.length - 1]).length);
}

/** Whether the text stops inside a statement, a quote or a comment. */
export function isUnfinished(script: string): boolean {
  try {
    const last = tokenize(script, false).at(-2);
    return last !== undefined && last.key !== ';';
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    return error.condition === 'INVALID_IDENTIFIER' ? !script.trimEnd().endsWith(';') : true;
  }
}
