// Matches the simpler regular expressions in UTF-8, by backtracking. For short texts, making a JS string and an array of
// groups for each costs more than the match. Each node becomes a closure that is given what must follow it.
import { LINE_BREAK, lineEnd } from '../../values/regex/anchors.js';
import { type RegexNode, type RegexSyntax, childrenOf, containsNode } from '../../values/regex/syntax.js';
import { canBeEmpty } from '../../values/regex/translate.js';
import { Needle } from '../../values/text/byte-search.js';
import { decodeUtf8 } from '../../values/text/utf8.js';
import type { Span } from './spans.js';

type Repeat = Extract<RegexNode, { kind: 'repeat' }>;

/** A repeated group takes stack for each round. */
const MOST_ROUNDS = 8;
const MOST_WEIGHT = 256;
const ONLY_ASCII = /^(\w|\[([\w-]|\\u\{[0-7]?[\da-f]\})*\])$/;
const LINE_END = lineEnd('');
const AT_LINE_END = new RegExp(LINE_END, 'uy');

const enum Member {
  No,
  Yes,
  /** It depends on the bytes that follow. */
  Perhaps,
}

class CharacterClass {
  /** For each first byte of a character. */
  readonly table = new Uint8Array(256);
  /** Its one member, if that is all it has and is ASCII. */
  readonly only: number | undefined;
  private readonly pattern: RegExp;
  /** By the bytes of the characters beyond ASCII that have been met. */
  private readonly known = new Map<number, boolean>();

  constructor(source: string) {
    this.pattern = new RegExp(source, 'u');
    this.table.fill(ONLY_ASCII.test(source) ? Member.No : Member.Perhaps, 0x80);
    for (let byte = 0; byte < 0x80; byte++)
      if (this.pattern.test(String.fromCharCode(byte))) this.table[byte] = Member.Yes;
    this.only = this.table.reduce((sum, answer) => sum + answer) === 1 ? this.table.indexOf(Member.Yes) : undefined;
  }

  /** The place after the character at `at` if that is a member, or else -1. */
  after(span: Span, at: number): number {
    const answer = at < span.end ? this.table[span.bytes[at]] : Member.No;
    return answer === Member.Yes ? at + 1 : answer === Member.No ? -1 : this.afterWide(span, at);
  }

  /** The place after as many members as there are. */
  afterAll(span: Span, from: number): number {
    const { table } = this;
    const { bytes, view, end } = span;
    for (let at = from; ;) {
      for (; at + 4 <= end; at = (at + 4) | 0) {
        const word = view.getInt32(at, true);
        const all = table[word & 255] & table[(word >> 8) & 255] & table[(word >> 16) & 255] & table[word >>> 24];
        if (all !== Member.Yes) break;
      }
      while (at < end && table[bytes[at]] === Member.Yes) at = (at + 1) | 0;
      const next = this.after(span, at);
      if (next < 0) return at;
      at = next;
    }
  }

  private afterWide(span: Span, at: number): number {
    const end = at + span.widthAt(at);
    let key = 0;
    for (let index = at; index < end; index++) key = (key << 8) | span.bytes[index];
    let isMember = this.known.get(key);
    if (isMember === undefined)
      this.known.set(key, (isMember = this.pattern.test(decodeUtf8(span.bytes.subarray(at, end)))));
    return isMember ? end : -1;
  }
}

/** The rest of an expression. */
interface Continuation {
  /** Gives the end of the whole match, or -1. */
  readonly run: (span: Span, at: number) => number;
  /** If it needs a character: not 0 for each byte that this may begin with. */
  readonly firsts?: Uint8Array;
  /** The text that it begins with. */
  readonly prefix?: Needle;
  /** The class, if it begins with any number of members. Where it fails, it then fails at each of those too. */
  readonly leading?: CharacterClass;
}

const isClass = (node: RegexNode): node is Extract<RegexNode, { kind: 'leaf' }> =>
  node.kind === 'leaf' && node.width === 1;

function isBeyond(node: RegexNode): boolean {
  if (node.kind === 'leaf')
    return node.width === 1 ? node.source === LINE_BREAK : !['^', '$', LINE_END].includes(node.source);
  if (node.kind === 'repeat')
    return isClass(node.body) ? node.min > MOST_WEIGHT : node.max > MOST_ROUNDS || canBeEmpty(node.body);
  return node.kind !== 'sequence' && node.kind !== 'choice' && node.kind !== 'capture';
}

/** How many closures a node becomes. */
function weightOf(node: RegexNode): number {
  const copies = node.kind === 'repeat' && !isClass(node.body) ? node.max : 1;
  return 1 + copies * childrenOf(node).reduce((sum, child) => sum + weightOf(child), 0);
}

function either(one: Continuation, other: Continuation): Continuation {
  const [first, second] = [one.run, other.run];
  const { firsts } = one;
  const others = other.firsts;
  return {
    run(span, at) {
      const end = firsts && (at >= span.end || firsts[span.bytes[at]] === 0) ? -1 : first(span, at);
      return end >= 0 ? end : second(span, at);
    },
    firsts: others && firsts?.map((byte, index) => byte | others[index]),
  };
}

function characters(classes: readonly CharacterClass[], next: Continuation): Continuation {
  if (classes.length === 0) return next;
  const { run } = next;
  const firstOther = classes.findIndex(({ only }) => only === undefined);
  if (firstOther > 0) return characters(classes.slice(0, firstOther), characters(classes.slice(firstOther), next));
  if (firstOther < 0) {
    const prefix = new Needle(Uint8Array.from(classes, ({ only }) => only as number));
    const { length } = prefix;
    return {
      run: (span, at) => (at + length <= span.end && prefix.isAt(span.view, at) ? run(span, at + length) : -1),
      firsts: classes[0].table,
      prefix,
    };
  }
  return {
    run(span, from) {
      let at = from;
      for (let index = 0; index < classes.length; index++) if ((at = classes[index].after(span, at)) < 0) return -1;
      return run(span, at);
    },
    firsts: classes[0].table,
    leading: classes.every((members) => members === next.leading) ? next.leading : undefined,
  };
}

function position(source: string, { run, firsts }: Continuation): Continuation {
  const holds = ({ bytes, start, end }: Span, at: number): boolean => {
    if (at === end || source === '$' || end - at > 3 || (bytes[at] > 13 && bytes[at] < 0x80)) return at === end;
    AT_LINE_END.lastIndex = 1;
    return AT_LINE_END.test((at > start && bytes[at - 1] === 13 ? '\r' : ' ') + decodeUtf8(bytes.subarray(at, end)));
  };
  if (source === '^') return { run: (span, at) => (at === span.start ? run(span, at) : -1), firsts };
  return { run: (span, at) => (holds(span, at) ? run(span, at) : -1), firsts };
}

/** Members of a class, beyond those that must be there. */
function further(members: CharacterClass, most: number, isLazy: boolean, { run, firsts }: Continuation): Continuation {
  const tryAt = (span: Span, at: number): number =>
    firsts && (at >= span.end || firsts[span.bytes[at]] === 0) ? -1 : run(span, at);
  const givesNothingBack = firsts?.every((byte, index) => byte === 0 || members.table[index] === 0);
  function fewest(span: Span, from: number): number {
    for (let at = from, count = 0; at >= 0 && count <= most; at = members.after(span, at), count++) {
      const end = tryAt(span, at);
      if (end >= 0) return end;
    }
    return -1;
  }
  function greediest(span: Span, from: number): number {
    let at = from;
    if (most >= span.end - from) at = members.afterAll(span, from);
    else for (let count = 0, next; count < most && (next = members.after(span, at)) >= 0; count++) at = next;
    if (givesNothingBack) return tryAt(span, at);
    for (; ; at -= span.bytes[at - 1] < 0x80 ? 1 : span.widthBefore(at)) {
      const end = tryAt(span, at);
      if (end >= 0 || at === from) return end;
    }
  }
  return {
    run: isLazy ? fewest : greediest,
    firsts: firsts?.map((byte, index) => byte | members.table[index]),
    leading: most === Infinity ? members : undefined,
  };
}

export class RegexMatcher {
  /** After a match: the start and the end of each group, or -1 for one that took no part. */
  readonly groups: Int32Array;
  private readonly whole: Continuation;
  private readonly isAnchored: boolean;
  private readonly classes = new Map<string, CharacterClass>();

  private constructor({ root, groupCount }: RegexSyntax) {
    this.groups = new Int32Array(2 * groupCount + 2);
    this.whole = this.compile(root, { run: (_, at) => at });
    const first = root.kind === 'sequence' ? root.items.at(0) : root;
    this.isAnchored = first?.kind === 'leaf' && first.source === '^';
  }

  /** Gives nothing for look-arounds, back references, word boundaries and groups that repeat many times. */
  static of(syntax: RegexSyntax): RegexMatcher | undefined {
    return containsNode(syntax.root, isBeyond) || weightOf(syntax.root) > MOST_WEIGHT
      ? undefined
      : new RegexMatcher(syntax);
  }

  /** Looks for the first match at `from` or later. */
  find(span: Span, from: number): boolean {
    const { groups } = this;
    const { run, firsts, prefix, leading } = this.whole;
    const { bytes, end } = span;
    for (let slot = 2; slot < groups.length; slot++) groups[slot] = -1;
    for (let at = from; ; at += span.widthAt(at)) {
      if (prefix) at = prefix.find(span.view, at, end);
      // A class that has any character beyond ASCII lets none of their bytes be skipped.
      else if (firsts && !this.isAnchored) while (at < end && firsts[bytes[at]] === 0) at = (at + 1) | 0;
      if (at < 0) return false;
      groups[0] = at;
      groups[1] = run(span, at);
      if (groups[1] >= 0) return true;
      if (leading) at = leading.afterAll(span, at);
      if (at >= end || this.isAnchored) return false;
    }
  }

  private classOf(source: string): CharacterClass {
    if (!this.classes.has(source)) this.classes.set(source, new CharacterClass(source));
    return this.classes.get(source) as CharacterClass;
  }

  private compile(node: RegexNode, next: Continuation): Continuation {
    if (node.kind === 'leaf')
      return node.width === 1 ? characters([this.classOf(node.source)], next) : position(node.source, next);
    if (node.kind === 'repeat') return this.repeat(node, next);
    if (node.kind === 'capture')
      return this.mark(2 * node.index, this.compile(node.body, this.mark(2 * node.index + 1, next)));
    if (node.kind === 'choice')
      return node.items.map((item) => this.compile(item, next)).reduceRight((later, item) => either(item, later));
    let rest = next;
    let run: CharacterClass[] = [];
    for (const item of childrenOf(node).toReversed()) {
      if (isClass(item)) run.unshift(this.classOf(item.source));
      else [rest, run] = [this.compile(item, characters(run, rest)), []];
    }
    return characters(run, rest);
  }

  private mark(slot: number, next: Continuation): Continuation {
    const { groups } = this;
    const { run } = next;
    return {
      ...next,
      run(span, at) {
        const before = groups[slot];
        groups[slot] = at;
        const end = run(span, at);
        if (end < 0) groups[slot] = before;
        return end;
      },
    };
  }

  private repeat({ body, min, max, lazy }: Repeat, next: Continuation): Continuation {
    let rest = next;
    if (isClass(body)) {
      const members = this.classOf(body.source);
      return characters(new Array<CharacterClass>(min).fill(members), further(members, max - min, lazy, next));
    }
    for (let round = max; round > 0; round--) {
      const again = this.compile(body, rest);
      rest = round <= min ? again : lazy ? either(next, again) : either(again, next);
    }
    return rest;
  }
}
