// The names that expressions give their columns.
import { inheritBuilder } from '../../errors/call-trace.js';
import type { Bound } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import type { Settings } from '../../settings.js';
import { dialectOf, parseExpression } from '../../sql/parse.js';

const parsed = new WeakMap<Expression, { readonly dialect: string; readonly tree: Expression }>();

/** The tree behind `expr()`. It is kept, so that its random functions keep their seeds. */
export function unwrapSql(expression: Expression, settings: Settings): Expression {
  if (expression.kind !== 'sqlText') return expression;
  const [known, dialect] = [parsed.get(expression), dialectOf(settings)];
  const tree = known?.dialect === dialect ? known.tree : parseExpression(expression.sql, settings);
  parsed.set(expression, { dialect, tree });
  inheritBuilder(tree, expression);
  return tree;
}

/** The name that an expression has of itself: an alias, a column's or a field's. */
export function labelOf(given: Expression, bound: Bound, settings: Settings): string | undefined {
  const expression = unwrapSql(given, settings);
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
export function columnName(given: Expression, bound: Bound, settings: Settings): string {
  const expression = unwrapSql(given, settings);
  if (expression.kind === 'extract') return bound.text;
  if (expression.kind !== 'cast') return labelOf(expression, bound, settings) ?? bound.text;
  let child = unwrapSql(expression.child, settings);
  while (child.kind === 'cast' && !child.origin) child = unwrapSql(child.child, settings);
  if (child.kind === 'alias') return child.names[0];
  if (child.kind !== 'attribute') return bound.text;
  // A cast of a plain column keeps the column's name.
  const name = child.parts[child.parts.length - 1];
  return bound.text.includes(`CAST(${name} AS `) ? name : bound.text;
}
