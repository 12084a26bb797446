// Functions that stand in FROM, and LATERAL VIEW.
import { wrongArgumentCount } from '../../errors/arguments.js';
import { unresolvedTableFunction } from '../../errors/names.js';
import { notAGenerator, rangeNotConstant, rangeNotInteger } from '../../errors/queries.js';
import { evaluateConstant } from '../../expression/interpret.js';
import { castTo } from '../../plan/bound-nodes.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Expression, FunctionCall } from '../../plan/expression.js';
import type { LateralView, TableFunction } from '../../plan/relation.js';
import { implicitCastTarget } from '../../types/coercion.js';
import { BIGINT } from '../../types/data-type.js';
import type { Exact } from '../../values/value.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { inParameterOrder } from '../expressions/arguments.js';
import { bindCall, findFunction } from '../expressions/calls.js';
import { addGenerator, generatedFields } from '../lowering/generators.js';
import { constantNames, namesIn } from '../namespace.js';
import { type Scope, freshScope } from '../scope.js';
import { resolveRange } from './sources.js';

/** UNNEST is syntax, which leaves its name free for a user's table function. */
function callOfTable({ call, ordinality }: TableFunction, context: Context): FunctionCall {
  if (call.name.toLowerCase() !== 'unnest' || call.args.length === 0) return call;
  if (ordinality) return { ...call, name: 'unnest with ordinality' };
  return findFunction(call, context)?.bindTable ? call : { ...call, name: 'unnest arrays' };
}

export function resolveTableFunction(node: TableFunction, context: Context): Scope {
  const call = callOfTable(node, context);
  const names = constantNames(context);
  const definition = findFunction(call, context);
  if (!definition && call.name.toLowerCase() === 'range') return rangeOf(call.args, names);
  if (definition?.bindTable) {
    const args = inParameterOrder(call.name, call.args, definition) as Expression[];
    return context.resolveRelation(definition.bindTable(args), context);
  }
  const bound = definition && bindCall(call, names);
  if (bound?.kind !== 'generator') throw unresolvedTableFunction(call.name);
  const draft = { plan: names.scope.plan };
  const fields = addGenerator(bound, draft);
  return freshScope(draft.plan, fields);
}

function rangeOf(args: readonly Expression[], names: Namespace): Scope {
  if (args.length < 1 || args.length > 4) throw wrongArgumentCount('range', '1 to 4', args.length);
  const values = args.map((arg) => {
    const bound = resolve(arg, names);
    if (!isFoldable(bound)) throw rangeNotConstant(bound.text);
    const value =
      implicitCastTarget(bound.type, BIGINT, true) && evaluateConstant(castTo(bound, BIGINT, names.context.settings));
    if (value == null) throw rangeNotInteger(bound.text);
    return value as Exact;
  });
  const [start, end, step = 1] = values.length === 1 ? [0, ...values] : values;
  return resolveRange(start, end, step);
}

export function resolveLateralView({ call, outer, alias, names }: LateralView, input: Scope, context: Context): Scope {
  const bound = resolve(call, namesIn(input, context));
  if (bound.kind !== 'generator') throw notAGenerator(bound.text);
  const draft = { plan: input.plan };
  const generator = { ...bound, outer: outer || bound.outer };
  const made = addGenerator(generator, draft, generatedFields(generator, names.length > 0 ? names : undefined));
  const fields = [...input.fields, ...made.map((added) => ({ ...added, qualifier: alias }))];
  return { plan: draft.plan, fields, hidden: input.hidden };
}
