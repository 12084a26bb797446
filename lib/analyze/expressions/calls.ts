// Finds a function, and lets its definition type the call.
import { leftOutFunction } from '../../errors/left-out.js';
import { unresolvedFunction } from '../../errors/names.js';
import { locate } from '../../errors/place.js';
import { clauseNotTaken, invalidAggregateFilter } from '../../errors/queries.js';
import { nullOnError } from '../../errors/spark-error.js';
import { connect } from '../../plan/bound-nodes.js';
import { containsKind, isRandom, referencesOf, replaceIn } from '../../plan/bound-tree.js';
import type { Bound, BoundOrder } from '../../plan/bound.js';
import { type Expression, type FunctionCall, analyzed, callOf } from '../../plan/expression.js';
import type { CallSite, FunctionDefinition } from '../../plan/function.js';
import { outputIds } from '../../plan/plan-tree.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { namesIn } from '../namespace.js';
import { inParameterOrder, resolveArgument, writtenArguments } from './arguments.js';
import { chainOf } from './chains.js';
import { resolveOrder } from './orders.js';

const CLAUSES = { distinct: 'DISTINCT', ignoreNulls: 'IGNORE NULLS', withinGroup: 'WITHIN GROUP' } as const;
const CLAUSE_KEYS = Object.keys(CLAUSES) as (keyof typeof CLAUSES)[];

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
    throw leftOutFunction(call.name) ?? unresolvedFunction(call.name, known);
  }
  for (const clause of CLAUSE_KEYS) {
    if (call[clause] && !definition.clauses?.includes(clause)) throw clauseNotTaken(name, CLAUSES[clause]);
  }
  const chain = chainOf(call);
  const args = inParameterOrder(
    name,
    chain?.operands ?? writtenArguments(name, call, context.settings),
    definition,
  ).flatMap((arg) => (arg ? resolveArgument(arg, names) : [undefined]));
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
    const bound = definition.bind(site);
    if (call.filter) return withFilter(bound, resolve(call.filter, names), name);
    return chain ? { ...bound, text: chain.text(argumentTexts(site)) } : bound;
  } catch (error) {
    throw locate(error, call.origin ?? `${name}(${argumentTexts(site).join(', ')})`);
  }
}

const argumentTexts = ({ args }: CallSite): string[] => args.map((arg) => (arg && 'text' in arg ? arg.text : '…'));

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
