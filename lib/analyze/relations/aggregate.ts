// GROUP BY in all its forms, with HAVING.
import {
  aggregateAtPosition,
  aggregateInKey,
  tooManyGroupingKeys,
  unresolvedAllInGroupBy,
} from '../../errors/grouping.js';
import { invalidQuery, positionOutOfRange } from '../../errors/queries.js';
import { nullOnError } from '../../errors/spark-error.js';
import { quoteName } from '../../errors/text.js';
import { castTo } from '../../plan/bound-nodes.js';
import { childrenOf, containsKind, findIn } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { type Expression, analyzed } from '../../plan/expression.js';
import { sameExpression } from '../../plan/fingerprint.js';
import type { Aggregate, Grouping } from '../../plan/relation.js';
import { BOOLEAN } from '../../types/data-type.js';
import { isNumeric } from '../../types/predicates.js';
import { type Context, type Lookup, type Namespace, resolve } from '../context.js';
import { builtIn } from '../expressions/calls.js';
import { withoutAlias } from '../expressions/resolve-expression.js';
import { Aggregation } from '../lowering/aggregation.js';
import { isGroupingCall } from '../lowering/placement.js';
import { type Item, computeItems, resolveItems, standaloneValues, windowedFields } from '../lowering/select-list.js';
import {
  type TimeWindow,
  findTimeWindow,
  scopeWithWindow,
  useTimeWindow,
  useTimeWindowIn,
  withSessionsMerged,
} from '../lowering/time-windows.js';
import { namesIn, valuesNamed } from '../namespace.js';
import { type Scope, expressionOf } from '../scope.js';
import { applyCondition } from './filter.js';
import { isAll, positionOf } from './sort.js';

const MOST_CUBE_KEYS = 12;
const MOST_GROUPING_KEYS = 64;

export function resolveAggregate(node: Aggregate, source: Scope, context: Context): Scope {
  const { grouping, columns, having } = node;
  const window = timeWindowAmong([...grouping.keys, ...(columns ?? [])], source, context);
  const input = window ? scopeWithWindow(source, window) : source;
  const written = columns ?? [
    ...grouping.keys.map((key) => columnAt(key, source)),
    ...aggregatesOf(node, source, context),
  ];
  const resolved = resolveItems(written, input, context);
  const items = window ? useTimeWindowIn(resolved, window) : resolved;
  const values = standaloneValues(items);
  const aliases = valuesNamed(
    items.flatMap((item, index) => (item.aliases ? [{ name: item.field.name, value: values[index] }] : [])),
    context,
  );

  const outputs = valuesNamed(
    items.map((item, index) => ({ name: item.field.name, value: values[index] })),
    context,
  );
  const { settings } = context;
  const names = namesIn(input, context, ...(settings.flag('spark.sql.groupByAliases') ? [aliases, outputs] : []));
  const resolveKey = (key: Expression): Bound[] => {
    if (key.kind === 'star') return resolveItems([key], input, context).map(({ value }) => value);
    if (columns && key.kind === 'literal' && !settings.flag('spark.sql.groupByOrdinal')) return [resolve(key, names)];
    const position = columns && positionOf(key);
    const value =
      position === undefined
        ? resolve(withoutAlias(columnAt(key, source), context.settings), names)
        : valueAt(position, values);
    if (containsKind(value, 'aggregate')) throw aggregateInKey(value.text);
    return [window ? useTimeWindow(value, window) : value];
  };
  const byAll =
    columns &&
    grouping.keys.length === 1 &&
    isAll(grouping.keys[0], input, context) &&
    !aliases({ kind: 'attribute', parts: ['all'] });
  const listed = byAll ? keysForAll(values) : grouping.keys.flatMap(resolveKey);
  const keys = listed.filter((key, index) => listed.findIndex((other) => sameExpression(other, key)) === index);
  const sets = setsOf(grouping, listed, resolveKey)?.map((set) =>
    keys.map((key) => set.some((other) => sameExpression(other, key))),
  );
  if (sets && keys.length > MOST_GROUPING_KEYS) throw tooManyGroupingKeys(MOST_GROUPING_KEYS);

  const draft = { plan: input.plan };
  const sources = withSessionsMerged(keys, input, draft, context);
  const aggregation = new Aggregation({ ...input, plan: draft.plan }, keys, sets, sources);
  const condition =
    having && castTo(resolve(having, havingNames(aggregation, [aliases, outputs], context)), BOOLEAN, context.settings);
  return selectFromGroups(items, aggregation, window && condition ? useTimeWindow(condition, window) : condition);
}

export function selectFromGroups(items: readonly Item[], aggregation: Aggregation, having?: Bound): Scope {
  const lifted = items.map((item) => ({ ...item, value: aggregation.lift(item.value) }));
  const groups: Scope = { plan: aggregation.node, fields: [], hidden: [], aggregation };
  const draft = { plan: having ? applyCondition(having, groups, 'HAVING') : groups.plan };
  const fields = computeItems(lifted, draft);
  return { ...groups, plan: draft.plan, fields, windowed: windowedFields(items) };
}

/** The aggregates of a fluent grouping, where `sum()` with no columns means every numeric one. */
export function aggregatesOf(
  { aggregates = [], numeric }: Pick<Aggregate, 'aggregates' | 'numeric'>,
  input: Scope,
  context: Context,
): readonly Expression[] {
  if (!numeric) return aggregates;
  const all = input.fields.filter(({ column }) => isNumeric(column.type)).map(expressionOf);
  return (numeric.columns.length > 0 ? numeric.columns : all).map((column) => {
    const value = resolve(column, namesIn(input, context));
    if (!isNumeric(value.type))
      throw invalidQuery(`${numeric.function}() takes numeric columns, and ${quoteName(value.text)} is none.`);
    return builtIn(numeric.function, [value], context);
  });
}

/** In the fluent API an integer key is a position among the input's columns. */
function columnAt(key: Expression, { fields }: Scope): Expression {
  const position = positionOf(key);
  if (position === undefined) return key;
  if (position < 1 || position > fields.length) throw positionOutOfRange('GROUP', position, fields.length);
  return analyzed(fields[position - 1].column);
}

function valueAt(position: number, values: readonly Bound[]): Bound {
  if (position < 1 || position > values.length) throw positionOutOfRange('GROUP', position, values.length);
  if (containsKind(values[position - 1], 'aggregate')) throw aggregateAtPosition(position);
  return values[position - 1];
}

function keysForAll(values: readonly Bound[]): Bound[] {
  const keys = values.filter((value) => !findIn(value, (node) => node.kind === 'aggregate' || isGroupingCall(node)));
  const usesColumn = (node: Bound): boolean =>
    node.kind === 'reference' || (node.kind !== 'aggregate' && childrenOf(node).some(usesColumn));
  if (keys.length === 0 && values.some(usesColumn)) throw unresolvedAllInGroupBy();
  return keys.filter((key) => key.kind !== 'constant' || keys.every(({ kind }) => kind === 'constant'));
}

function setsOf(
  grouping: Grouping,
  keys: readonly Bound[],
  resolveKey: (key: Expression) => Bound[],
): Bound[][] | undefined {
  switch (grouping.kind) {
    case 'keys':
      return undefined;
    case 'sets':
      return grouping.sets.map((set) => set.flatMap(resolveKey));
    case 'rollup':
      return Array.from({ length: keys.length + 1 }, (_, dropped) => keys.slice(0, keys.length - dropped));
    case 'cube':
      if (keys.length > MOST_CUBE_KEYS) throw tooManyGroupingKeys(MOST_CUBE_KEYS);
      return keys.reduceRight<Bound[][]>((sets, key) => [...sets.map((set) => [key, ...set]), ...sets], [[]]);
  }
}

/** In HAVING a grouping key hides an alias, and an alias hides any other column. */
function havingNames(aggregation: Aggregation, outputs: readonly Lookup[], context: Context): Namespace {
  const names = namesIn(aggregation.input, context);
  const keyFor = (expression: Expression): Bound | undefined => {
    const found = nullOnError(resolve)(expression, names);
    return found && aggregation.isKey(found) ? found : undefined;
  };
  return {
    ...names,
    lookups: [keyFor, ...outputs, ...names.lookups],
    aggregation,
    keyFor: aggregation.hasComputedKey ? keyFor : undefined,
  };
}

const isWindowKey = (key: Expression, context: Context): boolean => {
  const call = withoutAlias(key, context.settings);
  return call.kind === 'call' && ['window', 'session_window'].includes(call.name.toLowerCase());
};

function timeWindowAmong(keys: readonly Expression[], input: Scope, context: Context): TimeWindow | undefined {
  return findTimeWindow(
    keys.filter((key) => isWindowKey(key, context)).map((key) => resolve(key, namesIn(input, context))),
  );
}
