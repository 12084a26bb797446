import type { Folding } from './character-sets.js';

/** A parsed regular expression. A `leaf` is JS source that matches `width` characters or more, in one way. */
export type RegexNode =
  | { readonly kind: 'leaf'; readonly source: string; readonly width: 0 | 1 }
  | { readonly kind: 'sequence' | 'choice'; readonly items: readonly RegexNode[] }
  | { readonly kind: 'capture'; readonly index: number; readonly body: RegexNode }
  | { readonly kind: 'atomic'; readonly body: RegexNode }
  | { readonly kind: 'look'; readonly behind: boolean; readonly negated: boolean; readonly body: RegexNode }
  | {
      readonly kind: 'repeat';
      readonly min: number;
      readonly max: number;
      readonly lazy: boolean;
      readonly body: RegexNode;
    }
  | { readonly kind: 'backreference'; readonly index: number; readonly folding: Folding }
  | { readonly kind: 'searchStart' };

export interface RegexSyntax {
  readonly root: RegexNode;
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, number>;
}

/** The text of each group, 0 being the whole match, and the offset at which the match starts. */
export type Match = readonly (string | undefined)[] & { readonly 0: string; readonly index: number };

/** Finds the first match at the offset `from` or later. `\G` matches at `previousEnd`. */
export type Finder = (text: string, from: number, previousEnd: number) => Match | null;

export function childrenOf(node: RegexNode): readonly RegexNode[] {
  return 'items' in node ? node.items : 'body' in node ? [node.body] : [];
}

export function containsNode(node: RegexNode, test: (node: RegexNode) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => containsNode(child, test));
}
