// Rows turned into columns, and columns into rows.
import { invalidTransposeIndex, transposeTooLong, transposeTypeMismatch } from '../../errors/reshaping.js';
import { castTo } from '../../plan/bound-nodes.js';
import { where } from '../../plan/plan-nodes.js';
import type { Plan } from '../../plan/plan.js';
import type { Transpose } from '../../plan/relation.js';
import { mergeAll, tightestType } from '../../types/coercion.js';
import { type DataType, STRING, StructType, field } from '../../types/data-type.js';
import { innerTypes } from '../../types/predicates.js';
import { memoryTable } from '../../vector/table.js';
import { batchOfRows } from '../../vector/vector.js';
import { type Context, resolve } from '../context.js';
import { applyBuiltIn } from '../expressions/calls.js';
import { computeItems, computedItem } from '../lowering/select-list.js';
import type { Draft } from '../lowering/subqueries.js';
import { namesIn } from '../namespace.js';
import { prerequisiteRows } from '../prerequisite.js';
import type { Scope } from '../scope.js';
import { scanScope } from './sources.js';

export function resolveTranspose(node: Transpose, input: Scope, context: Context): Scope {
  const { settings } = context;
  const names = namesIn(input, context);
  const index = node.index ? resolve(node.index, names) : input.fields.at(0)?.column;
  if (index?.kind !== 'reference' || innerTypes(index.type).length > 0) throw invalidTransposeIndex();
  const others = input.fields.filter(({ column }) => column.id !== index.id);
  const types = others.map(({ column }) => column.type);
  const type: DataType | undefined = types.length > 0 ? mergeAll(types, tightestType) : STRING;
  if (!type) throw transposeTypeMismatch(types);

  const limit = settings.count('spark.sql.transposeMaxValues');
  const present = where(input.plan, [applyBuiltIn('isnotnull', [index], names)]);
  const sorted: Plan = { kind: 'sort', input: present, orders: [{ key: index, ascending: true, nullsFirst: true }] };
  const draft: Draft = { plan: { kind: 'limit', input: sorted, offset: 0, count: limit + 1 } };
  const values = [castTo(index, STRING, settings), ...others.map(({ column }) => castTo(column, type, settings))];
  const columns = computeItems(
    values.map((value) => computedItem('', value)),
    draft,
  ).map(({ column }) => column);
  const rows = prerequisiteRows(node, draft.plan, columns, context);
  if (rows.length > limit) throw transposeTooLong(limit);

  const schema = new StructType([field('key', STRING, false), ...rows.map(([title]) => field(title as string, type))]);
  const turned = others.map(({ name }, at) => [name, ...rows.map((row) => row[at + 1])]);
  return scanScope(
    memoryTable(schema, [
      batchOfRows(
        schema.fields.map(({ dataType }) => dataType),
        turned,
      ),
    ]),
  );
}
