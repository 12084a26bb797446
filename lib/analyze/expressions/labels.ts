// The names that expressions give their columns.
import { inheritBuilder } from '../../errors/call-trace.js';
import type { Bound } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import { parseExpression } from '../../sql/parse.js';

const parsed = new WeakMap<Expression, Expression>();

/** The tree behind `expr()`. It is kept, so that its random functions keep their seeds. */
export function unwrapSql(expression: Expression): Expression {
  if (expression.kind !== 'sqlText') return expression;
  let tree = parsed.get(expression);
  if (!tree) parsed.set(expression, (tree = parseExpression(expression.sql)));
  inheritBuilder(tree, expression);
  return tree;
}

/** The name that an expression has of itself: an alias, a column's or a field's. */
export function labelOf(given: Expression, bound: Bound): string | undefined {
  const expression = unwrapSql(given);
  if (expression.kind === 'alias') return expression.names[0];
  if (expression.kind === 'attribute') {
    const name = expression.parts[expression.parts.length - 1];
    // A bare `current_date` is a call.
    return bound.kind !== 'reference' && bound.text.endsWith('()') && expression.parts.length === 1 ? undefined : name;
  }
  if (expression.kind === 'extract' && expression.key.kind === 'literal' && typeof expression.key.value === 'string') {
    return expression.key.value;
  }
  return bound.kind === 'reference' && ['analyzed', 'computedName'].includes(expression.kind) ? bound.text : undefined;
}

/** The name of an expression's column in a select list. */
export function columnName(given: Expression, bound: Bound): string {
  const expression = unwrapSql(given);
  if (expression.kind === 'extract') return bound.text;
  if (expression.kind !== 'cast') return labelOf(expression, bound) ?? bound.text;
  let child = unwrapSql(expression.child);
  while (child.kind === 'cast' && !child.origin) child = unwrapSql(child.child);
  if (child.kind === 'alias') return child.names[0];
  if (child.kind !== 'attribute') return bound.text;
  // A cast of a plain column keeps the column's name.
  const name = child.parts[child.parts.length - 1];
  return bound.text.includes(`CAST(${name} AS `) ? name : bound.text;
}
