// Columns turned into rows.
import { unpivotSizeMismatch, unpivotTypeMismatch, unpivotWithoutValues } from '../../errors/reshaping.js';
import { castTo, connect, constant, invoke, newColumn } from '../../plan/bound-nodes.js';
import { referencesOf } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { defineOperation } from '../../plan/operation.js';
import { where } from '../../plan/plan-nodes.js';
import type { Unpivot } from '../../plan/relation.js';
import { typeWithoutText } from '../../types/coercion.js';
import { ArrayType, STRING, StructType, field } from '../../types/data-type.js';
import type { Value } from '../../values/value.js';
import type { Context } from '../context.js';
import { applyBuiltIn } from '../expressions/calls.js';
import { computeItems, passedItem, resolveItems } from '../lowering/select-list.js';
import type { Draft } from '../lowering/subqueries.js';
import { namesIn } from '../namespace.js';
import { type Field, type Scope, fieldOf, freshScope } from '../scope.js';

const STACK = defineOperation(
  'stack rows',
  (width: number, height: number) =>
    (...values: Value[]) =>
      Array.from({ length: width }, (_, index) => values.slice(index * height, (index + 1) * height)),
);

/** Repeats each row, with the values of one of `rows` each time in new columns. A column's values share a type. */
export function stackRows(names: readonly string[], rows: readonly (readonly Bound[])[], draft: Draft): Field[] {
  const width = names.length;
  const fields = names.map((name, index) =>
    fieldOf(
      name,
      newColumn({ type: rows[0][index].type, nullable: rows.some((row) => row[index].nullable), text: name }),
    ),
  );
  const cells = names.flatMap((_, index) => rows.map((row) => row[index]));
  const type = new StructType(fields.map(({ name, column }) => field(name, new ArrayType(column.type))));
  const arrays = invoke('stack rows', type, cells, STACK(width, rows.length), { takesNull: cells.map(() => true) });
  draft.plan = {
    kind: 'generate',
    input: draft.plan,
    arrays,
    columns: fields.map(({ column }) => column),
    outer: false,
  };
  return fields;
}

export function resolveUnpivot(node: Unpivot, input: Scope, context: Context): Scope {
  const { labelName, valueNames } = node;
  const given = node.values?.flatMap(({ columns, label }) => {
    const items = resolveItems(columns, input, context);
    return valueNames.length === 1 && items.length > 1
      ? items.map((item) => ({ items: [item], label }))
      : [{ items, label }];
  });
  const others = (taken: readonly Bound[]): Field[] =>
    input.fields.filter(({ column }) => !referencesOf(taken).has(column.id));
  const ids = node.ids
    ? resolveItems(node.ids, input, context)
    : others(given?.flatMap(({ items }) => items.map(({ value }) => value)) ?? []).map(passedItem);
  const entries =
    given ?? others(ids.map(({ value }) => value)).map((other) => ({ items: [passedItem(other)], label: undefined }));
  if (entries.length === 0) throw unpivotWithoutValues();
  if (entries.some(({ items }) => items.length !== valueNames.length)) throw unpivotSizeMismatch(valueNames.length);
  const types = valueNames.map((_, index) => {
    const found = entries.map(({ items }) => items[index].value.type);
    const common = typeWithoutText(found);
    if (!common) throw unpivotTypeMismatch(found);
    return common;
  });

  const draft = { plan: input.plan };
  const kept = computeItems(ids, draft);
  const rows = entries.map(({ items, label }) => [
    constant(STRING, label ?? items.map((item) => item.field.name).join('_')),
    ...computeItems(items, draft).map(({ column }, index) => castTo(column, types[index], context.settings)),
  ]);
  const made = stackRows([labelName, ...valueNames], rows, draft);
  if (!node.excludeNulls) return freshScope(draft.plan, [...kept, ...made]);
  const present = made.slice(1).map(({ column }) => applyBuiltIn('isnotnull', [column], namesIn(input, context)));
  return freshScope(where(draft.plan, [connect('or', present)]), [...kept, ...made]);
}
