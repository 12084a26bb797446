// Gives an expression its columns, functions and types.
import { ImmutableMap } from '../../immutable.js';
import { misplacedLambda } from '../../errors/arguments.js';
import { blame, currentBuilder, enterNode, leaveNode } from '../../errors/call-trace.js';
import { limitExceeded } from '../../errors/general.js';
import { foreignFrameColumn, invalidComputedName, misplacedStar } from '../../errors/names.js';
import { locate, originOf } from '../../errors/place.js';
import { invalidQuery } from '../../errors/queries.js';
import { evaluateConstant } from '../../expression/interpret.js';
import { claimMemory } from '../../heap.js';
import { constant, explicitCast } from '../../plan/bound-nodes.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { settledVariable } from '../../plan/environment.js';
import { type Attribute, type Cast, type Expression, type Let, analyzed, callOf } from '../../plan/expression.js';
import type { Settings } from '../../settings.js';
import { parseMultipartName, parseTypeOrSchema } from '../../sql/parse.js';
import { quoteIfNeeded } from '../../types/type-text.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { resolveSubquery } from '../lowering/subqueries.js';
import { matchAttribute } from '../namespace.js';
import { fullName, matchIn, noSuchColumn } from '../scope.js';
import { resolveCall } from './calls.js';
import { operationsOf } from './chains.js';
import { localConstant, resolveDatetimeLiteral } from './datetime-literal.js';
import { extract, extractPath } from './extract.js';
import { unwrapSql } from './labels.js';
import { resolveOver } from './over.js';
import { updateField } from './structs.js';

/** The functions that SQL lets stand without parentheses, by that spelling. */
const BARE_FUNCTIONS = new Map([
  ['current_date', 'current_date'],
  ['current_timestamp', 'current_timestamp'],
  ['current_user', 'current_user'],
  ['session_user', 'current_user'],
  ['user', 'current_user'],
  ['grouping__id', 'grouping_id'],
]);

const NESTING = 'flintframe.limit.nesting';
const OPERATIONS_PER_LEVEL = 10;
const BYTES_PER_EXPRESSION = 256;

export function resolveExpression(expression: Expression, names: Namespace): Bound {
  // An expression that uses a part twice at every level doubles with each.
  claimMemory(BYTES_PER_EXPRESSION, 'the expressions of this query');
  const outer = enterNode(expression);
  try {
    const bound = names.keyFor?.(expression) ?? resolveNode(expression, names);
    if ((bound.kind !== 'invoke' && bound.kind !== 'aggregate') || expression.kind === 'alias') return bound;
    return { ...bound, origin: originOf(expression.origin, bound) };
  } catch (error) {
    blame(error, currentBuilder());
    throw expression.origin ? locate(error, expression.origin) : error;
  } finally {
    leaveNode(outer);
  }
}

function resolveNode(expression: Expression, names: Namespace): Bound {
  const { settings } = names.context;
  const inner = (child: Expression): Bound => resolveExpression(child, names);
  switch (expression.kind) {
    case 'literal':
      return localConstant(expression.type, expression.value, names.context);
    case 'datetimeLiteral':
      return resolveDatetimeLiteral(expression, names.context);
    case 'analyzed':
      return expression.bound;
    case 'attribute':
      return resolveAttribute(expression, names);
    case 'call': {
      const operations = operationsOf(expression);
      if (operations.length < 2) return resolveCall(expression, names);
      const longest = settings.count(NESTING) * OPERATIONS_PER_LEVEL;
      if (operations.length > longest) throw limitExceeded('The length of a chain of operators', longest, NESTING);
      const [first, ...later] = operations;
      return later.reduce((left, call) => inner({ ...call, args: [analyzed(left), call.args[1]] }), inner(first));
    }
    case 'over':
      return resolveOver(expression, names);
    case 'subquery':
      return resolveSubquery(expression, names);
    case 'sqlText':
      return inner(unwrapSql(expression, settings));
    case 'cast':
      return resolveCast(expression, inner(expression.child), names.context);
    case 'extract':
      return extract(inner(expression.child), inner(expression.key), settings);
    case 'updateField':
      return updateField(
        inner(expression.child),
        expression.path,
        expression.value && inner(expression.value),
        settings,
      );
    case 'alias': {
      const child = inner(withoutAlias(expression, settings));
      return { ...child, text: `${child.text} AS ${quoteIfNeeded(expression.names[0])}` };
    }
    case 'computedName': {
      const parts = computedName(expression.name, names);
      return inner(expression.args ? callOf(parts.join('.'), ...expression.args) : { kind: 'attribute', parts });
    }
    case 'let':
      return resolveExpression(expression.body, bodyNames(expression, names));
    case 'star':
      throw misplacedStar();
    case 'lambda':
      throw misplacedLambda();
    case 'sortOrder':
      throw invalidQuery('A sort direction stands where a value is expected.');
    case 'namedArgument':
      throw invalidQuery('A named argument stands outside a call.');
  }
}

function resolveCast({ type, typeText, orNull }: Cast, child: Bound, { settings }: Context): Bound {
  const dependsOnSession = typeText !== undefined && settings.timestampType.kind !== 'timestamp';
  return explicitCast(child, dependsOnSession ? parseTypeOrSchema(typeText, settings) : type, settings, orNull);
}

export function withoutAlias(given: Expression, settings: Settings): Expression {
  const expression = unwrapSql(given, settings);
  return expression.kind === 'alias' ? withoutAlias(expression.child, settings) : expression;
}

/** The name that `IDENTIFIER(expression)` stands for. */
export function computedName(expression: Expression, names: Namespace): string[] {
  const bound = resolve(expression, names);
  const text = bound.type.kind === 'string' && isFoldable(bound) ? evaluateConstant(bound) : null;
  if (typeof text !== 'string') throw invalidComputedName(bound.text);
  return parseMultipartName(text);
}

/** The context of a SQL function's body, which sees its arguments and nothing else of its caller. */
export function bodyContext(
  { bindings: given, replaced: { key, definition } }: Pick<Let, 'bindings' | 'replaced'>,
  names: Namespace,
): Context {
  const { context } = names;
  const bindings = ImmutableMap(
    [...given].map(([name, value]) => [context.settings.fold(name), resolve(value, names)] as const),
  );
  const known = context.environment.functions;
  const functions = definition ? known.set(key, definition) : known.delete(key);
  return {
    ...context,
    environment: { ...context.environment, functions },
    bindings,
    outer: undefined,
    commonTables: context.commonTables.clear(),
  };
}

function bodyNames(node: Let, names: Namespace): Namespace {
  return { context: bodyContext(node, names), scope: { ...names.scope, fields: [], hidden: [] }, lookups: [] };
}

function firstFound({ lookups }: Namespace, attribute: Attribute): Bound | undefined {
  for (const lookup of lookups) {
    const found = lookup(attribute);
    if (found) return found;
  }
  return undefined;
}

/** Column names show a column of the enclosing query as `outer(table.column)`. */
function outerText({ text }: Bound, attribute: Attribute, context: Context): string {
  const match = context.outer && matchAttribute(attribute, context.outer.scope, context);
  return match ? `outer(${fullName(match.field).join('.')})${text.slice(match.written.length)}` : text;
}

function resolveAttribute(attribute: Attribute, names: Namespace): Bound {
  const { context, scope } = names;
  const { parts, frame } = attribute;
  const own = firstFound(names, attribute);
  if (own) return own;
  const outer = context.outer && firstFound(context.outer, attribute);
  if (outer) return { ...outer, text: outerText(outer, attribute, context) };
  if (frame) {
    const source = context.frames.get(frame)?.[0];
    throw source && !matchIn(source, parts, context.settings)
      ? noSuchColumn(parts, source.fields)
      : foreignFrameColumn(parts);
  }
  const bare = parts.length === 1 ? BARE_FUNCTIONS.get(parts[0].toLowerCase()) : undefined;
  if (bare) return { ...resolveCall(callOf(bare), names), ...(bare === 'grouping_id' && { text: parts[0] }) };
  const found = resolveBinding(parts, context) ?? resolveVariable(parts, context);
  if (!found) throw noSuchColumn(parts, scope.fields);
  return found;
}

/** A function's parameter, which the function's own name may qualify. */
function resolveBinding(parts: readonly string[], { bindings, settings }: Context): Bound | undefined {
  for (const at of parts.length > 1 ? [0, 1] : [0]) {
    const value = bindings.get(settings.fold(parts[at]));
    if (value) return extractPath(value, parts.slice(at + 1), settings);
  }
  return undefined;
}

function resolveVariable(parts: readonly string[], { environment, settings }: Context): Bound | undefined {
  const lower = parts.map((part) => part.toLowerCase());
  const at = lower[0] === 'system' && lower[1] === 'session' ? 2 : lower[0] === 'session' && parts.length > 1 ? 1 : 0;
  const variable = settledVariable(environment.variables.get(lower[at]));
  if (!variable) return undefined;
  const value = { ...constant(variable.value.type, variable.value.value, parts[at]), nullable: true };
  return extractPath(value, parts.slice(at + 1), settings);
}
