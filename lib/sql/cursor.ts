import { limitExceeded } from '../errors/general.js';
import { type Origin, locate } from '../errors/place.js';
import type { SparkError } from '../errors/spark-error.js';
import { invalidIdentifier, mixedParameters, syntaxError, unboundParameter } from '../errors/syntax.js';
import type { Expression } from '../plan/expression.js';
import type { Relation } from '../plan/relation.js';
import { Settings } from '../settings.js';
import { type Token, tokenize } from './lexer.js';

export type SqlArgument = { readonly expression: Expression } | { readonly relation: Relation };
export type SqlParameters = readonly SqlArgument[] | ReadonlyMap<string, SqlArgument>;

/** The rules that the others nest in. Reaching them through the cursor keeps the imports free of cycles. */
export interface Grammar {
  expression(cursor: Cursor): Expression;
  /** An expression with no comparison or logic outside parentheses. */
  value(cursor: Cursor): Expression;
  query(cursor: Cursor): Relation;
}

const NESTING = 'flintframe.limit.nesting';

/** A position among the tokens of a text. A key is a keyword in upper case, or a symbol. */
export class Cursor {
  private readonly tokens: readonly Token[];
  private readonly deepest: number;
  private depth = 0;
  private closers?: Map<number, number>;
  private positionalCount = 0;
  private namedSeen = false;
  position = 0;

  constructor(
    readonly sql: string,
    private readonly grammar: Grammar,
    private readonly parameters: SqlParameters = [],
    readonly settings = Settings.initial,
  ) {
    this.deepest = settings.count(NESTING);
    const keepsEscapes = settings.flag('spark.sql.parser.escapedStringLiterals');
    this.tokens = tokenize(sql, keepsEscapes, settings.ansi && settings.flag('spark.sql.ansi.doubleQuotedIdentifiers'));
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.max(0, Math.min(this.position + ahead, this.tokens.length - 1))];
  }

  next(): Token {
    return this.tokens[Math.min(this.position++, this.tokens.length - 1)];
  }

  get origin(): Origin {
    return { sql: this.sql, offset: this.peek().start };
  }

  /** Whether the keys come next, in order. */
  sees(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.peek(ahead).key === key);
  }

  seesAny(keys: readonly string[], ahead = 0): boolean {
    return keys.includes(this.peek(ahead).key);
  }

  seesName(ahead = 0): boolean {
    const { kind } = this.peek(ahead);
    return kind === 'word' || kind === 'quoted';
  }

  /** Whether nothing stands between the token `ahead` and the one before it. */
  touches(ahead = 0): boolean {
    return this.peek(ahead - 1).end === this.peek(ahead).start;
  }

  accept(...keys: string[]): boolean {
    const seen = this.sees(...keys);
    if (seen) this.position += keys.length;
    return seen;
  }

  acceptAny<Key extends string>(...keys: Key[]): Key | undefined {
    return this.seesAny(keys) ? (this.next().key as Key) : undefined;
  }

  expect(...keys: string[]): void {
    for (const key of keys) if (!this.accept(key)) throw this.unexpected(key);
  }

  expectAny<Key extends string>(...keys: Key[]): Key {
    const key = this.acceptAny(...keys);
    if (!key) throw this.unexpected(keys.join(' or '));
    return key;
  }

  expectEnd(): void {
    if (this.peek().kind !== 'end') throw this.unexpected();
  }

  unexpected(expected?: string): SparkError {
    const { start, end } = this.peek();
    return this.placed(syntaxError(this.sql.slice(start, end), expected));
  }

  placed(error: SparkError, origin = this.origin): SparkError {
    return locate(error, origin);
  }

  name(): string {
    if (!this.seesName()) throw this.unexpected('a name');
    return this.next().text;
  }

  /** A name where no subtraction can stand, so that a hyphen after it is a mistake worth naming. */
  declaredName(): string {
    const name = this.name();
    if (this.sees('-') && this.seesName(1)) throw this.placed(invalidIdentifier(`${name}-${this.peek(1).text}`));
    return name;
  }

  qualifiedName(): string[] {
    const parts = [this.declaredName()];
    while (this.accept('.')) parts.push(this.declaredName());
    return parts;
  }

  string(): string {
    if (this.peek().kind !== 'string') throw this.unexpected('a string');
    return this.next().text;
  }

  integer(): number {
    if (this.peek().kind !== 'number' || !/^\d+$/.test(this.peek().text)) throw this.unexpected('an integer');
    return Number(this.next().text);
  }

  /** One or more items with commas between them. */
  list<Item>(item: (cursor: this) => Item): Item[] {
    const items = [item(this)];
    while (this.accept(',')) items.push(item(this));
    return items;
  }

  parenthesized<Inner>(inner: (cursor: this) => Inner): Inner {
    this.expect('(');
    const result = this.nested(inner);
    this.expect(')');
    return result;
  }

  names(): string[] {
    return this.parenthesized(() => this.list(() => this.declaredName()));
  }

  nested<Inner>(inner: (cursor: this) => Inner): Inner {
    if (++this.depth > this.deepest) throw this.tooDeep(this.peek());
    const result = inner(this);
    this.depth--;
    return result;
  }

  private tooDeep({ start }: Token): SparkError {
    const error = limitExceeded('The nesting of the SQL text', this.deepest, NESTING);
    return this.placed(error, { sql: this.sql, offset: start });
  }

  expression(): Expression {
    return this.nested(this.grammar.expression);
  }

  expressions(): Expression[] {
    return this.list(() => this.expression());
  }

  value(): Expression {
    return this.nested(this.grammar.value);
  }

  query(): Relation {
    return this.grammar.query(this);
  }

  /** How far ahead the token after the parenthesis that closes the one `ahead` is. */
  pastParentheses(ahead = 0): number {
    this.closers ??= this.matchParentheses();
    return (this.closers.get(this.position + ahead) ?? this.tokens.length) + 1 - this.position;
  }

  /** Too many are refused here, as the parser would otherwise look ahead over all of them at every level. */
  private matchParentheses(): Map<number, number> {
    const closers = new Map<number, number>();
    const open: number[] = [];
    for (const [index, token] of this.tokens.entries()) {
      if (token.key === ')') closers.set(open.pop() ?? -1, index);
      else if (token.key === '(' && open.push(index) > this.deepest) throw this.tooDeep(token);
    }
    return closers;
  }

  seesParameter(): boolean {
    return this.sees('?') || (this.sees(':') && this.seesName(1));
  }

  parameter(): SqlArgument {
    const { origin, parameters } = this;
    const name = this.next().key === ':' ? this.name() : undefined;
    if (name === undefined) this.positionalCount++;
    else this.namedSeen = true;
    if (this.namedSeen && this.positionalCount > 0) throw this.placed(mixedParameters(), origin);
    const value =
      'get' in parameters
        ? parameters.get(name ?? '')
        : name === undefined
          ? parameters[this.positionalCount - 1]
          : undefined;
    if (!value)
      throw this.placed(unboundParameter(name === undefined ? `number ${this.positionalCount}` : `:${name}`), origin);
    return value;
  }

  /** The rest of the statement as it was written. */
  remainder(): string {
    const text = this.sql.slice(this.peek().start).replace(/[\s;]+$/, '');
    this.position = this.tokens.length - 1;
    return text;
  }
}
