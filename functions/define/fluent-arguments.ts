// Turns the JS arguments of a fluent function into expressions.
import { invalidArgument } from '../../lib/errors/general.js';
import { quoteName } from '../../lib/errors/text.js';
import type { Expression } from '../../lib/plan/expression.js';
import { Column } from '../column.js';
import { columnOrLiteral, columnOrName } from '../inputs.js';
import { type Parameter, parameterOf } from './parameter.js';
import type { Signature } from './signature.js';

let lambdaCount = 0;

export function argumentExpressions(
  name: string,
  { args, rest, fluent }: Signature,
  given: readonly unknown[],
): readonly Expression[] {
  let values = given.slice(0, given.findLastIndex((value) => value !== undefined) + 1);
  // As in PySpark, a function of any number of columns also takes them as one list.
  if (rest && values.length === 1 && Array.isArray(values[0])) values = values[0] as unknown[];
  const expressions = values.map((value, index) => {
    const declared = args[index] ?? rest;
    return declared ? argumentExpression(name, parameterOf(declared), value) : columnOrLiteral(value);
  });
  return fluent ? fluent(expressions) : expressions;
}

function argumentExpression(name: string, parameter: Parameter, value: unknown): Expression {
  if (value instanceof Column) return value.expression;
  if (parameter.lambda) return lambdaExpression(name, value);
  if (value === undefined && parameter.fallback !== undefined) return columnOrLiteral(parameter.fallback);
  if (parameter.fromJs) return parameter.fromJs(value as never);
  return parameter.literal ? columnOrLiteral(value) : columnOrName(value);
}

function lambdaExpression(name: string, value: unknown): Expression {
  if (typeof value !== 'function') throw invalidArgument(`${quoteName(name)} needs a function over Columns.`);
  const suffix = ++lambdaCount;
  const parameters = Array.from({ length: value.length }, (_, index) => `${'xyz'[index] ?? `p${index}`}_${suffix}`);
  const variables = parameters.map((parameter) => new Column({ kind: 'attribute', parts: [parameter] }));
  return { kind: 'lambda', parameters, body: columnOrLiteral((value as (...args: Column[]) => unknown)(...variables)) };
}
