// The fluent API's expressions as messages.
import { remoteUserFunction } from '../../../lib/errors/connect.js';
import { invalidArgument, unsupported } from '../../../lib/errors/general.js';
import type {
  Alias,
  Expression,
  FrameBoundary,
  FunctionCall,
  Over,
  SortOrder,
  Star,
} from '../../../lib/plan/expression.js';
import { quoteIfNeeded } from '../../../lib/types/type-text.js';
import type { Sent } from '../wire/codec.js';
import { isUserFunction, remoteCall } from './calls.js';
import { type Draft, planIdOf } from './draft.js';
import { hiddenKeyQualifier } from './join-keys.js';
import { constantMessage } from './literals.js';
import { typeMessage } from './types.js';

const TRY_MODE = 3;
const SUBQUERY_TYPES = { scalar: 1, exists: 2 };

export const pathText = (parts: readonly string[]): string => parts.map(quoteIfNeeded).join('.');

function starMessage({ target, pattern, frame }: Star): Sent<'Expression'> {
  const planId = frame && planIdOf(frame);
  if (pattern !== undefined) return { unresolvedRegex: { colName: [...target, `\`${pattern}\``].join('.'), planId } };
  return { unresolvedStar: target.length > 0 ? { unparsedTarget: `${pathText(target)}.*` } : { planId } };
}

export class ExpressionWriter {
  /** @param variables The parameters of the lambdas around the expressions. */
  constructor(
    private readonly draft: Draft,
    private readonly variables: readonly string[] = [],
  ) {}

  all(expressions: readonly Expression[]): Sent<'Expression'>[] {
    return expressions.map((expression) => this.one(expression));
  }

  one(node: Expression): Sent<'Expression'> {
    switch (node.kind) {
      case 'literal':
        return constantMessage(node.type, node.value);
      case 'attribute': {
        const { parts, frame } = node;
        if (!frame && this.variables.includes(parts[0])) return { unresolvedNamedLambdaVariable: { nameParts: parts } };
        const qualifier = frame && hiddenKeyQualifier(frame, parts[0], this.draft);
        if (qualifier) return { unresolvedAttribute: { unparsedIdentifier: pathText([qualifier, ...parts]) } };
        return { unresolvedAttribute: { unparsedIdentifier: pathText(parts), planId: frame && planIdOf(frame) } };
      }
      case 'star':
        return starMessage(node);
      case 'call':
        return { unresolvedFunction: this.call(node) };
      case 'alias':
        return { alias: this.alias(node) };
      case 'cast': {
        const evalMode = node.orNull ? TRY_MODE : undefined;
        return { cast: { expr: this.one(node.child), type: typeMessage(node.type), evalMode } };
      }
      case 'extract':
        return { unresolvedExtractValue: { child: this.one(node.child), extraction: this.one(node.key) } };
      case 'updateField': {
        const [structExpression, valueExpression] = [this.one(node.child), node.value && this.one(node.value)];
        return { updateFields: { structExpression, fieldName: pathText(node.path), valueExpression } };
      }
      case 'sortOrder':
        return { sortOrder: this.order(node) };
      case 'over':
        return { window: this.window(node) };
      case 'lambda': {
        const body = new ExpressionWriter(this.draft, [...this.variables, ...node.parameters]).one(node.body);
        return {
          lambdaFunction: { function: body, arguments: node.parameters.map((name) => ({ nameParts: [name] })) },
        };
      }
      case 'subquery':
        if (node.form === 'in') throw unsupported('On a Spark 4.0 server, a DataFrame in isin() (use a semi join)');
        this.draft.subqueries.add(node.query);
        return { subqueryExpression: { planId: planIdOf(node.query), subqueryType: SUBQUERY_TYPES[node.form] } };
      case 'sqlText':
        return { expressionString: { expression: node.sql } };
      default:
        // The other kinds come from our own parser and analyzer, and SQL goes to the server as text.
        throw unsupported(`On a Spark server, an expression of the kind ${node.kind}`);
    }
  }

  alias({ child, names, metadata }: Alias): Sent<'Alias'> {
    return { expr: this.one(child), name: names, metadata: metadata && JSON.stringify(metadata) };
  }

  order({ child, ascending, nullsFirst }: SortOrder): Sent<'SortOrder'> {
    return { child: this.one(child), direction: ascending ? 1 : 2, nullOrdering: nullsFirst ? 1 : 2 };
  }

  private call(call: FunctionCall): Sent<'Call'> {
    if (isUserFunction(call)) throw remoteUserFunction(call.name);
    if (call.filter || call.withinGroup || call.ignoreNulls)
      throw unsupported("On a Spark server, a call's clause outside SQL");
    const { name, args } = remoteCall(call);
    // Under this flag the server reads the name as a path, such as `database.function`.
    const isUserDefinedFunction = /[.`]/.test(name);
    return { functionName: name, arguments: this.all(args), isDistinct: call.distinct, isUserDefinedFunction };
  }

  private window({ child, window }: Over): Sent<'Window'> {
    if (typeof window === 'string') throw unsupported('On a Spark server, a named window outside SQL');
    const { partitionBy, orderBy, frame } = window;
    return {
      windowFunction: this.one(child),
      partitionSpec: this.all(partitionBy),
      orderSpec: orderBy.map((order) => this.order(order)),
      frameSpec: frame && {
        frameType: frame.unit === 'rows' ? 1 : 2,
        lower: this.boundary(frame.lower, 'unboundedPreceding'),
        upper: this.boundary(frame.upper, 'unboundedFollowing'),
      },
    };
  }

  private boundary(boundary: FrameBoundary, open: FrameBoundary): Sent<'Boundary'> {
    if (typeof boundary !== 'string') return { value: this.one(boundary) };
    if (boundary === 'currentRow') return { currentRow: true };
    if (boundary !== open) throw invalidArgument(`A window frame has ${boundary} at the wrong end.`);
    return { unbounded: true };
  }
}
