// SELECT, and the methods that add, rename and drop columns.
import { duplicateColumn } from '../../errors/names.js';
import { aggregateInPipe, columnAliasCount, tableFunctionAliasCount } from '../../errors/queries.js';
import { findIn } from '../../plan/bound-tree.js';
import type { Drop, Project, Rename, RenameAll, SubqueryAlias, WithColumns } from '../../plan/relation.js';
import type { Context } from '../context.js';
import { unwrapSql } from '../expressions/labels.js';
import { Aggregation } from '../lowering/aggregation.js';
import {
  type Item,
  computeItems,
  computedItem,
  passedItem,
  resolveItems,
  windowedFields,
} from '../lowering/select-list.js';
import { findTimeWindow, scopeWithWindow, useTimeWindowIn } from '../lowering/time-windows.js';
import { matchAttribute } from '../namespace.js';
import { type Field, type Scope, fieldsNamed, projectedScope, sameName } from '../scope.js';
import { selectFromGroups } from './aggregate.js';

/** Computes items over a scope. If any is an aggregate, the whole input is one group. */
export function select(items: readonly Item[], input: Scope): Scope {
  const window = findTimeWindow(items.map(({ value }) => value));
  if (window) return select(useTimeWindowIn(items, window), scopeWithWindow(input, window));
  if (firstAggregate(items)) return selectFromGroups(items, new Aggregation(input, []));
  const draft = { plan: input.plan };
  const fields = computeItems(items, draft);
  return { ...projectedScope(input, draft.plan, fields), windowed: windowedFields(items) };
}

function firstAggregate(items: readonly Item[]): string | undefined {
  for (const { value } of items) {
    const found = findIn(value, (node) => node.kind === 'aggregate');
    if (found) return found.text;
  }
  return undefined;
}

export function resolveProject({ columns, piped }: Project, input: Scope, context: Context): Scope {
  const items = resolveItems(columns, input, context);
  const aggregate = piped ? firstAggregate(items) : undefined;
  if (aggregate !== undefined) throw aggregateInPipe(aggregate);
  return select(items, input);
}

export function resolveWithColumns({ columns, mustExist }: WithColumns, input: Scope, context: Context): Scope {
  const { settings } = context;
  const added = new Map<string, Item>();
  for (const item of resolveItems(columns, input, context)) {
    const { name } = item.field;
    if (added.has(settings.fold(name))) throw duplicateColumn(name);
    if (mustExist) fieldsNamed(input.fields, name, settings);
    added.set(settings.fold(name), item);
  }
  const unplaced = new Set(added.values());
  const items = input.fields.map((field) => {
    const item = added.get(settings.fold(field.name));
    if (!item) return passedItem(field);
    return unplaced.delete(item) ? item : computedItem(item.field.name, item.value);
  });
  return select([...items, ...unplaced], input);
}

function renamed(field: Field, name: string): Item {
  return computedItem(name, field.column, { metadata: field.metadata });
}

export function resolveRename({ renames }: Rename, input: Scope, { settings }: Context): Scope {
  const items = input.fields.map((field) => {
    const name = renames.reduce(
      (current, [from, to]) => (sameName(current, from, settings) ? to : current),
      field.name,
    );
    return name === field.name ? passedItem(field) : renamed(field, name);
  });
  return select(items, input);
}

export function resolveRenameAll(node: RenameAll, input: Scope): Scope {
  const { names } = node;
  if (names.length !== input.fields.length) {
    const isFunction = node.input.kind === 'tableFunction' && node.input.call.name.toLowerCase() !== 'unnest';
    const fault = isFunction ? tableFunctionAliasCount : columnAliasCount;
    throw fault(input.fields.length, names.length);
  }
  return select(
    input.fields.map((field, index) => renamed(field, names[index])),
    input,
  );
}

export function resolveDrop({ columns }: Drop, input: Scope, context: Context): Scope {
  const dropped = new Set(
    columns.flatMap((column) => {
      if (typeof column === 'string')
        return input.fields.filter(({ name }) => sameName(name, column, context.settings));
      const expression = unwrapSql(column, context.settings);
      const match = expression.kind === 'attribute' ? matchAttribute(expression, input, context) : undefined;
      return match?.rest.length === 0 ? input.fields.filter((field) => field.column.id === match.field.column.id) : [];
    }),
  );
  return projectedScope(
    input,
    input.plan,
    input.fields.filter((field) => !dropped.has(field)),
  );
}

export function qualify({ plan, fields, hidden }: Scope, qualifier: string): Scope {
  const rename = (field: Field): Field => ({ ...field, qualifier });
  return { plan, fields: fields.map(rename), hidden: hidden.filter((field) => !field.qualifiedOnly).map(rename) };
}

export function resolveAlias({ name }: SubqueryAlias, input: Scope): Scope {
  return qualify(input, name);
}
