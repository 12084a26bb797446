// The arguments of a call: named ones, stars and lambdas.
import { lambdaArityMismatch } from '../../errors/arguments.js';
import {
  duplicateLambdaParameter,
  parameterGivenTwice,
  positionAfterName,
  takesNoNamedArguments,
  unknownParameter,
} from '../../errors/names.js';
import { invalidQuery, misplacedGenerator, unsupportedCorrelation } from '../../errors/queries.js';
import { newColumn } from '../../plan/bound-nodes.js';
import { containsKind } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { type Expression, type FunctionCall, type Lambda, literalOf } from '../../plan/expression.js';
import type { FunctionDefinition, PendingLambda } from '../../plan/function.js';
import type { Settings } from '../../settings.js';
import { INT } from '../../types/data-type.js';
import { type Namespace, resolve } from '../context.js';
import { valuesNamed } from '../namespace.js';
import { labelOf, unwrapSql } from './labels.js';
import { expandStar } from './stars.js';

const LAMBDA_VARIABLE = 'namedlambdavariable()';

interface Argument {
  readonly value: Bound | PendingLambda;
  readonly label?: string;
}

export function writtenArguments(name: string, call: FunctionCall, settings: Settings): readonly Expression[] {
  const { args, distinct } = call;
  if (name === 'count' && args.length === 0 && settings.flag('spark.sql.legacy.allowParameterlessCount')) {
    return [literalOf(INT, null)];
  }
  const only = args.length === 1 ? unwrapSql(args[0], settings) : undefined;
  if (name !== 'count' || only?.kind !== 'star' || distinct || only.except || only.pattern) return args;
  if (only.target.length === 0) return [literalOf(INT, 1)];
  if (settings.flag('spark.sql.legacy.allowStarWithSingleTableIdentifierInCount')) return args;
  throw invalidQuery('count(table.*) is not allowed. Use count(*), or list the columns.');
}

/** Moves named arguments to their parameters' positions. */
export function inParameterOrder(
  name: string,
  args: readonly Expression[],
  { parameterNames }: FunctionDefinition,
): readonly (Expression | undefined)[] {
  const firstNamed = args.findIndex((arg) => arg.kind === 'namedArgument');
  if (firstNamed < 0) return args;
  if (!parameterNames) throw takesNoNamedArguments(name);
  const ordered: (Expression | undefined)[] = args.slice(0, firstNamed);
  for (const arg of args.slice(firstNamed)) {
    if (arg.kind !== 'namedArgument') throw positionAfterName(name);
    const position = parameterNames.findIndex((parameter) => parameter.toLowerCase() === arg.name.toLowerCase());
    if (position < 0) throw unknownParameter(name, arg.name, parameterNames);
    if (ordered[position]) throw parameterGivenTwice(name, arg.name);
    ordered[position] = arg.child;
  }
  return Array.from(ordered);
}

export function resolveArgument(given: Expression, names: Namespace): Argument[] {
  const arg = unwrapSql(given, names.context.settings);
  if (arg.kind === 'lambda') return [{ value: pendingLambda(arg, names) }];
  if (arg.kind === 'star') return expandStar(arg, names).map(({ field, value }) => ({ value, label: field.name }));
  const value = resolve(arg, names);
  if (value.kind === 'generator') throw misplacedGenerator('NESTED_IN_EXPRESSIONS', value.text);
  return [{ value, label: labelOf(arg, value, names.context.settings) }];
}

function pendingLambda({ parameters, body }: Lambda, names: Namespace): PendingLambda {
  const { context } = names;
  if (new Set(parameters.map((name) => context.settings.fold(name))).size < parameters.length) {
    throw duplicateLambdaParameter();
  }
  return {
    kind: 'pendingLambda',
    arity: parameters.length,
    bind(given) {
      if (given.length !== parameters.length) throw lambdaArityMismatch(parameters.length, given.length);
      const variables = parameters.map((name, index) => ({
        name,
        value: newColumn({ ...given[index], text: LAMBDA_VARIABLE }),
      }));
      const lookups = [valuesNamed(variables, context), ...names.lookups];
      const result = resolve(body, { ...names, lookups, keyFor: undefined });
      if (containsKind(result, 'subquery'))
        throw unsupportedCorrelation('A lambda cannot hold a subquery. Make that a column first.');
      return {
        kind: 'lambda',
        type: result.type,
        nullable: result.nullable,
        text: `lambdafunction(${[result.text, ...variables.map(() => LAMBDA_VARIABLE)].join(', ')})`,
        args: [result],
        parameters: variables.map(({ value }) => value.id),
      };
    },
  };
}
