// `na.fill`, `na.drop` and `na.replace`.
import { invalidQuery } from '../../errors/queries.js';
import { quoteName } from '../../errors/text.js';
import { castTo, constant, invoke } from '../../plan/bound-nodes.js';
import type { Bound } from '../../plan/bound.js';
import type { Literal } from '../../plan/expression.js';
import { defineOperation } from '../../plan/operation.js';
import { where } from '../../plan/plan-nodes.js';
import type { DropNulls, FillNulls, Replace } from '../../plan/relation.js';
import { BOOLEAN, DOUBLE, type DataType } from '../../types/data-type.js';
import { isNumeric } from '../../types/predicates.js';
import type { Value } from '../../values/value.js';
import type { Context } from '../context.js';
import { applyBuiltIn } from '../expressions/calls.js';
import { computedItem, passedItem } from '../lowering/select-list.js';
import { namedColumns, namesIn } from '../namespace.js';
import type { Field, Scope } from '../scope.js';
import { select } from './project.js';

const ENOUGH_PRESENT = defineOperation(
  'enough present',
  (needed: number) =>
    (...values: Value[]) =>
      values.reduce<number>((present, value) => present + Number(value !== null && !Number.isNaN(value)), 0) >= needed,
);

const isColumn = (field: Field) => (value: Bound) => value.kind === 'reference' && value.id === field.column.id;

function suits(value: DataType, column: DataType): boolean {
  return isNumeric(value) ? isNumeric(column) : value.kind === column.kind;
}

function changeColumns(input: Scope, change: (field: Field) => Bound | undefined): Scope {
  const items = input.fields.map((field) => {
    const value = change(field);
    return value ? computedItem(field.name, value) : passedItem(field);
  });
  return select(items, input);
}

export function resolveFillNulls({ names, values }: FillNulls, input: Scope, context: Context): Scope {
  const single = 'kind' in values;
  const targets = namedColumns(single && names.length === 0 ? undefined : names, input, context);
  const namespace = namesIn(input, context);
  return changeColumns(input, (field) => {
    const { column } = field;
    const at = targets.findIndex(isColumn(field));
    if (at < 0 || (single && !suits(values.type, column.type))) return undefined;
    const { type, value } = single ? values : values[at];
    const floating = column.type.kind === 'double' || column.type.kind === 'float';
    const present = floating ? applyBuiltIn('nanvl', [column, constant(column.type, null)], namespace) : column;
    return applyBuiltIn('coalesce', [present, castTo(constant(type, value), column.type, context.settings)], namespace);
  });
}

export function resolveDropNulls({ names, minimumPresent }: DropNulls, input: Scope, context: Context): Scope {
  const columns = namedColumns(names, input, context);
  const needed = minimumPresent ?? columns.length;
  const condition = invoke(`at least ${needed} present`, BOOLEAN, columns, ENOUGH_PRESENT(needed), {
    takesNull: columns.map(() => true),
  });
  return { ...input, plan: where(input.plan, [condition]) };
}

export function resolveReplace({ names, replacements }: Replace, input: Scope, context: Context): Scope {
  if (replacements.length === 0) return input;
  const targets = namedColumns(names?.includes('*') ? undefined : names, input, context);
  const nested = targets.find(({ kind }) => kind !== 'reference');
  if (nested) throw invalidQuery(`replace() takes whole columns, and ${quoteName(nested.text)} is a field.`);
  const namespace = namesIn(input, context);
  // Spark compares and replaces all numbers as doubles.
  const bound = ({ type, value }: Literal): Bound =>
    castTo(constant(type, value), isNumeric(type) ? DOUBLE : type, context.settings);
  return changeColumns(input, (field) => {
    const { column } = field;
    if (!targets.some(isColumn(field)) || !suits(replacements[0][0].type, column.type)) return undefined;
    const branches = replacements.flatMap(([from, to]) => [
      applyBuiltIn('=', [column, bound(from)], namespace),
      castTo(bound(to), column.type, context.settings),
    ]);
    return applyBuiltIn('when', [...branches, column], namespace);
  });
}
