// Splits SQL text into tokens.
import { locate } from '../errors/place.js';
import { invalidIdentifier, syntaxError, unclosedComment } from '../errors/syntax.js';

export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'number' | 'symbol' | 'end';
  /** A word or a number as it was written, and a string or a quoted name with its escapes undone. */
  readonly text: string;
  /** What keywords and symbols are compared with: a word in upper case, a symbol itself, and otherwise empty. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const BLANK = /(?:\s+|--[^\r\n]*)/y;
const NUMBER = /(?:\d+[LSY]|(?:\d+\.\d*|\.\d+|\d+)(?:E[+-]?\d+)?(?:BD|D|F)?)(?!\w)/iy;
const WORD = /[\p{L}\d_]+/uy;
const SYMBOL = /<=>|<>|<=|>=|==|!=|!<|!>|<<|\|\||\|>|::|->|=>|[^\s]/uy;
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U([\da-fA-F]{8})|([01][0-7]{2})|([^]))/g;
const ESCAPED = new Map(
  Object.entries({ 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' }),
);

function unescape(text: string): string {
  return text.replace(ESCAPE, (_, short?: string, long?: string, octal?: string, single = '') => {
    const code = octal ? parseInt(octal, 8) : parseInt(short ?? long ?? '', 16);
    return Number.isNaN(code)
      ? (ESCAPED.get(single as string) ?? (single as string))
      : String.fromCodePoint(Math.min(code, 0x10ffff));
  });
}

/** Comments nest. Hints are comments here, since in-process they change nothing. */
function commentEnd(sql: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  for (let depth = 0, mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === '/*' ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  throw locate(unclosedComment(), { sql, offset: start });
}

/** Where the quote at `start` closes. */
function closingQuote(sql: string, start: number, escapes: boolean, isName: boolean): number {
  const quote = sql[start];
  for (let at = start + 1; at < sql.length; at++) {
    if ((escapes && sql[at] === '\\') || (isName && sql.startsWith(quote + quote, at))) at++;
    else if (sql[at] === quote) return at;
  }
  throw locate(syntaxError(quote, `a closing ${quote}`), { sql, offset: start });
}

function matchAt(pattern: RegExp, sql: string, start: number): string | undefined {
  pattern.lastIndex = start;
  return pattern.exec(sql)?.[0];
}

function tokenAt(sql: string, start: number, keepsEscapes: boolean, quotesNames: boolean): Token {
  const raw = /[rR]/.test(sql[start]) && /['"]/.test(sql[start + 1] ?? '');
  const opening = raw ? start + 1 : start;
  if ('\'"`'.includes(sql[opening])) {
    const quote = sql[opening];
    const quoted = quote === '`' || (quotesNames && quote === '"' && !raw);
    const end = closingQuote(sql, opening, !raw && !quoted, quoted) + 1;
    const body = sql.slice(opening + 1, end - 1);
    return {
      kind: quoted ? 'quoted' : 'string',
      text: quoted ? body.replaceAll(quote + quote, quote) : raw || keepsEscapes ? body : unescape(body),
      key: '',
      start,
      end,
    };
  }
  const number = matchAt(NUMBER, sql, start);
  if (number) return { kind: 'number', text: number, key: '', start, end: start + number.length };
  const word = matchAt(WORD, sql, start);
  if (word && /\W/.test(word)) throw locate(invalidIdentifier(word), { sql, offset: start });
  const text = word ?? matchAt(SYMBOL, sql, start) ?? '';
  return { kind: word ? 'word' : 'symbol', text, key: text.toUpperCase(), start, end: start + text.length };
}

/**
 * Each `>` is a token of its own, as it may close a type: the parser joins `>>` and `>>>`.
 * @param quotesNames Whether double quotes hold a name, and not a string.
 */
export function tokenize(sql: string, keepsEscapes: boolean, quotesNames = false): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < sql.length;) {
    const blank = matchAt(BLANK, sql, at);
    if (blank) at += blank.length;
    else if (sql.startsWith('/*', at)) at = commentEnd(sql, at);
    else at = tokens[tokens.push(tokenAt(sql, at, keepsEscapes, quotesNames)) - 1].end;
  }
  tokens.push({ kind: 'end', text: '', key: '', start: sql.length, end: sql.length });
  return tokens;
}
