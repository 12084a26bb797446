// The columns of a SELECT, from their expressions to the plan nodes that compute them.
import { aliasInFunction, multipleAliases } from '../../errors/queries.js';
import { newColumn } from '../../plan/bound-nodes.js';
import { containsKind, findIn, referencesOf, substitute } from '../../plan/bound-tree.js';
import type { Bound, Reference } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import { extend } from '../../plan/plan-nodes.js';
import type { Assignment } from '../../plan/plan.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { columnName, unwrapSql } from '../expressions/labels.js';
import { withoutAlias } from '../expressions/resolve-expression.js';
import { expandStar } from '../expressions/stars.js';
import { matchAttribute, namesIn, valuesNamed } from '../namespace.js';
import { type Field, type Scope, fieldOf } from '../scope.js';
import { addGenerator, generatedFields } from './generators.js';
import { SELECT_LIST, checkRowWise } from './placement.js';
import { type Draft, columnsUsedBy, joinSubqueries } from './subqueries.js';
import { addWindows } from './windows.js';

export interface Item {
  readonly value: Bound;
  /** Its `column` is `value` itself where the item only passes a column on. */
  readonly field: Field;
  /** The aliases that were written: several only for a generator. */
  readonly aliases?: readonly string[];
  /** A generator's columns. */
  readonly generated?: readonly Field[];
}

const ALIAS_BARRIERS = new Map([
  ['aggregate', 'AGGREGATE_FUNC'],
  ['over', 'WINDOW'],
  ['generator', 'GENERATOR'],
] as const);

export function computedItem(name: string, value: Bound, more?: Partial<Field>): Item {
  return { value, field: fieldOf(name, newColumn(value), more) };
}

export function passedItem(field: Field): Item {
  return { value: field.column, field };
}

/** An item may use the aliases before it, where no input column has the name. */
export function resolveItems(expressions: readonly Expression[], scope: Scope, context: Context): Item[] {
  const aliases: { name: string; value: Reference }[] = [];
  const names = namesIn(scope, context, valuesNamed(aliases, context));
  const [aliasIds, generatedIds] = [new Set<number>(), new Set<number>()];
  return expressions.flatMap((expression) =>
    resolveItem(unwrapSql(expression, context.settings), names).map((item) => {
      const { value, field, aliases: written } = item;
      if (aliases.length > 0) checkAliasUse(value, aliasIds, generatedIds);
      if (value.kind === 'generator') {
        const generated = generatedFields(value, written);
        for (const { name, column } of generated) {
          aliases.push({ name, value: column });
          generatedIds.add(column.id);
        }
        return { ...item, generated };
      }
      if (written) {
        aliases.push({ name: field.name, value: { ...field.column, text: `lateralAliasReference(${field.name})` } });
        aliasIds.add(field.column.id);
      }
      return item;
    }),
  );
}

function resolveItem(expression: Expression, names: Namespace): Item[] {
  const { scope, context } = names;
  if (expression.kind === 'star') {
    const own = (field: Field): boolean => !context.outer || scope.fields.includes(field);
    return expandStar(expression, names).map(({ field, value }) =>
      value === field.column && own(field) ? passedItem(field) : computedItem(field.name, value),
    );
  }
  const value = resolve(withoutAlias(expression, context.settings), names);
  const child = withoutAlias(expression, context.settings);
  const match = child.kind === 'attribute' ? matchAttribute(child, scope, context) : undefined;
  const source = match?.rest.length === 0 ? match.field : undefined;
  if (expression.kind === 'alias') {
    const { names: aliases, metadata = source?.metadata } = expression;
    if (aliases.length > 1 && value.kind !== 'generator') throw multipleAliases(value.text);
    return [{ ...computedItem(aliases[0], value, { metadata }), aliases }];
  }
  const name = columnName(expression, value, context.settings);
  if (!source) return [computedItem(name, value)];
  return [passedItem(fieldOf(name, source.column, { ...source, qualifiedOnly: false }))];
}

/** Aggregates are computed first, then generators, then windows, and the other items last. */
function checkAliasUse(value: Bound, aliasIds: ReadonlySet<number>, generatedIds: ReadonlySet<number>): void {
  findIn(value, (node) => {
    const barrier = ALIAS_BARRIERS.get(node.kind as 'over');
    const comesLater = (id: number): boolean => aliasIds.has(id) || (node.kind === 'aggregate' && generatedIds.has(id));
    if (barrier && [...referencesOf([node]).keys()].some(comesLater)) throw aliasInFunction(barrier, node.text);
    return false;
  });
}

/** The items' values with the aliases that they use written out. */
export function standaloneValues(items: readonly Item[]): Bound[] {
  const definitions = new Map<number, Bound>();
  return items.map((item) => {
    const value = substitute(item.value, definitions);
    if (item.aliases) definitions.set(item.field.column.id, value);
    return value;
  });
}

/** Adds to the plan what the items need: generators, joins for subqueries, windows, and then their columns. */
export function computeItems(items: readonly Item[], draft: Draft): Field[] {
  const plain = items.flatMap((item) =>
    item.value.kind === 'generator' ? addGenerator(item.value, draft, item.generated).map(passedItem) : [item],
  );
  return stagesOf(plain).flatMap((stage) => computeStage(stage, draft));
}

/** Subqueries are joined before columns are computed, so one that uses an alias starts a new stage. */
function stagesOf(items: readonly Item[]): Item[][] {
  const stages: Item[][] = [[]];
  const aliasIds = new Set<number>();
  const usesAlias = (node: Bound): boolean =>
    node.kind === 'subquery' && columnsUsedBy(node).some((id) => aliasIds.has(id));
  for (const item of items) {
    if (aliasIds.size > 0 && findIn(item.value, usesAlias)) stages.push([]);
    stages[stages.length - 1].push(item);
    if (item.aliases) aliasIds.add(item.field.column.id);
  }
  return stages;
}

function computeStage(items: readonly Item[], draft: Draft): Field[] {
  const values = addWindows(
    items.map(({ value }) => joinSubqueries(value, draft)),
    draft,
  );
  const assignments: Assignment[] = [];
  const fields = items.map(({ field }, index) => {
    const value = values[index];
    if (value === field.column) return field;
    checkRowWise(value, SELECT_LIST);
    const column = { ...field.column, nullable: value.nullable };
    if (value.kind !== 'reference' || value.id !== column.id) assignments.push({ column, value });
    return { ...field, column };
  });
  draft.plan = extend(draft.plan, assignments);
  return fields;
}

/** Computes further columns on a plan, for the steps that analysis spells out itself. */
export function addColumns(expressions: readonly Expression[], draft: Draft, context: Context): Reference[] {
  const names = namesIn({ plan: draft.plan, fields: [], hidden: [] }, context);
  const items = expressions.map((expression) => {
    const value = resolve(expression, names);
    return computedItem(value.text, value);
  });
  return computeItems(items, draft).map(({ column }) => column);
}

export function windowedFields(items: readonly Item[]): Field[] {
  return items.filter(({ value }) => containsKind(value, 'over')).map(({ field }) => field);
}
