// `describe`, `summary`, `stat.crosstab` and `stat.freqItems`.
import { invalidArgument } from '../../errors/general.js';
import { unknownStatistic } from '../../errors/queries.js';
import { quoteValue } from '../../errors/text.js';
import { castTo, constant } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import { defineOperation } from '../../plan/operation.js';
import type { Crosstab, FrequentItems, Summary } from '../../plan/relation.js';
import { ArrayType, BIGINT, DOUBLE, type DataType, INT, STRING } from '../../types/data-type.js';
import { isNumeric } from '../../types/predicates.js';
import { FrequentItemsAccumulator } from '../../values/sketch/frequent-items.js';
import type { Context, Namespace } from '../context.js';
import { applyBuiltIn, bindCall, builtIn } from '../expressions/calls.js';
import { Aggregation } from '../lowering/aggregation.js';
import { computedItem, passedItem } from '../lowering/select-list.js';
import { namedColumns, namesIn } from '../namespace.js';
import { type Scope, freshScope } from '../scope.js';
import { selectFromGroups } from './aggregate.js';
import { foundValues, pivot } from './pivot.js';
import { select } from './project.js';
import { stackRows } from './unpivot.js';

const FREQUENT_ITEMS = defineOperation(
  'frequent items',
  (type: DataType, size: number) => () => new FrequentItemsAccumulator(type, size),
);

const ALL_STATISTICS = ['count', 'mean', 'stddev', 'min', '25%', '50%', '75%', 'max'];

function statisticOf(written: string, column: Bound, names: Namespace): Bound {
  const { context } = names;
  const statistic = written.toLowerCase();
  const number = column.type.kind === 'string' ? castTo(column, DOUBLE, context.settings, 'try') : column;
  if (statistic === 'mean' || statistic === 'stddev') return applyBuiltIn(statistic, [number], names);
  if (['count', 'approx_count_distinct', 'min', 'max'].includes(statistic))
    return applyBuiltIn(statistic, [column], names);
  if (statistic === 'count_distinct')
    return bindCall({ ...builtIn('count', [column], context), distinct: true }, names);
  if (!statistic.endsWith('%')) throw unknownStatistic(written);
  const share = parseFloat(statistic) / 100;
  if (!(share >= 0 && share <= 1)) throw invalidArgument(`${quoteValue(written)} is no percentage from 0% to 100%.`);
  return applyBuiltIn('approx_percentile', [number, constant(DOUBLE, share)], names);
}

export function resolveSummary(node: Summary, input: Scope, context: Context): Scope {
  const names = namesIn(input, context);
  const statistics = node.statistics.length > 0 ? node.statistics : ALL_STATISTICS;
  const columns = namedColumns(node.names?.length ? node.names : undefined, input, context).filter(
    ({ type }) => isNumeric(type) || type.kind === 'string',
  );
  const aggregation = new Aggregation(input, []);
  const rows = statistics.map((statistic) => [
    constant(STRING, statistic),
    ...columns.map((column) =>
      castTo(aggregation.lift(statisticOf(statistic, column, names)), STRING, context.settings),
    ),
  ]);
  const draft = { plan: aggregation.node };
  const fields = stackRows(['summary', ...columns.map(({ text }) => text)], rows, draft);
  return freshScope(draft.plan, fields);
}

export function resolveCrosstab(node: Crosstab, input: Scope, context: Context): Scope {
  const names = namesIn(input, context);
  const [rows, columns] = namedColumns([node.rows, node.columns], input, context).map((column) =>
    applyBuiltIn('coalesce', [castTo(column, STRING, context.settings), constant(STRING, 'null')], names),
  );
  const count = computedItem('count', applyBuiltIn('count', [constant(INT, 1)], names));
  const key = computedItem(`${node.rows}_${node.columns}`, rows);
  const table = pivot([key], columns, foundValues(node, columns, input, context), [count], names);
  const filled = table.fields.map((field, index) =>
    index === 0
      ? passedItem(field)
      : computedItem(field.name, applyBuiltIn('coalesce', [field.column, constant(BIGINT, 0)], names)),
  );
  return select(filled, table);
}

export function resolveFrequentItems({ names, support }: FrequentItems, input: Scope, context: Context): Scope {
  if (!(support >= 1e-4 && support <= 1))
    throw invalidArgument(`The support must be from 0.0001 to 1, not ${support}.`);
  const items = namedColumns(names, input, context).map((column, index) =>
    computedItem(`${names[index]}_freqItems`, {
      kind: 'aggregate',
      name: 'frequent items',
      type: new ArrayType(column.type, column.nullable),
      nullable: false,
      text: `frequent_items(${column.text})`,
      args: [column],
      takesNull: [true],
      distinct: false,
      operation: FREQUENT_ITEMS(column.type, Math.floor(1 / support)),
    }),
  );
  return selectFromGroups(items, new Aggregation(input, []));
}
