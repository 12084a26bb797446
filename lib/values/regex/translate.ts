// Runs a Java expression on JS's own engine, where the two agree.
import { type Finder, type RegexNode, type RegexSyntax, childrenOf, containsNode } from './syntax.js';

const isCapture = (node: RegexNode): boolean => node.kind === 'capture';

export function canBeEmpty(node: RegexNode): boolean {
  if (node.kind === 'leaf') return node.width === 0;
  if (node.kind === 'choice') return node.items.some(canBeEmpty);
  return node.kind === 'look' || (node.kind === 'repeat' && node.min === 0) || childrenOf(node).every(canBeEmpty);
}

function maySkipCapture(node: RegexNode): boolean {
  return (node.kind === 'choice' || (node.kind === 'repeat' && node.min === 0)) && containsNode(node, isCapture);
}

function differsInJs(node: RegexNode): boolean {
  switch (node.kind) {
    // In JS a reference to an unset group matches, and it cannot ignore case on its own.
    case 'backreference':
    case 'searchStart':
      return true;
    // JS rejects an empty round of a loop, and forgets the groups of earlier rounds.
    case 'repeat':
      return canBeEmpty(node.body) || (node.max > 1 && containsNode(node.body, maySkipCapture));
    // JS matches a look-behind backwards.
    case 'look':
      return node.behind && containsNode(node.body, (inner) => isCapture(inner) || inner.kind === 'atomic');
    default:
      return false;
  }
}

export interface Translation {
  readonly finder: Finder;
  /** The global expression, if it never matches nothing. JS then steps through a text as Java does. */
  readonly stepping?: RegExp;
}

/** Gives nothing for an expression that JS would read otherwise than Java. */
export function translate({ root }: RegexSyntax): Translation | undefined {
  if (containsNode(root, differsInJs)) return undefined;
  const javaGroups = [0];
  let jsGroups = 0;

  function emit(node: RegexNode): string {
    switch (node.kind) {
      case 'leaf':
        return node.source;
      case 'choice':
        return `(?:${node.items.map(emit).join('|')})`;
      case 'capture':
        javaGroups[node.index] = ++jsGroups;
        return `(${emit(node.body)})`;
      case 'atomic': {
        // A look-ahead never gives back what it matched.
        const group = ++jsGroups;
        return `(?=(${emit(node.body)}))(?:\\${group})`;
      }
      case 'look':
        return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${emit(node.body)})`;
      case 'repeat':
        return `(?:${emit(node.body)}){${node.min},${node.max === Infinity ? '' : node.max}}${node.lazy ? '?' : ''}`;
      default:
        return childrenOf(node).map(emit).join('');
    }
  }

  const expression = new RegExp(emit(root), 'gu');
  const renumbers = jsGroups >= javaGroups.length;
  const finder: Finder = (text, from) => {
    expression.lastIndex = from;
    const found = expression.exec(text);
    if (!found || !renumbers) return found;
    return Object.assign(
      javaGroups.map((group) => found[group]),
      { 0: found[0], index: found.index },
    );
  };
  return { finder, stepping: canBeEmpty(root) ? undefined : expression };
}
