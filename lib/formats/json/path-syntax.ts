// The syntax of RFC 9535's JSONPath, less filters. A name needs no quotes if it has only letters, digits and `_-$@`.
import { invalidJsonPath } from '../../errors/json.js';

export type Selector =
  | { readonly kind: 'name'; readonly name: string; readonly quoted: boolean }
  | { readonly kind: 'wildcard' }
  | { readonly kind: 'index'; readonly index: number }
  | { readonly kind: 'slice'; readonly start?: number; readonly end?: number; readonly step: number };

export interface Segment {
  /** Whether the selectors apply to all that a value holds, at any depth, as well as to the value. */
  readonly descends: boolean;
  readonly selectors: readonly Selector[];
}

const BLANKS = /[ \t\n\r]*/y;
const INTEGER = /0|-?[1-9]\d*/y;
const NAME = /[\w$@\x80-\uffff][\w$@\x80-\uffff-]*/y;
const ESCAPED = new Map(Object.entries({ b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', '/': '/', '\\': '\\' }));
const CODE_POINT = /u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})|u((?!d[89a-f])[\da-f]{4})/iy;

class PathReader {
  private at = 0;

  constructor(private readonly text: string) {}

  segments(): Segment[] {
    const segments: Segment[] = [];
    this.expect('$');
    while (this.at < this.text.length) {
      this.match(BLANKS);
      const descends = this.accept('..');
      const dotted = descends ? this.text[this.at] !== '[' : this.accept('.');
      segments.push({ descends, selectors: dotted ? [this.shorthand()] : this.bracketed() });
    }
    return segments;
  }

  private shorthand(): Selector {
    if (this.accept('*')) return { kind: 'wildcard' };
    return { kind: 'name', name: this.match(NAME)?.[0] ?? this.fail('a name or *'), quoted: false };
  }

  private bracketed(): Selector[] {
    const selectors: Selector[] = [];
    this.expect('[');
    do {
      this.match(BLANKS);
      selectors.push(this.selector());
      this.match(BLANKS);
    } while (this.accept(','));
    this.expect(']');
    return selectors;
  }

  private selector(): Selector {
    const first = this.text[this.at];
    if (first === "'" || first === '"') return { kind: 'name', name: this.quoted(first), quoted: true };
    if (first === '?' || first === '(') this.fail('no filter or script: use from_json and filter for a condition');
    const start = this.integer();
    if (!this.accept(':')) return start === undefined ? this.shorthand() : { kind: 'index', index: start };
    const end = this.integer();
    return { kind: 'slice', start, end, step: (this.accept(':') ? this.integer() : undefined) ?? 1 };
  }

  private integer(): number | undefined {
    this.match(BLANKS);
    const digits = this.match(INTEGER)?.[0];
    if (digits !== undefined && !Number.isSafeInteger(Number(digits))) this.fail('a smaller number');
    this.match(BLANKS);
    return digits === undefined ? undefined : Number(digits);
  }

  private quoted(quote: string): string {
    let name = '';
    this.expect(quote);
    while (!this.accept(quote)) {
      if (!(this.text.charCodeAt(this.at) >= 0x20)) this.fail(`a closing ${quote}`);
      name += this.accept('\\') ? this.escaped(quote) : this.text[this.at++];
    }
    return name;
  }

  private escaped(quote: string): string {
    const letter = this.text[this.at];
    const plain = letter === quote ? quote : ESCAPED.get(letter);
    if (plain !== undefined && this.accept(letter)) return plain;
    const match =
      (letter === 'u' ? this.match(CODE_POINT) : undefined) ?? this.fail('an escape such as \\n or \\u00e9');
    const units = match.slice(1).filter(Boolean);
    return String.fromCharCode(...units.map((unit) => parseInt(unit, 16)));
  }

  private match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.text);
    if (match) this.at = pattern.lastIndex;
    return match ?? undefined;
  }

  private accept(token: string): boolean {
    const seen = this.text.startsWith(token, this.at);
    if (seen) this.at += token.length;
    return seen;
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.fail(token);
  }

  private fail(expected: string): never {
    throw invalidJsonPath(this.text, this.at + 1, expected);
  }
}

export function parseSegments(path: string): Segment[] {
  return new PathReader(path).segments();
}
