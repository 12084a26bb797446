// Finds a function, lines up its arguments, and lets its definition type the call.
import { lambdaArityMismatch } from '../errors/arguments.js';
import {
  duplicateLambdaParameter,
  parameterGivenTwice,
  positionAfterName,
  takesNoNamedArguments,
  unknownParameter,
  unresolvedFunction,
} from '../errors/names.js';
import { locate } from '../errors/place.js';
import {
  clauseNotTaken,
  invalidAggregateFilter,
  invalidQuery,
  misplacedGenerator,
  unsupportedCorrelation,
} from '../errors/queries.js';
import { nullOnError } from '../errors/spark-error.js';
import { connect, newColumn, withRecipes } from '../plan/bound-nodes.js';
import { containsKind, isRandom, referencesOf, replaceIn } from '../plan/bound-tree.js';
import type { Bound, BoundOrder } from '../plan/bound.js';
import { type Expression, type FunctionCall, type Lambda, analyzed, callOf, literalOf } from '../plan/expression.js';
import type { CallSite, FunctionDefinition, FunctionRegistry, PendingLambda } from '../plan/function.js';
import { outputIds } from '../plan/plan-tree.js';
import { INT } from '../types/data-type.js';
import { chainOf } from './chains.js';
import { type Context, type Namespace, resolve } from './context.js';
import { labelOf, unwrapSql } from './labels.js';
import { namesIn, valuesNamed } from './namespace.js';
import { resolveOrder } from './orders.js';
import { expandStar } from './stars.js';

const CLAUSES = { distinct: 'DISTINCT', ignoreNulls: 'IGNORE NULLS', withinGroup: 'WITHIN GROUP' } as const;
const LAMBDA_VARIABLE = 'namedlambdavariable()';

interface Argument {
  readonly value: Bound | PendingLambda;
  readonly label?: string;
}

const seeds = new WeakMap<FunctionCall, number>();

function seedOf(call: FunctionCall): number {
  let seed = seeds.get(call);
  if (seed === undefined) seeds.set(call, (seed = Math.floor(Math.random() * Number.MAX_SAFE_INTEGER)));
  return seed;
}

export function findFunction({ name, definition }: FunctionCall, context: Context): FunctionDefinition | undefined {
  const key = name.toLowerCase();
  return definition ?? context.environment.functions.get(key) ?? context.builtIns.get(key);
}

/** A call that analysis itself makes, which no user's function can hide. */
export function builtIn(name: string, args: readonly (Bound | Expression)[], context: Context): FunctionCall {
  const expressions = args.map((arg) => ('nullable' in arg ? analyzed(arg) : arg));
  return { ...callOf(name), args: expressions, definition: context.builtIns.get(name) };
}

export function applyBuiltIn(name: string, args: readonly Bound[], names: Namespace): Bound {
  return bindCall(builtIn(name, args, names.context), names);
}

export function resolveCall(call: FunctionCall, names: Namespace): Bound {
  const { aggregation, context } = names;
  if (aggregation) {
    // After a grouping, an alias may hide the column that an aggregate function means.
    const early = nullOnError(bindCall)(call, namesIn(aggregation.input, context));
    if (early?.kind === 'aggregate') return early;
  }
  const bound = bindCall(call, names);
  const enclosing = context.outer?.aggregation;
  if (bound.kind !== 'aggregate' || !enclosing) return bound;
  // In a subquery, an aggregate of outer columns alone belongs to the outer query.
  const [used, own] = [[...referencesOf([bound]).keys()], outputIds(names.scope.plan)];
  return used.length > 0 && !used.some((id) => own.has(id)) ? enclosing.lift(bound) : bound;
}

export function bindCall(call: FunctionCall, names: Namespace, windowOrder?: readonly BoundOrder[]): Bound {
  const { context } = names;
  const name = call.name.toLowerCase();
  const definition = findFunction(call, context);
  if (!definition) {
    const known = [...context.builtIns.keys(), ...context.environment.functions.keys()];
    throw unresolvedFunction(
      call.name,
      known.map((candidate) => [candidate]),
    );
  }
  for (const [clause, text] of Object.entries(CLAUSES) as [keyof typeof CLAUSES, string][]) {
    if (call[clause] && !definition.clauses?.includes(clause)) throw clauseNotTaken(name, text);
  }
  const chain = chainOf(call);
  const args = inParameterOrder(name, chain?.operands ?? writtenArguments(name, call), definition).flatMap((arg) =>
    arg ? resolveArgument(arg, names) : [undefined],
  );
  const site: CallSite = {
    name,
    args: args.map((arg) => arg?.value),
    labels: args.map((arg) => arg?.label),
    fluent: call.definition !== undefined,
    settings: context.settings,
    allowFileAccess: context.environment.allowFileAccess,
    now: context.now,
    seed: seedOf(call),
    distinct: call.distinct === true,
    ignoreNulls: call.ignoreNulls,
    withinGroup: call.withinGroup?.map((order) => resolveOrder(order, names)),
    windowOrder,
    analyze: (expression) => resolve(expression, names),
  };
  try {
    const made = definition.bind(site);
    const bound =
      definition === context.builtIns.get(name) ? withRecipes(withSynonym(made, name, context.builtIns), site) : made;
    if (call.filter) return withFilter(bound, resolve(call.filter, names), name);
    return chain ? { ...bound, text: chain.text(argumentTexts(site)) } : bound;
  } catch (error) {
    throw locate(error, call.origin ?? `${name}(${argumentTexts(site).join(', ')})`);
  }
}

const mainNames = new WeakMap<FunctionRegistry, Map<unknown, string>>();

/** Synonyms share their `bind`. */
function withSynonym(bound: Bound, name: string, builtIns: FunctionRegistry): Bound {
  if ((bound.kind !== 'invoke' && bound.kind !== 'aggregate') || bound.name !== name) return bound;
  let names = mainNames.get(builtIns);
  if (!names) mainNames.set(builtIns, (names = new Map([...builtIns].map(([own, { bind }]) => [bind, own]))));
  const synonymOf = names.get(builtIns.get(name)?.bind);
  return synonymOf === name ? bound : { ...bound, synonymOf };
}

const argumentTexts = ({ args }: CallSite): string[] => args.map((arg) => (arg && 'text' in arg ? arg.text : '…'));

function writtenArguments(name: string, call: FunctionCall): readonly Expression[] {
  const { args, distinct } = call;
  const only = args.length === 1 ? unwrapSql(args[0]) : undefined;
  if (name !== 'count' || only?.kind !== 'star' || distinct || only.except || only.pattern) return args;
  if (only.target.length > 0) throw invalidQuery('count(table.*) is not allowed. Use count(*), or list the columns.');
  return [literalOf(INT, 1)];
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
    if (position < 0)
      throw unknownParameter(
        name,
        arg.name,
        parameterNames.map((parameter) => [parameter]),
      );
    if (ordered[position]) throw parameterGivenTwice(name, arg.name);
    ordered[position] = arg.child;
  }
  return Array.from(ordered);
}

function resolveArgument(given: Expression, names: Namespace): Argument[] {
  const arg = unwrapSql(given);
  if (arg.kind === 'lambda') return [{ value: pendingLambda(arg, names) }];
  if (arg.kind === 'star') return expandStar(arg, names).map(({ field, value }) => ({ value, label: field.name }));
  const value = resolve(arg, names);
  if (value.kind === 'generator') throw misplacedGenerator('NESTED_IN_EXPRESSIONS', value.text);
  return [{ value, label: labelOf(arg, value) }];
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

/** Restricts the aggregates of an expression to the rows that meet a condition. */
export function filterAggregates(bound: Bound, filter: Bound): Bound {
  return replaceIn(bound, (node) =>
    node.kind === 'aggregate'
      ? { ...node, filter: node.filter ? connect('and', [filter, node.filter]) : filter }
      : undefined,
  );
}

function withFilter(bound: Bound, filter: Bound, name: string): Bound {
  if (!containsKind(bound, 'aggregate')) throw clauseNotTaken(name, 'FILTER');
  if (
    filter.type.kind !== 'boolean' ||
    isRandom(filter) ||
    containsKind(filter, 'aggregate') ||
    containsKind(filter, 'over')
  ) {
    throw invalidAggregateFilter(filter.text);
  }
  return { ...filterAggregates(bound, filter), text: `${bound.text} FILTER (WHERE ${filter.text})` };
}
