// Matches by Java's rules, for the expressions that JS's engine would read otherwise.
import { widthAt, widthBefore } from '../text/code-points.js';
import { type Folding, simpleFold } from './character-sets.js';
import type { Finder, RegexNode, RegexSyntax } from './syntax.js';

/** Whether the rest of the expression matches from an offset. */
type Step = (at: number) => boolean;
type NodeOf<Kind> = Extract<RegexNode, { kind: Kind }>;

function fold(text: string, folding: Folding): string {
  return folding === 'none' ? text : text.replace(folding === 'ascii' ? /[A-Z]/g : /[^]/gu, simpleFold);
}

class Backtracker {
  private text = '';
  private previousEnd = 0;
  private end = 0;
  private groups: (string | undefined)[] = [];
  private readonly start: Step;

  constructor(root: RegexNode) {
    this.start = this.compile(root, (at) => (this.end = at) >= 0);
  }

  readonly find: Finder = (text, from, previousEnd) => {
    Object.assign(this, { text, previousEnd });
    for (let index = from; index <= text.length; index += widthAt(text, index)) {
      this.groups = [];
      if (this.start(index)) return Object.assign(this.groups, { 0: text.slice(index, this.end), index });
    }
    return null;
  };

  private compile(node: RegexNode, next: Step): Step {
    switch (node.kind) {
      case 'leaf': {
        const endOf = this.leaf(node.source);
        return (at) => {
          const end = endOf(at);
          return end >= 0 && next(end);
        };
      }
      case 'sequence':
        return node.items.reduceRight((rest: Step, item) => this.compile(item, rest), next);
      case 'choice': {
        const branches = node.items.map((item) => this.compile(item, next));
        return (at) => branches.some((branch) => branch(at));
      }
      case 'capture':
        return this.capture(node, next);
      case 'atomic': {
        let end = 0;
        const body = this.compile(node.body, (at) => (end = at) >= 0);
        return (at) => body(at) && next(end);
      }
      case 'look':
        return this.look(node, next);
      case 'repeat': {
        const { body, lazy } = node;
        const isRun = !lazy && body.kind === 'leaf' && body.width === 1;
        return isRun ? this.run(node, body.source, next) : this.loop(node, next);
      }
      case 'backreference':
        return (at) => {
          const wanted = this.groups[node.index];
          if (wanted === undefined) return false;
          const end = at + wanted.length;
          return fold(this.text.slice(at, end), node.folding) === fold(wanted, node.folding) && next(end);
        };
      case 'searchStart':
        return (at) => at === this.previousEnd && next(at);
    }
  }

  /** Gives the offset after the leaf, or -1. */
  private leaf(source: string): (at: number) => number {
    const expression = new RegExp(source, 'uy');
    return (at) => {
      expression.lastIndex = at;
      return expression.test(this.text) ? expression.lastIndex : -1;
    };
  }

  private capture({ index, body }: NodeOf<'capture'>, next: Step): Step {
    let start = 0;
    const inner = this.compile(body, (at) => {
      const earlier = this.groups[index];
      this.groups[index] = this.text.slice(start, at);
      if (next(at)) return true;
      this.groups[index] = earlier;
      return false;
    });
    return (at) => {
      const outer = start;
      start = at;
      const matched = inner(at);
      start = outer;
      return matched;
    };
  }

  private look({ behind, negated, body }: NodeOf<'look'>, next: Step): Step {
    let origin = 0;
    const inner = this.compile(body, (at) => !behind || at === origin);
    return (at) => {
      origin = at;
      let found = inner(at);
      for (let from = at; behind && !found && from > 0;) found = inner((from -= widthBefore(this.text, from)));
      return found !== negated && next(at);
    };
  }

  /** A greedy repetition of one character, which needs no recursion. */
  private run({ min, max }: NodeOf<'repeat'>, source: string, next: Step): Step {
    const endOf = this.leaf(source);
    return (at) => {
      const ends = [at];
      for (let end = endOf(at); end >= 0 && ends.length <= max; end = endOf(end)) ends.push(end);
      for (let count = ends.length - 1; count >= min; count--) if (next(ends[count])) return true;
      return false;
    };
  }

  private loop({ min, max, lazy, body }: NodeOf<'repeat'>, next: Step): Step {
    let state = { rounds: 0, start: -1 };
    const within = (entered: typeof state, step: Step, at: number): boolean => {
      const outer = state;
      state = entered;
      const matched = step(at);
      state = outer;
      return matched;
    };
    const decide: Step = (at) => {
      const { rounds, start } = state;
      // An empty round counts, and is the last.
      if (at === start || rounds >= max) return next(at);
      if (lazy && rounds >= min && next(at)) return true;
      return within({ rounds: rounds + 1, start: at }, round, at) || (!lazy && rounds >= min && next(at));
    };
    const round = this.compile(body, decide);
    return (at) => within({ rounds: 0, start: -1 }, decide, at);
  }
}

export function backtrackingFinder({ root }: RegexSyntax): Finder {
  return new Backtracker(root).find;
}
