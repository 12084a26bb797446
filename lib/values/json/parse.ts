import { limitExceeded } from '../../errors/general.js';
import { SAFE_DIGITS } from '../exact.js';
import { type Json, JsonArray, JsonNumber, JsonObject } from './tree.js';

/** What is accepted beyond standard JSON. Each has the name of the option that turns it on. */
export interface JsonSyntax {
  readonly allowComments?: boolean;
  readonly allowUnquotedFieldNames?: boolean;
  readonly allowSingleQuotes?: boolean;
  readonly allowNumericLeadingZeros?: boolean;
  readonly allowNonNumericNumbers?: boolean;
  readonly allowBackslashEscapingAnyCharacter?: boolean;
  readonly allowUnquotedControlChars?: boolean;
}

export interface JsonFault {
  readonly offset: number;
  readonly problem: string;
  /** The option that would accept the text. */
  readonly option?: keyof JsonSyntax;
}

/** Spark's parser takes anything deeper for malformed. */
export const DEEPEST_JSON = 1000;
const LONGEST_NUMBER = 1000;

const KEYS_KEPT = 256;

const [QUOTE, APOSTROPHE, COMMA, MINUS, DOT, SLASH, ZERO, NINE, COLON] = [34, 39, 44, 45, 46, 47, 48, 57, 58];
const [OPEN_BRACKET, BACKSLASH, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE, SPACE] = [91, 92, 93, 123, 125, 32];
const ESCAPES = new Map(
  Object.entries({ '"': '"', '\\': '\\', '/': '/', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);
const WORD = /[+-]?[\p{L}\p{N}_$]*/uy;
const BARE_KEY = /[\p{L}\p{N}_$@#*+-]+/uy;
const COMMENT = /\/\/[^\n\r]*|\/\*[^]*?\*\//y;
const NON_NUMERIC = /^(NaN|[+-]?Infinity|[+-]INF)$/;

function continuesWord(code: number): boolean {
  return (
    code >= ZERO && code !== CLOSE_BRACE && code !== CLOSE_BRACKET && /[\p{L}\p{N}_]/u.test(String.fromCharCode(code))
  );
}

/** Reads JSON values without throwing for bad text: a read gives `undefined`, and `fault` says why. */
export class JsonParser {
  /** Where the last read stopped. */
  at = 0;
  fault: JsonFault = { offset: 0, problem: '' };
  private text = '';
  /** The keys of the last value, in order. The next mostly has the same, and one string each is quick to look up. */
  private readonly keys = new Array<string>(KEYS_KEPT).fill('');
  private keyCount = 0;

  constructor(
    private readonly syntax: JsonSyntax = {},
    private readonly nestingLimit = Infinity,
  ) {}

  /** The first value at or after `from`. What follows it is not looked at. */
  read(text: string, from = 0): Json | undefined {
    this.text = text;
    this.at = from;
    this.keyCount = 0;
    return this.value(0);
  }

  /** Where the next token starts, past blanks and comments, or the text's length. */
  tokenStart(text: string, from = 0): number {
    this.text = text;
    this.at = from;
    this.peek();
    return this.at;
  }

  private fail(problem: string, option?: keyof JsonSyntax): undefined {
    const offset = Math.min(this.at, this.text.length);
    this.fault = { offset, problem: offset === this.text.length ? 'the text ends too soon' : problem, option };
    return undefined;
  }

  private match(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0] ?? '';
  }

  private peek(): number {
    const { text } = this;
    while (this.at < text.length) {
      const code = text.charCodeAt(this.at);
      if (code > SLASH) return code;
      if (code === SPACE || code === 10 || code === 13 || code === 9) this.at++;
      else {
        const comment = code === SLASH && this.syntax.allowComments ? this.match(COMMENT) : '';
        if (comment === '') return code;
        this.at += comment.length;
      }
    }
    return -1;
  }

  private unexpected(code: number, expected: string): undefined {
    if (code === SLASH && !this.syntax.allowComments) return this.fail('a comment', 'allowComments');
    if (code === APOSTROPHE && !this.syntax.allowSingleQuotes) return this.fail('a single quote', 'allowSingleQuotes');
    return this.fail(`expected ${expected}`);
  }

  private opensString(code: number): boolean {
    return code === QUOTE || (code === APOSTROPHE && this.syntax.allowSingleQuotes === true);
  }

  private value(depth: number): Json | undefined {
    const code = this.peek();
    if (this.opensString(code)) return this.string(code);
    if ((code >= ZERO && code <= NINE) || code === MINUS) return this.number(depth);
    if (code !== OPEN_BRACE && code !== OPEN_BRACKET) return this.word(code);
    if (depth >= this.nestingLimit) {
      throw limitExceeded('The nesting of a JSON value', this.nestingLimit, 'flintframe.limit.nesting');
    }
    if (depth >= DEEPEST_JSON) return this.fail(`more than ${DEEPEST_JSON} levels of nesting`);
    return code === OPEN_BRACE ? this.object(depth + 1) : this.array(depth + 1);
  }

  private word(code: number): Json | undefined {
    const common = this.text[this.at] === 't' ? 'true' : this.text[this.at] === 'f' ? 'false' : 'null';
    const end = this.at + common.length;
    if (this.text.startsWith(common, this.at) && !continuesWord(this.text.charCodeAt(end))) {
      this.at = end;
      return common === 'null' ? null : common === 'true';
    }
    const word = this.match(WORD);
    if (!NON_NUMERIC.test(word)) return this.unexpected(code, 'a value');
    if (!this.syntax.allowNonNumericNumbers) return this.fail(word, 'allowNonNumericNumbers');
    this.at += word.length;
    return new JsonNumber(word, false);
  }

  private array(depth: number): Json | undefined {
    const start = this.at++;
    const items: Json[] = [];
    if (this.peek() !== CLOSE_BRACKET) {
      for (; ; this.at++) {
        const item = this.value(depth);
        if (item === undefined) return undefined;
        items.push(item);
        const code = this.peek();
        if (code === CLOSE_BRACKET) break;
        if (code !== COMMA) return this.unexpected(code, 'a comma or ]');
      }
    }
    return new JsonArray(items, this.text.slice(start, ++this.at));
  }

  private object(depth: number): Json | undefined {
    const start = this.at++;
    const keys: string[] = [];
    const values: Json[] = [];
    if (this.peek() !== CLOSE_BRACE) {
      for (; ; this.at++) {
        const key = this.key();
        if (key === undefined) return undefined;
        if (this.peek() !== COLON) return this.unexpected(this.peek(), 'a colon');
        this.at++;
        const value = this.value(depth);
        if (value === undefined) return undefined;
        keys.push(key);
        values.push(value);
        const code = this.peek();
        if (code === CLOSE_BRACE) break;
        if (code !== COMMA) return this.unexpected(code, 'a comma or }');
      }
    }
    return new JsonObject(keys, values, this.text.slice(start, ++this.at));
  }

  private key(): string | undefined {
    const code = this.peek();
    if (this.opensString(code)) return this.quotedKey(code);
    const bare = this.match(BARE_KEY);
    if (bare === '') return this.unexpected(code, 'a key');
    if (!this.syntax.allowUnquotedFieldNames) return this.fail('a key with no quotes', 'allowUnquotedFieldNames');
    this.at += bare.length;
    return bare;
  }

  private quotedKey(quote: number): string | undefined {
    const { text } = this;
    const start = this.at + 1;
    const slot = this.keyCount++ % KEYS_KEPT;
    const known = this.keys[slot];
    const end = start + known.length;
    if (quote === QUOTE && end < text.length && text.charCodeAt(end) === QUOTE) {
      let same = 0;
      while (same < known.length && known.charCodeAt(same) === text.charCodeAt(start + same)) same++;
      if (same === known.length) {
        this.at = end + 1;
        return known;
      }
    }
    const key = this.string(quote);
    const hasNoEscape = key?.length === this.at - start - 1;
    if (hasNoEscape && quote === QUOTE) this.keys[slot] = key;
    return key;
  }

  private string(quote: number): string | undefined {
    const { text } = this;
    let result = '';
    let start = this.at + 1;
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) {
        this.at = at + 1;
        return result + text.slice(start, at);
      }
      if (code === BACKSLASH) {
        this.at = at + 1;
        const character = this.escape();
        if (character === undefined) return undefined;
        result += text.slice(start, at) + character;
        start = this.at;
        at = start - 1;
      } else if (code < SPACE && !this.syntax.allowUnquotedControlChars) {
        this.at = at;
        return this.fail('a control character in a string', 'allowUnquotedControlChars');
      }
    }
    this.at = text.length;
    return this.fail('a string with no end');
  }

  private escape(): string | undefined {
    const letter = this.text.charAt(this.at);
    if (letter === 'u') {
      const digits = this.text.slice(this.at + 1, this.at + 5);
      if (!/^[\da-f]{4}$/i.test(digits)) return this.fail('expected four hex digits');
      this.at += 5;
      return String.fromCharCode(parseInt(digits, 16));
    }
    const lenient = this.syntax.allowBackslashEscapingAnyCharacter === true || this.opensString(letter.charCodeAt(0));
    const character = ESCAPES.get(letter) ?? (lenient ? letter : undefined);
    if (character === undefined) return this.fail('an unknown escape', 'allowBackslashEscapingAnyCharacter');
    this.at++;
    return character;
  }

  private skipDigits(): boolean {
    const { text, at: start } = this;
    let at = start;
    while (at < text.length && text.charCodeAt(at) >= ZERO && text.charCodeAt(at) <= NINE) at++;
    this.at = at;
    return at > start;
  }

  private number(depth: number): Json | undefined {
    const { text, at: start } = this;
    const negative = text.charCodeAt(start) === MINUS;
    const first = negative ? ++this.at : start;
    if (!this.skipDigits()) {
      this.at = start;
      return this.word(MINUS);
    }
    const wholeEnd = this.at;
    const padded = text.charCodeAt(first) === ZERO && wholeEnd - first > 1;
    if (padded && !this.syntax.allowNumericLeadingZeros) return this.fail('a leading zero', 'allowNumericLeadingZeros');
    if (!this.skipFraction()) return this.fail('expected a digit');
    if (depth === 0 && this.at < text.length && text.charCodeAt(this.at) > SPACE) return this.fail('expected a blank');
    const integral = this.at === wholeEnd;
    if (integral && wholeEnd - first <= SAFE_DIGITS) {
      let value = 0;
      for (let at = first; at < wholeEnd; at++) value = value * 10 + text.charCodeAt(at) - ZERO;
      return negative ? -value : value;
    }
    if (this.at - first > LONGEST_NUMBER) return this.fail(`a number of more than ${LONGEST_NUMBER} digits`);
    return new JsonNumber(text.slice(start, this.at), integral);
  }

  private skipFraction(): boolean {
    const { text } = this;
    if (text.charCodeAt(this.at) === DOT) {
      this.at++;
      if (!this.skipDigits()) return false;
    }
    if (text[this.at] !== 'e' && text[this.at] !== 'E') return true;
    this.at++;
    if (text[this.at] === '+' || text[this.at] === '-') this.at++;
    return this.skipDigits();
  }
}
