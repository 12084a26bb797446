// PIVOT: one filtered aggregate for each value and each aggregate expression.
import { limitExceeded } from '../../errors/general.js';
import { invalidQuery } from '../../errors/queries.js';
import { pivotColumnNotComparable, pivotValueMismatch, pivotValueNotConstant } from '../../errors/reshaping.js';
import { excerpt } from '../../errors/text.js';
import { evaluateConstant } from '../../expression/interpret.js';
import { castTo, constant } from '../../plan/bound-nodes.js';
import { containsKind, isFoldable, referencesOf } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import type { Plan } from '../../plan/plan.js';
import type { Pivot } from '../../plan/relation.js';
import { INT, STRING } from '../../types/data-type.js';
import { isNumeric, isOrderable } from '../../types/predicates.js';
import { canCast } from '../../values/cast/cast.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { applyBuiltIn, filterAggregates } from '../expressions/calls.js';
import { withoutAlias } from '../expressions/resolve-expression.js';
import { Aggregation } from '../lowering/aggregation.js';
import { type Item, computeItems, computedItem, passedItem, resolveItems } from '../lowering/select-list.js';
import { withSessionsMerged } from '../lowering/time-windows.js';
import { namesIn } from '../namespace.js';
import { prerequisiteRows } from '../prerequisite.js';
import { type Scope, freshScope } from '../scope.js';
import { aggregatesOf, selectFromGroups } from './aggregate.js';

interface PivotValue {
  readonly value: Bound;
  readonly name: string;
}

export function resolvePivot(node: Pivot, input: Scope, context: Context): Scope {
  const names = namesIn(input, context);
  const column = resolve(node.column, names);
  if (!isOrderable(column.type)) throw pivotColumnNotComparable(column);
  const aggregates = resolveItems(aggregatesOf(node, input, context), input, context);
  const plain = aggregates.find(({ value }) => !containsKind(value, 'aggregate'));
  if (plain) throw invalidQuery(`A pivot needs aggregates, and ${excerpt(plain.value.text)} is none.`);
  const used = referencesOf([column, ...aggregates.map(({ value }) => value)]);
  const keys = node.keys
    ? resolveItems(node.keys, input, context)
    : input.fields.filter((field) => !used.has(field.column.id)).map(passedItem);
  const values =
    node.values?.map((value) => givenValue(value, column, names)) ?? foundValues(node, column, input, context);
  return pivot(keys, column, values, aggregates, names);
}

export function pivot(
  keys: readonly Item[],
  column: Bound,
  values: readonly PivotValue[],
  aggregates: readonly Item[],
  names: Namespace,
): Scope {
  // Where all aggregates are numbers or booleans, Spark gives NULL for a cell with no rows, even for a count.
  const emptyIsNull = aggregates.every(({ value: { type } }) => isNumeric(type) || type.kind === 'boolean');
  const rows = applyBuiltIn('count', [constant(INT, 1)], names);
  const cells = values.flatMap(({ value, name }) => {
    const matches = applyBuiltIn('<=>', [column, value], names);
    const occurs = applyBuiltIn('>', [filterAggregates(rows, matches), constant(INT, 0)], names);
    return aggregates.map((aggregate) => {
      const cell = filterAggregates(aggregate.value, matches);
      const title = aggregates.length > 1 ? `${name}_${aggregate.field.name}` : name;
      return computedItem(title, emptyIsNull ? applyBuiltIn('when', [occurs, cell], names) : cell);
    });
  });
  const draft = { plan: names.scope.plan };
  const keyValues = keys.map(({ value }) => value);
  const sources = withSessionsMerged(keyValues, names.scope, draft, names.context);
  const aggregation = new Aggregation({ ...names.scope, plan: draft.plan }, keyValues, undefined, sources);
  const { plan, fields } = selectFromGroups([...keys, ...cells], aggregation);
  return freshScope(plan, fields);
}

function titled(value: Bound, { settings }: Context): PivotValue {
  return { value, name: (evaluateConstant(castTo(value, STRING, settings)) as string | null) ?? 'null' };
}

function givenValue(written: Expression, column: Bound, names: Namespace): PivotValue {
  const { settings } = names.context;
  const value = resolve(withoutAlias(written, names.context.settings), names);
  if (!isFoldable(value)) throw pivotValueNotConstant(value.text);
  if (!canCast(value.type, column.type, 'legacy')) throw pivotValueMismatch(value, column.type);
  const name = written.kind === 'alias' ? written.names[0] : titled(value, names.context).name;
  return { name, value: castTo(value, column.type, settings) };
}

/** The distinct values of a column, in order. */
export function foundValues(node: object, key: Bound, input: Scope, context: Context): PivotValue[] {
  const setting = 'spark.sql.pivotMaxValues';
  const limit = context.settings.count(setting);
  const draft = { plan: input.plan };
  const [{ column }] = computeItems([computedItem('value', key)], draft);
  const distinct: Plan = { kind: 'distinct', input: draft.plan, keys: [column] };
  const first: Plan = { kind: 'limit', input: distinct, offset: 0, count: limit + 1 };
  const sorted: Plan = { kind: 'sort', input: first, orders: [{ key: column, ascending: true, nullsFirst: true }] };
  const rows = prerequisiteRows(node, sorted, [column], context);
  if (rows.length > limit)
    throw limitExceeded(`The number of values of ${excerpt(key.text)} to pivot on`, limit, setting);
  return rows.map(([value]) => titled(constant(key.type, value), context));
}
