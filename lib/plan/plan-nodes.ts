// Makers of plan nodes.
import { ArrayType, INT, StructType, field } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { memoryTable } from '../vector/table.js';
import { connect, constant, invoke, newColumn } from './bound-nodes.js';
import type { Bound, BoundOrder, Reference, WindowCall } from './bound.js';
import { fixedOperation } from './operation.js';
import type { Assignment, Plan, PlanJoin, Scan } from './plan.js';

const ONE_COLUMN = fixedOperation('one column', (items: Value) => [items]);
const ROW_NUMBER = fixedOperation('row number', () => (row: number) => row + 1);

/** One row of no columns. */
export const ONE_ROW: Scan = {
  kind: 'scan',
  table: { ...memoryTable(new StructType([]), [{ length: 1, columns: [] }]), description: 'one row' },
  columns: [],
  hints: [],
};

export function extend(input: Plan, columns: readonly Assignment[]): Plan {
  if (columns.length === 0) return input;
  return input.kind === 'extend'
    ? { ...input, columns: [...input.columns, ...columns] }
    : { kind: 'extend', input, columns };
}

export function where(input: Plan, conditions: readonly Bound[]): Plan {
  return conditions.length === 0 ? input : { kind: 'filter', input, condition: connect('and', conditions) };
}

export function join(type: PlanJoin['type'], left: Plan, right: Plan, more: Partial<PlanJoin> = {}): PlanJoin {
  return { kind: 'join', keys: [], correlated: [], ...more, type, left, right };
}

/** Repeats each row once for each element of an array, which `column` then holds. */
export function generateRows(input: Plan, column: Reference, elements: Bound | Value[]): Plan {
  const type = new ArrayType(column.type);
  const array = Array.isArray(elements) ? constant(type, elements) : elements;
  const arrays = invoke('elements', new StructType([field('elements', type)]), [array], ONE_COLUMN, {
    unnests: 'entries',
  });
  return { kind: 'generate', input, arrays, columns: [column], outer: false };
}

/** Adds each row's position in its partition, from 1. */
export function numberRows(
  input: Plan,
  partitionBy: readonly Bound[],
  orderBy: readonly BoundOrder[],
): { plan: Plan; column: Reference } {
  const described = { type: INT, nullable: false, text: 'row_number()' };
  const value: WindowCall = {
    ...described,
    kind: 'windowFunction',
    name: 'row_number',
    args: [],
    operation: ROW_NUMBER,
  };
  const column = newColumn(described);
  const functions = [{ column, value, frame: { lower: 'unbounded', upper: 0 } as const }];
  return { plan: { kind: 'window', input, partitionBy, orderBy, functions }, column };
}
