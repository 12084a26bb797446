// The relations that are read: files, views, tables in memory and ranges.
import { viewNotFound } from '../../errors/names.js';
import { invalidRange } from '../../errors/queries.js';
import { isFormat } from '../../formats/formats.js';
import { openFiles } from '../../formats/open.js';
import { newColumn } from '../../plan/bound-nodes.js';
import { extend } from '../../plan/plan-nodes.js';
import type { Deferred, Named, Read } from '../../plan/relation.js';
import type { StructField } from '../../types/data-type.js';
import type { Exact } from '../../values/value.js';
import { rangeTable } from '../../vector/range-table.js';
import type { Table } from '../../vector/table.js';
import type { Context } from '../context.js';
import { computedName } from '../expressions/resolve-expression.js';
import { constantNames } from '../namespace.js';
import { prerequisite } from '../prerequisite.js';
import { type Field, type Scope, fieldOf, freshScope } from '../scope.js';
import { qualify } from './project.js';
import { resolveView } from './views.js';

export function scanScope(table: Table): Scope {
  const made = ({ name, dataType, nullable, metadata }: StructField): Field =>
    fieldOf(name, newColumn({ type: dataType, nullable, text: name }), { metadata });
  const [fields, hidden] = [table.schema.fields.map(made), table.hidden?.map(made) ?? []];
  const columns = [...fields, ...hidden].map(({ column }, index) => ({ column, index }));
  return { plan: { kind: 'scan', table, columns, hints: [] }, fields, hidden };
}

export function resolveRead(node: Read, { environment, root }: Context, key: object = node): Scope {
  return scanScope(prerequisite(key, () => openFiles(node, environment, root), environment.settings));
}

export function resolveDeferred(node: Deferred, context: Context): Scope {
  const produced = context.resolveRelation(
    prerequisite(node, () => node.produce()),
    context,
  );
  if (!node.standsFor) return produced;
  const { fields } = context.resolveRelation(node.standsFor, context);
  const copies = new Map(
    fields.map(({ column }, index) => [column.id, { column, value: produced.fields[index].column }]),
  );
  return freshScope(extend(produced.plan, [...copies.values()]), fields);
}

export function resolveNamed(node: Named, context: Context): Scope {
  const parts = 'kind' in node.name ? computedName(node.name, constantNames(context)) : node.name;
  const name = parts[parts.length - 1];
  const common = parts.length === 1 ? context.commonTables.get(context.settings.fold(name)) : undefined;
  if (common) return qualify(common.resolve(), name);
  const { views } = context.environment;
  const key = parts.join('.').toLowerCase();
  const view = views.get(key);
  if (view) return qualify(resolveView(key, view, context), name);
  const format = parts[0].toLowerCase();
  if (parts.length === 2 && isFormat(format)) {
    return resolveRead({ kind: 'read', format, inputs: [name], options: new Map() }, context, node);
  }
  throw viewNotFound(
    parts,
    [...views.values()].map((known) => known.name),
  );
}

export function resolveRange(start: Exact, end: Exact, step: Exact): Scope {
  if (step === 0) throw invalidRange();
  return scanScope(rangeTable({ start, end, step }));
}
