// VALUES.
import { invalidInlineTable } from '../../errors/queries.js';
import { excerpt } from '../../errors/text.js';
import { evaluateConstant } from '../../expression/interpret.js';
import { castTo } from '../../plan/bound-nodes.js';
import { isFoldable } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import { ONE_ROW } from '../../plan/plan-nodes.js';
import type { Values } from '../../plan/relation.js';
import { typeWithoutText } from '../../types/coercion.js';
import { type DataType, StructType, field } from '../../types/data-type.js';
import { sqlName } from '../../types/type-text.js';
import { memoryTable } from '../../vector/table.js';
import { vectorOf } from '../../vector/vector.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { withoutAlias } from '../expressions/resolve-expression.js';
import { constantNames } from '../namespace.js';
import { type Scope, freshScope } from '../scope.js';
import { scanScope } from './sources.js';

export function resolveValues({ rows }: Values, context: Context): Scope {
  const width = rows[0].length;
  if (width === 0 && rows.length === 1) return freshScope(ONE_ROW, []);
  const names = constantNames(context);
  const cells = rows.map((row, index) => {
    if (row.length === width) return row.map((cell) => constantCell(cell, names));
    throw invalidInlineTable(
      'NUM_COLUMNS_MISMATCH',
      `Row ${index + 1} has ${row.length} values, and the first has ${width}.`,
    );
  });
  const columns = rows[0].map((first, index) => {
    const values = cells.map((row) => row[index]);
    const name = first.kind === 'alias' ? first.names[0] : `col${index + 1}`;
    const type = inlineType(
      name,
      values.map((value) => value.type),
    );
    const vector = vectorOf(
      type,
      values.map((value) => evaluateConstant(castTo(value, type, names.context.settings))),
    );
    return {
      vector,
      field: field(
        name,
        type,
        values.some((value) => value.nullable),
      ),
    };
  });
  const schema = new StructType(columns.map((column) => column.field));
  return scanScope(memoryTable(schema, [{ length: rows.length, columns: columns.map(({ vector }) => vector) }]));
}

function constantCell(cell: Expression, names: Namespace): Bound {
  const value = resolve(withoutAlias(cell, names.context.settings), names);
  if (isFoldable(value)) return value;
  throw invalidInlineTable(
    'CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
    `VALUES takes constants, and ${excerpt(value.text)} is none.`,
  );
}

function inlineType(name: string, types: readonly DataType[]): DataType {
  const common = typeWithoutText(types);
  if (common) return common;
  const found = excerpt([...new Set(types.map(sqlName))].join(', '));
  throw invalidInlineTable(
    'INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
    `The values of ${excerpt(name)} have no type in common: ${found}.`,
  );
}
