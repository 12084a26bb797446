// Reads the syntax of java.util.regex.Pattern.
import { invalidRegex, unsupportedRegex } from '../../errors/patterns.js';
import { LINE_BREAK, dot, lineEnd, lineStart, wordBoundary } from './anchors.js';
import {
  type CharacterSet,
  type Folding,
  complement,
  intersection,
  property,
  range,
  shorthand,
  sourceOf,
  union,
} from './character-sets.js';
import { type RegexNode, type RegexSyntax, containsNode } from './syntax.js';

const DEEPEST = 250;
const LARGEST_COUNT = 2 ** 31 - 1;
const CONTROLS = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }));
const QUANTIFIERS = new Map(Object.entries({ '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] }));

const position = (source: string): RegexNode => ({ kind: 'leaf', source, width: 0 });
const consuming = (source: string): RegexNode => ({ kind: 'leaf', source, width: 1 });
const codeOf = (character: string): number => character.codePointAt(0) as number;

/** Spells the characters between `\Q` and `\E` as escapes. */
function unquote(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined ? whole : [...quoted].map((character) => `\\x{${codeOf(character).toString(16)}}`).join(''),
  );
}

class RegexParser {
  private readonly text: string;
  private readonly names = new Map<string, number>();
  private offset = 0;
  private depth = 0;
  private groupCount = 0;

  constructor(
    private readonly pattern: string,
    private flags: string,
  ) {
    this.text = unquote(pattern);
  }

  parse(): RegexSyntax {
    const root = this.choice();
    if (this.peek()) this.fail('a ) that closes nothing');
    return { root, groupCount: this.groupCount, names: this.names };
  }

  private fail(problem: string): never {
    throw invalidRegex(this.pattern, problem, Math.min(this.offset, this.pattern.length));
  }

  private refuse(what: string): never {
    throw unsupportedRegex(this.pattern, what);
  }

  private get folding(): Folding {
    return !this.flags.includes('i') ? 'none' : this.flags.includes('u') ? 'unicode' : 'ascii';
  }

  /** Consumes what a sticky expression matches here. */
  private read(expression: RegExp): RegExpExecArray | null {
    expression.lastIndex = this.offset;
    const found = expression.exec(this.text);
    if (found) this.offset = expression.lastIndex;
    return found;
  }

  private peek(): string {
    if (this.flags.includes('x')) this.read(/(?:[ \t-\r]|#.*)*/y);
    return this.text.charAt(this.offset);
  }

  private accept(symbol: string): boolean {
    const found = this.peek() !== '' && this.text.startsWith(symbol, this.offset);
    if (found) this.offset += symbol.length;
    return found;
  }

  private character(): string {
    return this.read(/[^]/uy)?.[0] ?? this.fail('an unfinished escape or class');
  }

  private nested<Result>(parse: () => Result): Result {
    if (++this.depth > DEEPEST) this.refuse(`more than ${DEEPEST} levels of brackets`);
    const result = parse();
    this.depth--;
    return result;
  }

  private choice(): RegexNode {
    const items = [this.sequence()];
    while (this.accept('|')) items.push(this.sequence());
    return items.length === 1 ? items[0] : { kind: 'choice', items };
  }

  private sequence(): RegexNode {
    const items: RegexNode[] = [];
    while (!['', '|', ')'].includes(this.peek())) {
      const atom = this.atom();
      if (atom) items.push(this.quantified(atom));
    }
    return items.length === 1 ? items[0] : { kind: 'sequence', items };
  }

  private quantified(body: RegexNode): RegexNode {
    let bounds = QUANTIFIERS.get(this.peek());
    if (bounds) this.offset++;
    else if (this.peek() === '{') {
      const [, least, most = least] = this.read(/\{(\d+)(?:,(\d*))?\}/y) ?? this.fail('a { that is no repetition');
      bounds = [Number(least), most === '' ? Infinity : Number(most)];
      if (bounds[0] > bounds[1] || Math.max(Number(least), Number(most)) > LARGEST_COUNT)
        this.fail('an impossible count');
    } else return body;
    const lazy = this.accept('?');
    const repeat: RegexNode = { kind: 'repeat', min: bounds[0], max: bounds[1], lazy, body };
    return !lazy && this.accept('+') ? { kind: 'atomic', body: repeat } : repeat;
  }

  /** `(?i)` and its kin give no node. */
  private atom(): RegexNode | undefined {
    // Java lets a count repeat nothing.
    if (this.peek() === '{') return { kind: 'sequence', items: [] };
    const first = this.character();
    switch (first) {
      case '(':
        return this.nested(() => this.group());
      case '[':
        return consuming(sourceOf(this.characterClass()));
      case '.':
        return consuming(dot(this.flags));
      case '^':
        return position(lineStart(this.flags));
      case '$':
        return position(lineEnd(this.flags));
      case '\\':
        return this.escape();
      default:
        if (QUANTIFIERS.has(first)) this.fail(`a ${first} with nothing to repeat`);
        return consuming(sourceOf(this.setOf(codeOf(first))));
    }
  }

  private group(): RegexNode | undefined {
    const outerFlags = this.flags;
    const body = (): RegexNode => {
      const inner = this.choice();
      if (!this.accept(')')) this.fail('a ( that is not closed');
      this.flags = outerFlags;
      return inner;
    };
    if (!this.accept('?')) return { kind: 'capture', index: ++this.groupCount, body: body() };
    if (this.accept('>')) return { kind: 'atomic', body: body() };
    const look = this.read(/(<?)([=!])/y);
    if (look) return this.look(look[1] === '<', look[2] === '!', body());
    if (this.accept('<')) {
      const name = this.groupName();
      if (this.names.has(name)) this.fail('two groups of one name');
      this.names.set(name, ++this.groupCount);
      return { kind: 'capture', index: this.groupCount, body: body() };
    }
    const [, on, off = '', end] = this.read(/([imsduxUc]*)(?:-([imsduxUc]*))?([:)])/y) ?? this.fail('an unknown flag');
    if (on.includes('c')) this.refuse('the flag c');
    const implied = (letters: string): string => letters.replace('U', 'Uu');
    this.flags = [...new Set(this.flags + implied(on))].filter((flag) => !implied(off).includes(flag)).join('');
    return end === ':' ? body() : undefined;
  }

  private look(behind: boolean, negated: boolean, body: RegexNode): RegexNode {
    const varies = (node: RegexNode): boolean =>
      node.kind === 'choice' || (node.kind === 'repeat' && node.min < node.max);
    const isOpenEnded = (node: RegexNode): boolean =>
      node.kind === 'backreference' ||
      (node.kind === 'repeat' &&
        node.max > 1 &&
        (containsNode(node.body, varies) || (node.max === Infinity && node.body.kind !== 'leaf')));
    if (behind && containsNode(body, isOpenEnded)) this.fail('a look-behind of no evident length');
    return { kind: 'look', behind, negated, body };
  }

  private groupName(): string {
    return this.read(/([a-zA-Z][a-zA-Z\d]*)>/y)?.[1] ?? this.fail('a group name of other than letters and digits');
  }

  private escape(): RegexNode {
    if (this.read(/X|b\{g\}/y)) this.refuse('a grapheme cluster');
    const letter = this.read(/[1-9kAzZbBGR]/y)?.[0];
    switch (letter) {
      case undefined:
        return consuming(sourceOf(this.setOf(this.escapedMember())));
      case 'A':
        return position('^');
      case 'z':
        return position('$');
      case 'Z':
        return position(lineEnd(this.flags, false));
      case 'b':
      case 'B':
        return position(wordBoundary(this.flags, letter === 'B'));
      case 'G':
        return { kind: 'searchStart' };
      case 'R':
        return consuming(LINE_BREAK);
      case 'k': {
        const index = this.accept('<') ? this.names.get(this.groupName()) : undefined;
        return { kind: 'backreference', index: index ?? this.fail('a reference to no group'), folding: this.folding };
      }
      default: {
        let digits = letter;
        while (/\d/.test(this.peek()) && Number(digits + this.peek()) <= this.groupCount) digits += this.character();
        return { kind: 'backreference', index: Number(digits), folding: this.folding };
      }
    }
  }

  private setOf(member: number | CharacterSet): CharacterSet {
    return typeof member === 'number' ? range(member, member, this.folding) : member;
  }

  /** What follows a backslash, where it stands for a code point or for a set of them. */
  private escapedMember(): number | CharacterSet {
    const letter = this.character();
    const digits = (expression: RegExp): string => this.read(expression)?.[0] ?? this.fail(`a malformed \\${letter}`);
    if (!/[a-zA-Z\d]/.test(letter)) return codeOf(letter);
    switch (letter) {
      case '0':
        return parseInt(digits(/[0-3][0-7]{2}|[0-7]{1,2}/y), 8);
      case 'c':
        return codeOf(this.character()) ^ 64;
      case 'x':
        return parseInt(digits(/[\da-f]{2}|\{0*(?:10[\da-f]{4}|[\da-f]{1,5})\}/iy).replace('{', ''), 16);
      case 'u': {
        const units = digits(/d[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|[\da-f]{4}/iy).split('\\u');
        return codeOf(String.fromCharCode(...units.map((unit) => parseInt(unit, 16))));
      }
      case 'N':
        return this.refuse('a character given by its name');
      case 'p':
      case 'P': {
        const name = this.read(/\{([^}]*)\}/y)?.[1] ?? this.character();
        const set = property(name, this.flags.includes('U'), this.folding) ?? this.fail('an unknown property');
        if (set === 'unknown block') this.refuse('a rare or unknown Unicode block');
        return letter === 'P' ? complement(set) : set;
      }
      default:
        return (
          CONTROLS.get(letter) ??
          shorthand(letter, this.flags.includes('U')) ??
          this.fail(`the unknown escape \\${letter}`)
        );
    }
  }

  private characterClass(): CharacterSet {
    const negated = this.read(/\^/y) !== null;
    const operands: CharacterSet[][] = [[]];
    // A ] that comes first is a member.
    do {
      if (this.accept('&&')) operands.push([]);
      else operands[operands.length - 1].push(this.classItem());
    } while (!this.accept(']'));
    const sets = operands.filter((items) => items.length > 0).map(union);
    if (sets.length === 0) this.fail('an empty class');
    const set = sets.reduce(intersection);
    return negated ? complement(set) : set;
  }

  private classItem(): CharacterSet {
    if (this.accept('[')) return this.nested(() => this.characterClass());
    const member = (): number | CharacterSet => (this.accept('\\') ? this.escapedMember() : codeOf(this.character()));
    const first = member();
    if (typeof first !== 'number' || this.peek() !== '-' || !this.read(/-(?![[\]])/y)) return this.setOf(first);
    const last = member();
    if (typeof last !== 'number' || last < first) this.fail('an impossible range');
    return range(first, last, this.folding);
  }
}

/** @param flags The letters of the inline flags that hold from the start. */
export function parseRegex(pattern: string, flags: string): RegexSyntax {
  return new RegexParser(pattern, flags).parse();
}
