// UNION, INTERSECT and EXCEPT.
import { columnCountMismatch, incompatibleColumns } from '../../errors/queries.js';
import { castTo, newColumn } from '../../plan/bound-nodes.js';
import type { Bound, Reference } from '../../plan/bound.js';
import { join, numberRows } from '../../plan/plan-nodes.js';
import type { Plan, Union } from '../../plan/plan.js';
import type { SetOperation } from '../../plan/relation.js';
import { typeUnderLeftNames, widestType } from '../../types/coercion.js';
import type { DataType } from '../../types/data-type.js';
import type { Context } from '../context.js';
import { computeItems, computedItem, passedItem } from '../lowering/select-list.js';
import { type Scope, fieldOf, freshScope } from '../scope.js';
import { comparableColumns } from './subsets.js';
import { alignByName } from './union-by-name.js';

const distinctUnions = new WeakSet<Plan>();

export function resolveSetOperation(node: SetOperation, first: Scope, context: Context): Scope {
  const { operator, all } = node;
  const second = context.resolveRelation(node.right, context);
  const inputs = node.byName ? alignByName(first, second, node.allowMissingColumns === true, context) : [first, second];
  const [leftFields, rightFields] = inputs.map((input) => input.fields);
  if (leftFields.length !== rightFields.length)
    throw columnCountMismatch(operator, leftFields.length, rightFields.length);
  const types = leftFields.map(({ name, column }, index) => {
    const pair = [column.type, rightFields[index].column.type];
    const common = widestType(pair, context.settings.ansi) ?? typeUnderLeftNames(pair[0], pair[1]);
    if (!common) throw incompatibleColumns(operator, name, pair);
    return common;
  });
  const [left, right] = inputs.map((input) => widened(input, types, context));
  const result =
    operator === 'union'
      ? union(all ? left : withRepeats(left), right, types)
      : intersectOrExcept(left, right, operator, all);
  if (all) return result;
  const plan: Plan = { kind: 'distinct', input: result.plan, keys: comparableColumns(result.fields) };
  if (operator === 'union') distinctUnions.add(plan);
  return { ...result, plan };
}

function widened({ plan, fields }: Scope, types: readonly DataType[], { settings }: Context): Scope {
  const draft = { plan };
  const items = fields.map((field, index) => {
    const value = castTo(field.column, types[index], settings);
    return value.kind === 'reference' ? passedItem(field) : computedItem(field.name, value);
  });
  const cast = computeItems(items, draft);
  return freshScope(draft.plan, cast);
}

const columnsOf = ({ fields }: Scope): Reference[] => fields.map(({ column }) => column);

/** A scope's branches: its own, if it is a whole union, so that a long chain of unions stays flat. */
function branchesOf(scope: Scope): Union['branches'] {
  const { plan } = scope;
  const columns = columnsOf(scope);
  const whole =
    plan.kind === 'union' &&
    plan.columns.length === columns.length &&
    plan.columns.every(({ id }, index) => id === columns[index].id);
  return whole ? plan.branches : [{ plan, columns }];
}

/** Leaves out a DISTINCT that one around the whole union makes needless. */
function withRepeats(scope: Scope): Scope {
  const { plan } = scope;
  return plan.kind === 'distinct' && distinctUnions.has(plan) ? { ...scope, plan: plan.input } : scope;
}

function union(left: Scope, right: Scope, types: readonly DataType[]): Scope {
  const fields = left.fields.map((field, index) => {
    const { name, column, formerId = column.id } = field;
    const nullable = column.nullable || right.fields[index].column.nullable;
    return fieldOf(name, newColumn({ type: types[index], nullable, text: name }), { ...field, formerId });
  });
  const columns = fields.map(({ column }) => column);
  return freshScope({ kind: 'union', columns, branches: [...branchesOf(left), ...branchesOf(right)] }, fields);
}

/** With ALL, numbering the copies of each row makes the n-th copy on one side match only the n-th on the other. */
function intersectOrExcept(left: Scope, right: Scope, operator: 'intersect' | 'except', all: boolean): Scope {
  const [kept, other] = [left, right].map(({ plan, fields }): { plan: Plan; keys: readonly Bound[] } => {
    const keys = comparableColumns(fields);
    if (!all) return { plan, keys };
    const numbered = numberRows(plan, keys, []);
    return { plan: numbered.plan, keys: [...keys, numbered.column] };
  });
  const keys = kept.keys.map((key, index) => ({ left: key, right: other.keys[index], nullSafe: true }));
  return freshScope(join(operator === 'intersect' ? 'semi' : 'anti', kept.plan, other.plan, { keys }), left.fields);
}
