// A view of SQL text follows the views, functions and variables that it names, and keeps its settings and its columns.
import { viewColumnChanged, viewTypeChanged } from '../../errors/commands.js';
import { SparkError } from '../../errors/spark-error.js';
import { castTo } from '../../plan/bound-nodes.js';
import type { Environment, View } from '../../plan/environment.js';
import type { Relation } from '../../plan/relation.js';
import { canUpCast } from '../../types/coercion.js';
import type { Context } from '../context.js';
import { computedItem } from '../lowering/select-list.js';
import { type Field, type Scope, sameName } from '../scope.js';
import { resolveRenameAll, select } from './project.js';

/** `undefined` for a view that reads the one which it replaced. Spark refuses that, and here it stays as it was made. */
const firstColumns = new WeakMap<View, readonly Field[] | undefined>();

export function resolveView(key: string, view: View, outer: Context): Scope {
  const context = {
    ...outer,
    outer: undefined,
    commonTables: outer.commonTables.clear(),
    bindings: outer.bindings.clear(),
  };
  const { query, madeIn } = view;
  if (!madeIn) return context.resolveRelation(query, context);
  // A list of column names applies to the columns as they first were.
  const body = query.kind === 'renameAll' ? query.input : query;
  const columns = hasChanged(key, madeIn, context.environment) && columnsWhenMade(key, view, body, madeIn, context);
  if (!columns) return resolveIn(madeIn, query, context);
  const current = resolveIn({ ...context.environment, settings: madeIn.settings }, body, context);
  const scope = conformed(current, columns, view.name, context);
  return query.kind === 'renameAll' ? resolveRenameAll(query, scope) : scope;
}

function resolveIn(environment: Environment, query: Relation, context: Context): Scope {
  return context.resolveRelation({ kind: 'pinned', query, environment }, context);
}

function hasChanged(own: string, before: Environment, now: Environment): boolean {
  if (before.functions !== now.functions || before.variables !== now.variables) return true;
  return [...before.views].some(([key, view]) => key !== own && now.views.get(key) !== view);
}

function columnsWhenMade(
  key: string,
  view: View,
  body: Relation,
  madeIn: Environment,
  context: Context,
): readonly Field[] | undefined {
  if (firstColumns.has(view)) return firstColumns.get(view);
  try {
    const withoutItself = { ...madeIn, views: madeIn.views.delete(key) };
    firstColumns.set(view, resolveIn(withoutItself, body, { ...context, frames: new Map() }).fields);
  } catch (error) {
    if (!(error instanceof SparkError && error.condition === 'TABLE_OR_VIEW_NOT_FOUND')) throw error;
    firstColumns.set(view, undefined);
  }
  return firstColumns.get(view);
}

/** Picks the view's columns by name from what its query gives now, and widens them to their types. */
function conformed(current: Scope, columns: readonly Field[], view: string, { settings }: Context): Scope {
  const named = (fields: readonly Field[], name: string): Field[] =>
    fields.filter((field) => sameName(field.name, name, settings));
  const items = columns.map((wanted) => {
    const { name, column, metadata } = wanted;
    const [before, now] = [named(columns, name), named(current.fields, name)];
    if (before.length !== now.length) throw viewColumnChanged(view, name);
    const source = now[before.indexOf(wanted)].column;
    if (!canUpCast(source.type, column.type)) throw viewTypeChanged(view, name, source.type, column.type);
    return computedItem(name, castTo(source, column.type, settings), { metadata });
  });
  return select(items, current);
}
