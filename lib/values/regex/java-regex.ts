import { regexTooDemanding } from '../../errors/patterns.js';
import { causedBy } from '../../errors/spark-error.js';
import { boundedCache } from '../bounded-cache.js';
import { hasSurrogates, widthAt } from '../text/code-points.js';
import { backtrackingFinder } from './backtrack.js';
import { ClassReplacer } from './class-replacer.js';
import { parseRegex } from './parse-regex.js';
import type { Finder, Match, RegexSyntax } from './syntax.js';
import { translate } from './translate.js';

const PLAIN_PUNCTUATION = /^(?:[\t\n ,;:/_=&@#~-]|\\[.|^$*+?()[\]\\])+$/;

const REPLACEMENTS_WORTH_A_TABLE = 64;

/** Where the parts of a text end. */
const cuts = new Int32Array(64);

/** Twice as fast as `String.split` on a short text, since it never leaves compiled code. */
function splitAt(text: string, separator: string): string[] {
  let count = 0;
  for (let end = text.indexOf(separator); end >= 0; end = text.indexOf(separator, end + separator.length)) {
    if (count === cuts.length - 1) return text.split(separator);
    cuts[count++] = end;
  }
  cuts[count++] = text.length;
  const parts = new Array<string>(count);
  for (let index = 0, start = 0; index < count; start = cuts[index++] + separator.length)
    parts[index] = text.slice(start, cuts[index]);
  return parts;
}

/** Java's search can stop between the halves of a character. Spark then writes each half as `?`. */
export function withoutHalves(text: string): string {
  return text.replace(/[\ud800-\udfff]/gu, '?');
}

/** A regular expression that matches as Java's does. */
export class JavaRegex {
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, number>;
  private readonly finder: Finder;
  private readonly stepping?: RegExp;
  /** The one text that matches, if the pattern is as simple as that. */
  readonly plainText?: string;
  private replacements = 0;
  private classReplacer?: ClassReplacer;

  constructor(
    readonly pattern: string,
    readonly syntax: RegexSyntax,
  ) {
    this.groupCount = syntax.groupCount;
    this.names = syntax.names;
    if (PLAIN_PUNCTUATION.test(pattern)) this.plainText = pattern.replace(/\\(.)/g, '$1');
    try {
      const translation = translate(syntax);
      this.finder = translation?.finder ?? backtrackingFinder(syntax);
      this.stepping = translation?.stepping;
    } catch (error) {
      throw causedBy(regexTooDemanding(pattern), error);
    }
  }

  find(text: string, from = 0, previousEnd = from): Match | null {
    try {
      return this.finder(text, from, previousEnd);
    } catch (error) {
      throw causedBy(regexTooDemanding(this.pattern), error);
    }
  }

  /** Replaces every match with text that has no `$`, if there is a quick way to. */
  replaceQuickly(text: string, replacement: string): string | undefined {
    if (++this.replacements === REPLACEMENTS_WORTH_A_TABLE) this.classReplacer = ClassReplacer.of(this.syntax.root);
    return (
      this.classReplacer?.replace(text, replacement) ?? (this.stepping && text.replace(this.stepping, replacement))
    );
  }

  /** The match after `previous`. */
  findNext(text: string, previous: Match): Match | null {
    const { index } = previous;
    if (previous[0] !== '') return this.find(text, index + previous[0].length);
    // Java steps over one UTF-16 unit. JS would step back to the start of a pair, so its first half is hidden.
    const searched = widthAt(text, index) === 2 ? `${text.slice(0, index)}\ufffd${text.slice(index + 1)}` : text;
    return this.find(searched, index + 1, index);
  }

  /** The parts between matches: at most `limit` of them, if that is positive. Empty parts at the end are kept. */
  split(text: string, limit = -1): string[] {
    if (this.plainText !== undefined && limit <= 0) return splitAt(text, this.plainText);
    const parts: string[] = [];
    let start = 0;
    let cutsPairs = false;
    for (let match = this.find(text); match && parts.length + 1 !== limit; match = this.findNext(text, match)) {
      if (match[0] === '' && match.index === 0) continue;
      cutsPairs ||= match[0] === '';
      parts.push(text.slice(start, match.index));
      start = match.index + match[0].length;
    }
    parts.push(text.slice(start));
    return cutsPairs && hasSurrogates(text) ? parts.map(withoutHalves) : parts;
  }
}

/** It fails on what Java refuses, and on the few things that only Java can match. */
export function compileJavaRegex(pattern: string, ignoreCase = false): JavaRegex {
  return new JavaRegex(pattern, parseRegex(pattern, ignoreCase ? 'iu' : ''));
}

const anchored = boundedCache(16, (pattern: string) => {
  const syntax = parseRegex(pattern, '');
  const [start, end] = ['^', '$'].map((source) => ({ kind: 'leaf', source, width: 0 }) as const);
  return new JavaRegex(pattern, { ...syntax, root: { kind: 'sequence', items: [start, syntax.root, end] } });
});

export function matchesWhole(pattern: string, text: string): boolean {
  return anchored(pattern).find(text) !== null;
}
