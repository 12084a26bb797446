// `FROM 'file.csv'`, which the command adds to Spark's SQL.
import { wrongUsage } from '../../lib/errors/command-line.js';
import { SparkError } from '../../lib/errors/spark-error.js';
import { quoteValue } from '../../lib/errors/text.js';
import type { Settings } from '../../lib/settings.js';
import { type Token, tokenize } from '../../lib/sql/lexer.js';
import { parseStatement } from '../../lib/sql/parse.js';
import type { Input } from './inputs.js';

const BEFORE_TABLE = new Set(['FROM', 'JOIN', ',', 'TABLE', 'DESCRIBE', 'DESC']);

/** Only the parser can tell `FROM 'a.csv'` from `trim('x' FROM 'text')`: it stops at the first. */
function stringForTable(statement: string, settings: Settings): Token | undefined {
  const tokens = tokenize(statement, true);
  const candidates = tokens.filter(({ kind }, at) => kind === 'string' && BEFORE_TABLE.has(tokens[at - 1]?.key));
  try {
    if (candidates.length > 0) parseStatement(statement, undefined, settings);
    return undefined;
  } catch (error) {
    if (!(error instanceof SparkError) || !error.position) return undefined;
    const { line, column } = error.position;
    const lines = statement.split('\n', line);
    const lead = Array.from(lines.pop() ?? '').slice(0, column - 1);
    const offset = [...lines, lead.join('')].join('\n').length;
    return candidates.find(({ start }) => start === offset);
  }
}

/** The statement with each such file as a view that is named by its path, which keeps the places of errors. */
export function withFilesAsViews(statement: string, settings: Settings): { text: string; inputs: Input[] } {
  const inputs = new Map<string, Input>();
  let text = statement;
  for (let token; (token = stringForTable(text, settings));) {
    const path = token.text;
    const other = inputs.get(path.toLowerCase())?.path ?? path;
    if (other !== path)
      throw wrongUsage(`${quoteValue(other)} and ${quoteValue(path)} would be one view. Name one with NAME=FILE.`);
    inputs.set(path.toLowerCase(), { name: path, path });
    text = `${text.slice(0, token.start)}\`${path.replaceAll('`', '``')}\`${text.slice(token.end)}`;
  }
  return { text, inputs: [...inputs.values()] };
}
