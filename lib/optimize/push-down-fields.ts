// Makes each struct field that a query uses a column of the scan, so that a source can leave the other fields unread.
import { newColumn } from '../plan/bound-nodes.js';
import { referencesOf, replaceIn } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import { expressionsOf, mapExpressions, nodesOf, transformUp } from '../plan/plan-tree.js';
import type { Plan, ScanColumn } from '../plan/plan.js';
import { containsType } from '../types/predicates.js';

/** A part of a scan's column, or with an empty path all of it. */
interface Part {
  readonly source: ScanColumn;
  readonly path: readonly number[];
}

const isNested = ({ type }: Bound): boolean => containsType(type, ({ kind }) => kind === 'struct');

/** The columns that a node names outside its expressions. */
function namedBy(node: Plan): readonly Reference[] {
  if (node.kind === 'union') return node.branches.flatMap(({ columns }) => columns);
  if (node.kind === 'join') return node.correlated;
  // A key may keep the id of an input column.
  if (node.kind === 'aggregate') return node.keys.map(({ column }) => column);
  return node.kind === 'share' ? node.columns.map(({ column }) => column) : [];
}

/** @param parts What each column holds that is a part of a scan's, by id. */
function partOf(node: Bound, parts: ReadonlyMap<number, Part>): Part | undefined {
  if (node.kind === 'reference') return parts.get(node.id);
  if (node.kind !== 'invoke' || !['field', 'fields'].includes(node.operation.factory)) return undefined;
  const outer = partOf(node.args[0], parts);
  return outer && { source: outer.source, path: [...outer.path, node.operation.details[0] as number] };
}

/** The nested columns of scans that are only ever taken apart, and the names that are given to nested parts of them. */
function dissolvedColumns(plan: Plan, outputs: readonly Reference[]): Map<number, Part> {
  const nodes = nodesOf(plan).reverse();
  const shared = new Set(nodes.map((node) => node.kind === 'share' && node.table));
  const parts = new Map<number, Part>();
  for (const source of nodes.flatMap((node) => (node.kind === 'scan' && !shared.has(node.table) ? node.columns : [])))
    if (isNested(source.column) && !source.field) parts.set(source.column.id, { source, path: [] });
  if (parts.size === 0) return parts;

  const named = referencesOf([...outputs, ...nodes.flatMap(namedBy)]);
  const usedWhole = new Set([...named.keys()].filter((id) => parts.has(id)));
  const noteUse = (node: Bound): Bound | undefined => {
    const part = partOf(node, parts);
    if (part?.path.length === 0) usedWhole.add(part.source.column.id);
    return part && node;
  };
  for (const node of nodes) {
    if (node.kind !== 'extend') for (const expression of expressionsOf(node)) replaceIn(expression, noteUse);
    for (const { column, value } of node.kind === 'extend' ? node.columns : []) {
      const part = isNested(column) && !named.has(column.id) ? partOf(value, parts) : undefined;
      if (part) parts.set(column.id, part);
      else replaceIn(value, noteUse);
    }
  }
  return new Map([...parts].filter(([, { source }]) => !usedWhole.has(source.column.id)));
}

export function pushDownFields(plan: Plan, outputs: readonly Reference[]): Plan {
  const parts = dissolvedColumns(plan, outputs);
  if (parts.size === 0) return plan;
  const fields = new Map<number, Map<string, ScanColumn>>();
  const asColumn = (node: Bound): Bound | undefined => {
    const part = partOf(node, parts);
    if (!part) return undefined;
    const { source, path } = part;
    const own = fields.get(source.column.id) ?? new Map<string, ScanColumn>();
    const field = own.get(path.join()) ?? {
      column: newColumn(node),
      index: source.index,
      field: { within: source.column.type, path },
    };
    fields.set(source.column.id, own.set(path.join(), field));
    return { ...field.column, type: node.type, nullable: node.nullable };
  };
  const restated = transformUp(plan, (node) => {
    const kept =
      node.kind === 'extend' ? { ...node, columns: node.columns.filter(({ column }) => !parts.has(column.id)) } : node;
    return mapExpressions(kept, (expression) => replaceIn(expression, asColumn));
  });
  return transformUp(restated, (node) => {
    if (node.kind === 'extend' && node.columns.length === 0) return node.input;
    if (node.kind !== 'scan') return node;
    const columns = node.columns.flatMap((own) =>
      parts.has(own.column.id) ? [...(fields.get(own.column.id)?.values() ?? [])] : [own],
    );
    return { ...node, columns };
  });
}
