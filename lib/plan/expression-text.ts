// An expression that is not yet analyzed, as text for people to read.
import { excerpt } from '../errors/text.js';
import { quoteIfNeeded, sqlName } from '../types/type-text.js';
import type { Expression } from './expression.js';
import { literalText } from './literal-text.js';

const DEEPEST = 12;
const MOST_ARGUMENTS = 12;
const INFIX = /^(\W+|and|or)$/;

/** It is cut short where it grows long, and is inert in a terminal. */
export function expressionText(expression: Expression): string {
  let budget = 200;
  const path = (parts: readonly string[]): string[] => parts.map(quoteIfNeeded);
  const textAt = (node: Expression, depth: number): string => {
    if (depth > DEEPEST || budget-- < 0) return '…';
    const inner = (child: Expression): string => textAt(child, depth + 1);
    switch (node.kind) {
      case 'literal':
        return node.type.kind === 'string' ? `'${String(node.value)}'` : literalText(node.type, node.value);
      case 'attribute':
        return path(node.parts).join('.');
      case 'star':
        return [...path(node.target), node.pattern ?? '*'].join('.');
      case 'call': {
        const args = node.args.slice(0, MOST_ARGUMENTS).map(inner);
        if (node.args.length > MOST_ARGUMENTS) args.push('…');
        if (args.length === 2 && INFIX.test(node.name)) return `(${args.join(` ${node.name.toUpperCase()} `)})`;
        return `${node.name}(${node.distinct ? 'DISTINCT ' : ''}${args.join(', ')})`;
      }
      case 'alias':
        return `${inner(node.child)} AS ${path(node.names).join(', ')}`;
      case 'cast':
        return `${node.orNull ? 'TRY_' : ''}CAST(${inner(node.child)} AS ${sqlName(node.type)})`;
      case 'extract':
        return `${inner(node.child)}[${inner(node.key)}]`;
      case 'updateField':
        return `${node.value ? 'withField' : 'dropFields'}(${inner(node.child)}, ${path(node.path).join('.')})`;
      case 'sortOrder':
        return `${inner(node.child)} ${node.ascending ? 'ASC' : 'DESC'} NULLS ${node.nullsFirst ? 'FIRST' : 'LAST'}`;
      case 'over':
        return `${inner(node.child)} OVER (…)`;
      case 'lambda':
        return `(${node.parameters.join(', ')}) -> ${inner(node.body)}`;
      case 'sqlText':
        return node.sql;
      case 'analyzed':
        return node.bound.text;
      default:
        return `${node.kind}(…)`;
    }
  };
  return excerpt(textAt(expression, 0));
}
