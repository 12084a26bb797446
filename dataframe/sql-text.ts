// The arguments of `sql()`, as text and parameters. No value ever becomes part of the text.
import { columnOrLiteral } from '../functions/inputs.js';
import { wrongArgument } from '../lib/errors/api.js';
import { invalidArgument } from '../lib/errors/general.js';
import { namedEntriesArgument } from '../lib/js/arguments.js';
import { tokenize } from '../lib/sql/lexer.js';
import type { SqlArgument, SqlParameters } from '../lib/sql/parse.js';
import { DataFrame } from './data-frame.js';

function argumentOf(value: unknown): SqlArgument {
  return value instanceof DataFrame ? { relation: value.relation } : { expression: columnOrLiteral(value) };
}

function fromTemplate(strings: TemplateStringsArray, values: readonly unknown[]): [string, SqlParameters] {
  // A piece with an escape that JS does not know, such as `\1`, has only its raw form.
  const text = strings.map((piece: string | undefined, index) => piece ?? strings.raw[index]).join('?');
  const markers = tokenize(text, false).filter((token) => token.kind === 'symbol' && token.text === '?');
  if (markers.length !== values.length)
    throw invalidArgument(
      'In a sql template, each ${…} is a whole value: put none in quotes or comments, and use no ?.',
    );
  return [text, values.map(argumentOf)];
}

export function statementOf(text: unknown, rest: readonly unknown[]): [text: string, parameters?: SqlParameters] {
  if (Array.isArray(text) && 'raw' in text) return fromTemplate(text as TemplateStringsArray, rest);
  if (typeof text !== 'string') throw wrongArgument('A SQL statement', 'a string', text);
  const [given] = rest;
  if (given == null) return [text];
  if (Array.isArray(given)) return [text, Array.from(given, argumentOf)];
  const named = namedEntriesArgument(given, 'The parameters of sql(), unless they are an array,');
  return [text, new Map(named.map(([name, value]) => [name, argumentOf(value)]))];
}
