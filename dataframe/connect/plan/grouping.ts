// Groupings and pivots as messages.
import { invalidArgument, unsupported } from '../../../lib/errors/general.js';
import { positionOutOfRange } from '../../../lib/errors/queries.js';
import { quoteName } from '../../../lib/errors/text.js';
import type { Expression } from '../../../lib/plan/expression.js';
import type { Aggregate, Grouping, Pivot } from '../../../lib/plan/relation.js';
import { isNumeric } from '../../../lib/types/predicates.js';
import type { Sent } from '../wire/codec.js';
import type { Draft } from './draft.js';
import { ExpressionWriter, pathText } from './expressions.js';
import { callMessage, scalarMessage } from './literals.js';

const GROUP_TYPES = { keys: 1, rollup: 2, cube: 3, pivot: 4, sets: 5 };

const columnMessage = (name: string): Sent<'Expression'> => ({
  unresolvedAttribute: { unparsedIdentifier: pathText([name]) },
});

export function integerOf(expression: Expression | undefined): number | undefined {
  const isInteger = expression?.kind === 'literal' && expression.type.kind === 'int' && expression.value !== null;
  return isInteger ? Number(expression.value) : undefined;
}

function keyMessage(key: Expression, input: Sent<'Relation'>, draft: Draft): Sent<'Expression'> {
  const position = integerOf(key);
  if (position === undefined) return new ExpressionWriter(draft).one(key);
  return draft.gap(async () => {
    const { fields } = await draft.server.schema(input);
    if (position < 1 || position > fields.length) throw positionOutOfRange('GROUP', position, fields.length);
    return columnMessage(fields[position - 1].name);
  });
}

/** `groupBy().sum()` and its kin, which depend on the input's types. */
async function numericAggregates(
  name: string,
  expressions: readonly Sent<'Expression'>[],
  input: Sent<'Relation'>,
  { server }: Draft,
): Promise<Sent<'Expression'>[]> {
  if (expressions.length === 0) {
    const numeric = (await server.schema(input)).fields.filter(({ dataType }) => isNumeric(dataType));
    return numeric.map((field) => callMessage(name, [columnMessage(field.name)]));
  }
  const { fields } = await server.schema({ project: { input, expressions } });
  const wrong = fields.find(({ dataType }) => !isNumeric(dataType));
  if (wrong) throw invalidArgument(`${name}() takes numeric columns, and ${quoteName(wrong.name)} is none.`);
  return expressions.map((column) => callMessage(name, [column]));
}

function pivotValue(value: Expression): Sent<'Literal'> {
  if (value.kind !== 'literal') throw unsupported("On a Spark server, a pivot's value that is no plain constant");
  return scalarMessage(value.type, value.value);
}

export function aggregateMessage(node: Aggregate | Pivot, input: Sent<'Relation'>, draft: Draft): Sent<'Aggregate'> {
  const write = new ExpressionWriter(draft);
  const isPivot = node.kind === 'pivot';
  const grouping: Grouping = isPivot ? { kind: 'keys', keys: node.keys ?? [] } : node.grouping;
  const message: Sent<'Aggregate'> = {
    input,
    groupType: GROUP_TYPES[isPivot ? 'pivot' : grouping.kind],
    groupingExpressions: grouping.keys.map((key) => keyMessage(key, input, draft)),
    groupingSets: grouping.kind === 'sets' ? grouping.sets.map((set) => ({ groupingSet: write.all(set) })) : [],
    pivot: isPivot ? { col: write.one(node.column), values: node.values?.map(pivotValue) } : undefined,
  };
  const { numeric, aggregates = [] } = node;
  if (!numeric) return { ...message, aggregateExpressions: write.all(aggregates) };
  const columns = write.all(numeric.columns);
  return draft.gap(async () => ({
    ...message,
    aggregateExpressions: await numericAggregates(numeric.function, columns, input, draft),
  }));
}
