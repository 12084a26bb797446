// Subqueries in expressions, and the joins that they become.
import { typeMismatch } from '../../errors/arguments.js';
import { scalarSubqueryWidth } from '../../errors/queries.js';
import { nullOnError } from '../../errors/spark-error.js';
import { evaluateConstant } from '../../expression/interpret.js';
import { castTo, constant, newColumn } from '../../plan/bound-nodes.js';
import { isFoldable, mapChildren, referencesOf } from '../../plan/bound-tree.js';
import type { Bound, BoundSubquery, Reference } from '../../plan/bound.js';
import type { Attribute, Subquery } from '../../plan/expression.js';
import { extend, join } from '../../plan/plan-nodes.js';
import { outerReferences, outputIds } from '../../plan/plan-tree.js';
import type { Plan } from '../../plan/plan.js';
import { widestType } from '../../types/coercion.js';
import { BOOLEAN } from '../../types/data-type.js';
import { isOrderable } from '../../types/predicates.js';
import { sqlName } from '../../types/type-text.js';
import { type Lookup, type Namespace, resolve } from '../context.js';
import { addWindows } from './windows.js';

export function resolveSubquery({ form, query, values = [] }: Subquery, names: Namespace): BoundSubquery {
  const { context } = names;
  const used = new Map<Attribute, string>();
  const noting =
    (lookup: Lookup): Lookup =>
    (attribute) => {
      const found = lookup(attribute);
      if (found) used.set(attribute, found.text);
      return found;
    };
  const { plan, fields } = context.resolveRelation(query, {
    ...context,
    outer: { ...names, lookups: names.lookups.map(noting) },
  });
  const outputs = fields.map((field) => field.column);
  const outer = [...used.values()].join(', ');
  const subquery = { kind: 'subquery', form, query, plan, outputs, args: [] } as const;
  if (form === 'exists') return { ...subquery, type: BOOLEAN, nullable: false, text: `exists(${outer})` };
  if (form === 'scalar') {
    if (outputs.length !== 1) throw scalarSubqueryWidth(outputs.length);
    const described = { type: outputs[0].type, nullable: true, text: `scalarsubquery(${outer})` };
    const column = newColumn(described);
    return { ...subquery, ...described, plan: extend(plan, [{ column, value: outputs[0] }]), outputs: [column] };
  }
  const sought = values.map((value) => resolve(value, names));
  if (sought.length !== outputs.length) {
    const problem = `IN compares ${sought.length} values with a subquery of ${outputs.length} columns.`;
    throw typeMismatch('IN_SUBQUERY_LENGTH_MISMATCH', problem);
  }
  const types = sought.map(({ type }, index) => {
    const common = widestType([type, outputs[index].type], context.settings.ansi);
    if (common && isOrderable(common)) return common;
    const problem = `IN cannot compare ${sqlName(type)} with the subquery's ${sqlName(outputs[index].type)}.`;
    throw typeMismatch('IN_SUBQUERY_DATA_TYPE_MISMATCH', problem);
  });
  const cast = (value: Bound, index: number): Bound => castTo(value, types[index], context.settings);
  const subject =
    sought.length === 1 ? sought[0].text : `named_struct(${sought.map(({ text }) => `${text}, ${text}`).join(', ')})`;
  return {
    ...subquery,
    type: BOOLEAN,
    nullable: [...sought, ...outputs].some((value) => value.nullable),
    text: `(${subject} IN (listquery(${outer})))`,
    args: sought.map(cast),
    outputs: outputs.map(cast),
  };
}

/** The columns of `left` that `right` refers to. */
export function correlationOf(left: Plan, right: Plan): Reference[] {
  const outer = [...outerReferences(right).values()];
  if (outer.length === 0) return [];
  const available = outputIds(left);
  return outer.filter(({ id }) => available.has(id));
}

/** The columns that a subquery takes from the query around it. */
export function columnsUsedBy({ args, plan }: BoundSubquery): number[] {
  return [...referencesOf(args, outerReferences(plan)).keys()];
}

/** A plan under construction. */
export interface Draft {
  plan: Plan;
}

/**
 * Joins an expression's subqueries to the plan, and gives the expression in terms of the new columns.
 * @param negated Whether the expression stands under an odd number of NOTs, with only AND and OR between.
 */
export function joinSubqueries(expression: Bound, draft: Draft, negated = false): Bound {
  const negatedInside = isNegation(expression) ? !negated : negated && ['and', 'or'].includes(expression.kind);
  const node = mapChildren(expression, (child) => joinSubqueries(child, draft, negatedInside));
  if (node.kind !== 'subquery') return node;
  return node.form === 'scalar'
    ? joinScalar(node, draft)
    : joinTest({ ...node, args: addWindows(node.args, draft) }, draft, negated);
}

function isNegation(node: Bound): boolean {
  if (node.kind !== 'invoke') return false;
  return (
    node.name === 'not' ||
    (node.name === '=' && node.args.some((arg) => arg.kind === 'constant' && arg.value === false))
  );
}

/** An alias or a rewrite such as BETWEEN may use one subquery twice. A second join would repeat the ids of its columns. */
function joinScalar({ plan, outputs, text }: BoundSubquery, draft: Draft): Bound {
  const column = outputs[0] as Reference;
  if (!outputIds(draft.plan).has(column.id))
    draft.plan = join('single', draft.plan, plan, { correlated: correlationOf(draft.plan, plan) });
  return { ...column, text };
}

function joinTest(node: BoundSubquery, draft: Draft, negated: boolean): Bound {
  const column = newColumn(node);
  const correlated = correlationOf(draft.plan, node.plan);
  // Where the standard makes an IN unknown, Spark makes it false, and a NOT IN false too. Only a constant NULL gives NULL.
  const pairs = node.args.map((left, index) => ({ left, right: node.outputs[index] }));
  const soughtNull =
    pairs.length === 1 && isFoldable(pairs[0].left) && nullOnError(evaluateConstant)(pairs[0].left) === null;
  const nullAware = soughtNull || (negated && pairs.length > 0);
  draft.plan = join('mark', draft.plan, node.plan, {
    correlated,
    mark: column,
    ...(nullAware ? { nullAwareKeys: pairs } : { keys: pairs }),
  });
  if (soughtNull || !nullAware) return column;
  return {
    kind: 'coalesce',
    type: BOOLEAN,
    nullable: node.nullable,
    text: node.text,
    args: [column, constant(BOOLEAN, true)],
  };
}
