// Turns chains of operators into lists, so that their length is not bounded by the stack.
import { claimMemory } from '../../heap.js';
import type { Expression, FunctionCall } from '../../plan/expression.js';

const BYTES_PER_OPERAND = 256;

export interface Chain {
  readonly operands: readonly Expression[];
  /** The text of the whole, with the brackets where they were. */
  text(operands: readonly string[]): string;
}

/** The operands of a tree of ANDs, or of ORs. */
export function chainOf(call: FunctionCall): Chain | undefined {
  const name = call.name.toLowerCase();
  const isLink = (node: Expression): node is FunctionCall =>
    node.kind === 'call' && node.name === call.name && node.args.length > 1;
  if ((name !== 'and' && name !== 'or') || !isLink(call)) return undefined;
  const operands: Expression[] = [];
  const gaps = [''];
  const pending: (Expression | string)[] = [call];
  for (let next; (next = pending.pop());) {
    if (typeof next === 'string') gaps[operands.length] += next;
    else if (isLink(next)) {
      const [first, ...others] = next.args;
      for (const arg of others.reverse()) pending.push(')', arg, ` ${name.toUpperCase()} `);
      pending.push(first, '('.repeat(others.length));
    } else {
      claimMemory(BYTES_PER_OPERAND, 'the expressions of this query');
      gaps[operands.push(next)] = '';
    }
  }
  return { operands, text: (texts) => texts.reduce((whole, text, at) => whole + text + (gaps[at + 1] ?? ''), gaps[0]) };
}

const ARITHMETIC = new Set(['+', '-', '*', '/']);

/** The operations of `a + b - c …`, innermost first. Each is the first argument of the next. */
export function operationsOf(expression: Expression): FunctionCall[] {
  const operations: FunctionCall[] = [];
  for (
    let node = expression;
    node.kind === 'call' && ARITHMETIC.has(node.name) && node.args.length === 2;
    node = node.args[0]
  )
    operations.push(node);
  return operations.reverse();
}
