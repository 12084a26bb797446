// WITH, and WITH RECURSIVE.
import { internalError } from '../../errors/general.js';
import { columnCountMismatch, unsupportedCorrelation } from '../../errors/queries.js';
import {
  invalidRecursion,
  misplacedRecursion,
  recursionNeedsAll,
  recursionWidensType,
} from '../../errors/recursion.js';
import { nullableSchema } from '../../formats/schemas.js';
import { castTo, newColumn } from '../../plan/bound-nodes.js';
import { inputsOf, outerReferences } from '../../plan/plan-tree.js';
import type { Plan, Recursion, Term } from '../../plan/plan.js';
import type { CommonTable, Relation, SetOperation, With } from '../../plan/relation.js';
import { widestType } from '../../types/coercion.js';
import { StructType, field } from '../../types/data-type.js';
import { sameType } from '../../types/predicates.js';
import type { Table } from '../../vector/table.js';
import type { Context } from '../context.js';
import { computeItems, computedItem } from '../lowering/select-list.js';
import { type Scope, fieldOf, freshScope } from '../scope.js';
import { resolveRenameAll } from './project.js';
import { scanScope } from './sources.js';

/** A guess at the rows of one level, for the order of joins. */
const ROWS_PER_LEVEL = 100;

function naming(context: Context, name: string, resolve: () => Scope): Context {
  return { ...context, commonTables: context.commonTables.set(context.settings.fold(name), { resolve }) };
}

/** Each use of a common table gets a plan of its own. One that has no use is still checked. */
export function resolveWith(
  { definitions, query }: With,
  context: Context,
  resolveBody = context.resolveRelation,
): Scope {
  const unused = new Set<() => Scope>();
  const inner = definitions.reduce((outer, definition): Context => {
    const resolve = (): Scope => {
      unused.delete(resolve);
      return definition.recursive
        ? resolveRecursive(definition, outer)
        : outer.resolveRelation(definition.query, outer);
    };
    unused.add(resolve);
    return naming(outer, definition.name, resolve);
  }, context);
  const scope = resolveBody(query, inner);
  for (const resolve of unused) resolve();
  return scope;
}

function resolveRecursive(definition: CommonTable, outer: Context): Scope {
  const { name, query } = definition;
  const renamed = (scope: Scope): Scope => (query.kind === 'renameAll' ? resolveRenameAll(query, scope) : scope);
  const resolveBody = (body: Relation, context: Context): Scope => {
    if (body.kind === 'with') return resolveWith(body, context, resolveBody);
    const isUnion = body.kind === 'setOperation' && body.operator === 'union';
    const recursive =
      isUnion && recursionOf(definition, body, renamed(context.resolveRelation(body.left, context)), context);
    return recursive || renamed(context.resolveRelation(body, context));
  };
  const refuse = (): never => {
    throw invalidRecursion(name);
  };
  return resolveBody(query.kind === 'renameAll' ? query.input : query, naming(outer, name, refuse));
}

/** Gives `undefined` if the union's last query does not read the common table after all. */
function recursionOf(
  { name, recursive }: CommonTable,
  union: SetOperation,
  anchor: Scope,
  context: Context,
): Scope | undefined {
  const { settings } = context;
  const table: Table = {
    schema: nullableSchema(new StructType(anchor.fields.map((own) => field(own.name, own.column.type)))),
    description: name,
    estimatedRows: ROWS_PER_LEVEL,
    scan() {
      throw internalError('A working table was read outside its recursion');
    },
  };
  const step = context.resolveRelation(
    union.right,
    naming(context, name, () => scanScope(table)),
  );
  if (!readsWorkingTable(step.plan, table)) return undefined;
  if (!union.all) throw recursionNeedsAll(name);
  if (step.fields.length !== anchor.fields.length)
    throw columnCountMismatch('union', anchor.fields.length, step.fields.length);
  if ([anchor, step].some(({ plan }) => outerReferences(plan).size > 0))
    throw unsupportedCorrelation('A recursive common table cannot use the columns of an enclosing query.');

  const fields = table.schema.fields.map(({ name: own, dataType: type }, index) => {
    const nullable = anchor.fields[index].column.nullable || step.fields[index].column.nullable;
    return fieldOf(own, newColumn({ type, nullable, text: own }));
  });
  const limitOf = (count: number): number => (count < 0 ? Infinity : count);
  const plan: Recursion = {
    kind: 'recursion',
    columns: fields.map(({ column }) => column),
    anchor: termOf(anchor, table, context),
    step: termOf(step, table, context),
    table,
    levelLimit: recursive?.levelLimit ?? limitOf(settings.count('spark.sql.cteRecursionLevelLimit')),
    rowLimit: limitOf(settings.count('spark.sql.cteRecursionRowLimit')),
  };
  return freshScope(plan, fields);
}

/** A query in the types of the working table, which are those of the anchor and cannot widen. */
function termOf({ plan, fields }: Scope, { schema }: Table, { settings }: Context): Term {
  const draft = { plan };
  const items = schema.fields.map(({ name, dataType }, index) => {
    const { column } = fields[index];
    const common = widestType([dataType, column.type], settings.ansi);
    if (!common || !sameType(common, dataType)) throw recursionWidensType(name, dataType, column.type);
    return computedItem(name, castTo(column, dataType, settings));
  });
  const columns = computeItems(items, draft).map(({ column }) => column);
  return { plan: draft.plan, columns };
}

/** What a node is to its input, if it needs all of that input's rows to give its own. */
function blockingPlace(plan: Plan, input: Plan): string | undefined {
  if (plan.kind !== 'join')
    return { aggregate: 'an aggregate', window: 'a window function', sort: 'a sort' }[plan.kind as string];
  const refused = input === plan.left ? ['right', 'full'] : ['left', 'full', 'semi', 'anti'];
  return refused.includes(plan.type) ? `this side of a ${plan.type} join` : undefined;
}

/** Fails if it does so where one level at a time would not give what all the rows would. */
function readsWorkingTable(plan: Plan, table: Table): boolean {
  if (plan.kind === 'scan') return plan.table === table;
  const inputs = plan.kind === 'recursion' ? [plan.anchor.plan, plan.step.plan] : inputsOf(plan);
  const reading = inputs.filter((input) => readsWorkingTable(input, table));
  const place = reading.map((input) => blockingPlace(plan, input)).find(Boolean);
  if (place !== undefined) throw misplacedRecursion(table.description, place);
  return reading.length > 0;
}

/** A LIMIT straight over a recursive query takes the place of the setting's limit on its rows. */
export function withoutRowLimit(plan: Plan): Plan {
  const steps: Extract<Plan, { kind: 'extend' | 'limit' }>[] = [];
  let source = plan;
  for (; source.kind === 'extend' || source.kind === 'limit'; source = source.input) steps.push(source);
  if (source.kind !== 'recursion') return plan;
  return steps.reduceRight<Plan>((input, step) => ({ ...step, input }), { ...source, rowLimit: Infinity });
}
