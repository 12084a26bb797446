import { unsupported } from '../../errors/general.js';
import { unresolvedUsingColumn } from '../../errors/names.js';
import { invalidLateralJoin, joinConditionNotBoolean, unsupportedCorrelation } from '../../errors/queries.js';
import { nullOnError } from '../../errors/spark-error.js';
import { connect } from '../../plan/bound-nodes.js';
import { replaceIn } from '../../plan/bound-tree.js';
import type { Bound } from '../../plan/bound.js';
import { type Expression, analyzed } from '../../plan/expression.js';
import { join, where } from '../../plan/plan-nodes.js';
import { outputIds } from '../../plan/plan-tree.js';
import type { Plan } from '../../plan/plan.js';
import type { Join, JoinType } from '../../plan/relation.js';
import { type Context, type Namespace, resolve } from '../context.js';
import { applyBuiltIn } from '../expressions/calls.js';
import { checkRowWise } from '../lowering/placement.js';
import { computeItems, computedItem, passedItem } from '../lowering/select-list.js';
import { columnsUsedBy, correlationOf, joinSubqueries } from '../lowering/subqueries.js';
import { namesIn } from '../namespace.js';
import { type Field, type Scope, fullName, sameName } from '../scope.js';

export function resolveJoin(node: Join, left: Scope, context: Context): Scope {
  const { type, lateral, using } = node;
  if (lateral && !['inner', 'cross', 'left'].includes(type)) throw invalidLateralJoin(type);
  if (lateral && using) throw unsupported('A lateral join with USING');
  const right = context.resolveRelation(
    node.right,
    lateral ? { ...context, outer: lateralNames(left, context) } : context,
  );
  const both = sideBySide(left, right, left.plan);
  const names = namesIn(both, context);
  const pairs = using && usingPairs(using, left, right, context);
  const conditions =
    pairs?.map((pair) =>
      applyBuiltIn(
        '=',
        pair.map(({ column }) => column),
        names,
      ),
    ) ?? [];
  if (node.condition) conditions.push(resolve(splitSelfEqualities(node.condition, left, right, context), names));
  const condition = conditions.length > 0 ? connect('and', conditions) : undefined;
  if (condition && condition.type.kind !== 'boolean') throw joinConditionNotBoolean(condition);

  const plan = planJoin(type, left.plan, right.plan, condition);
  if (type === 'semi' || type === 'anti') {
    const keys = pairs?.map(([key]) => key) ?? [];
    return { plan, fields: [...keys, ...left.fields.filter((field) => !keys.includes(field))], hidden: left.hidden };
  }
  const outerLeft = type === 'right' || type === 'full' ? nullable(left) : left;
  const outerRight = type === 'left' || type === 'full' ? nullable(right) : right;
  const joined = sideBySide(outerLeft, outerRight, plan);
  return pairs ? mergeKeys(joined, pairs, type, context) : joined;
}

/** The right side of a lateral join sees the left side, and past it whatever the left side sees. */
function lateralNames(left: Scope, context: Context): Namespace {
  return namesIn(left, context, ...(context.outer?.lookups ?? []));
}

function sideBySide(left: Scope, right: Scope, plan: Plan): Scope {
  return { plan, fields: [...left.fields, ...right.fields], hidden: [...left.hidden, ...right.hidden] };
}

function nullable(scope: Scope): Scope {
  const loosen = (field: Field): Field => ({ ...field, column: { ...field.column, nullable: true } });
  return { ...scope, fields: scope.fields.map(loosen), hidden: scope.hidden.map(loosen) };
}

function usingPairs(using: NonNullable<Join['using']>, left: Scope, right: Scope, { settings }: Context): Field[][] {
  const shared = (name: string): boolean => right.fields.some((field) => sameName(field.name, name, settings));
  const names = using === 'natural' ? [...new Set(left.fields.map(({ name }) => name))].filter(shared) : using;
  return names.map((name) =>
    Object.entries({ left, right }).map(([side, { fields }]) => {
      const found = fields.find((field) => sameName(field.name, name, settings));
      if (!found) throw unresolvedUsingColumn(name, side, fields.map(fullName));
      return found;
    }),
  );
}

/** USING shows each key once, before the other columns. Each side's own stays reachable by its qualifier. */
function mergeKeys(joined: Scope, pairs: readonly Field[][], type: JoinType, context: Context): Scope {
  const own = pairs.map((pair) =>
    pair.map((key) => joined.fields.find(({ column }) => column.id === key.column.id) ?? key),
  );
  const items = own.map(([left, right]) => {
    if (type !== 'full') return passedItem(type === 'right' ? right : left);
    return computedItem(left.name, applyBuiltIn('coalesce', [left.column, right.column], namesIn(joined, context)));
  });
  const draft = { plan: joined.plan };
  const keys = computeItems(items, draft);
  const replaced = own.flat();
  const hidden = replaced.filter((field) => !keys.includes(field)).map((field) => ({ ...field, qualifiedOnly: true }));
  return {
    plan: draft.plan,
    fields: [...keys, ...joined.fields.filter((field) => !replaced.includes(field))],
    hidden: [...hidden, ...joined.hidden],
  };
}

/** In a self-join, `a.col('k').equalTo(b.col('k'))` means one column from each side, although both are on both. */
function splitSelfEqualities(condition: Expression, left: Scope, right: Scope, context: Context): Expression {
  if (condition.kind !== 'call') return condition;
  const { name, args } = condition;
  if (name === 'and' || name === 'or') {
    return { ...condition, args: args.map((arg) => splitSelfEqualities(arg, left, right, context)) };
  }
  const [first, second] = args.map((arg) =>
    arg.kind === 'attribute' && arg.frame ? arg.parts.join().toLowerCase() : undefined,
  );
  if ((name !== '=' && name !== '<=>') || first === undefined || first !== second) return condition;
  for (const sides of [
    [left, right],
    [right, left],
  ]) {
    const bound = args.map((arg, index) =>
      nullOnError(resolve)(arg, namesIn(sides[index], { ...context, outer: undefined })),
    );
    if (bound.every((value) => value !== null)) return { ...condition, args: bound.map(analyzed) };
  }
  return condition;
}

function planJoin(written: JoinType, left: Plan, right: Plan, condition: Bound | undefined): Plan {
  const type = written === 'cross' ? 'inner' : written;
  const correlated = correlationOf(left, right);
  if (!condition) return join(type, left, right, { correlated });
  if (type === 'inner') {
    const draft = { plan: join(type, left, right, { correlated }) as Plan };
    const rowWise = joinSubqueries(condition, draft);
    checkRowWise(rowWise, "a join's condition");
    return where(draft.plan, [rowWise]);
  }
  // The condition of an outer join cannot move above it, so each subquery goes to the side that it uses.
  const drafts = [{ plan: left }, { plan: right }];
  const rowWise = replaceIn(condition, (node) => {
    if (node.kind !== 'subquery') return undefined;
    const used = columnsUsedBy(node);
    const [usesLeft, usesRight] = drafts.map(({ plan }) => used.some((id) => outputIds(plan).has(id)));
    if (usesLeft && usesRight) throw unsupportedCorrelation("A subquery in an outer join's condition uses both sides.");
    return joinSubqueries(node, drafts[Number(usesRight)]);
  });
  checkRowWise(rowWise, "a join's condition");
  return join(type, drafts[0].plan, drafts[1].plan, { correlated, condition: rowWise });
}
