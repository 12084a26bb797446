// Turns a relation into a plan, in one pass from its sources up.
import { ImmutableMap, withEntries } from '../immutable.js';
import { blame, currentBuilder, enterNode, leaveNode } from '../errors/call-trace.js';
import { limitExceeded } from '../errors/general.js';
import { locate } from '../errors/place.js';
import { claimMemory } from '../heap.js';
import type { Environment } from '../plan/environment.js';
import type { FunctionRegistry } from '../plan/function.js';
import type { Query } from '../plan/plan.js';
import type { Join, Relation, SetOperation, UnaryRelation } from '../plan/relation.js';
import { StructType } from '../types/data-type.js';
import type { Exact } from '../values/value.js';
import type { Context } from './context.js';
import { bodyContext, resolveExpression } from './expressions/resolve-expression.js';
import { constantNames } from './namespace.js';
import { resolveAggregate } from './relations/aggregate.js';
import { resolveWith } from './relations/common-tables.js';
import { resolveFilter } from './relations/filter.js';
import { resolveValues } from './relations/inline-table.js';
import { resolveJoin } from './relations/join.js';
import { resolveDropNulls, resolveFillNulls, resolveReplace } from './relations/missing-values.js';
import { resolvePivot } from './relations/pivot.js';
import {
  resolveAlias,
  resolveDrop,
  resolveProject,
  resolveRename,
  resolveRenameAll,
  resolveWithColumns,
} from './relations/project.js';
import { resolveQualify } from './relations/qualify.js';
import { resolveSetOperation } from './relations/set-operation.js';
import { resolveSort } from './relations/sort.js';
import { resolveDeferred, resolveNamed, resolveRange, resolveRead, scanScope } from './relations/sources.js';
import { resolveCrosstab, resolveFrequentItems, resolveSummary } from './relations/statistics.js';
import { resolveDeduplicate, resolveHint, resolveSample, resolveSlice } from './relations/subsets.js';
import { resolveLateralView, resolveTableFunction } from './relations/table-functions.js';
import { resolveToSchema } from './relations/to-schema.js';
import { resolveTranspose } from './relations/transpose.js';
import { resolveUnpivot } from './relations/unpivot.js';
import type { Scope } from './scope.js';

type Step = UnaryRelation | Join | SetOperation;

const REUSE = 'flintframe.limit.subqueryUses';
const BYTES_PER_FIELD = 256;

export function analyzeQuery(
  relation: Relation,
  environment: Environment,
  builtIns: FunctionRegistry,
  now: Exact,
): Query {
  const none = ImmutableMap<string, never>();
  const { plan, fields } = resolveRelation(relation, {
    environment,
    settings: environment.settings.at(now),
    builtIns,
    now,
    root: relation,
    frames: new Map(),
    commonTables: none,
    windows: none,
    bindings: none,
    resolveRelation,
    resolveExpression,
  });
  const schema = new StructType(
    fields.map(({ name, column, metadata }) => ({
      name,
      dataType: column.type,
      nullable: column.nullable,
      ...(metadata && { metadata }),
    })),
  );
  return { plan, columns: fields.map(({ column }) => column), schema };
}

/** A chain of steps is walked in a loop, so that its length is not bounded by the stack. */
function resolveRelation(relation: Relation, context: Context): Scope {
  const steps: Step[] = [];
  let node = relation;
  for (; 'input' in node || 'left' in node; node = 'input' in node ? node.input : node.left) steps.push(node);
  const source = node;
  let scope = recorded(source, context, () => resolveSource(source, context));
  for (const step of steps.reverse()) scope = recorded(step, context, () => resolveStep(step, scope, context));
  return scope;
}

function recorded(relation: Relation, { frames, settings }: Context, resolve: () => Scope): Scope {
  const outer = enterNode(relation);
  try {
    const scope = resolve();
    claimMemory((scope.fields.length + 1) * BYTES_PER_FIELD, 'the plan of this query');
    const known = frames.get(relation);
    const limit = settings.count(REUSE);
    if (known && known.length >= limit) throw limitExceeded('The number of uses of one subquery', limit, REUSE);
    if (known) known.push(scope);
    else frames.set(relation, [scope]);
    return scope;
  } catch (error) {
    blame(error, currentBuilder());
    throw relation.origin ? locate(error, relation.origin) : error;
  } finally {
    leaveNode(outer);
  }
}

function resolveSource(node: Exclude<Relation, Step>, context: Context): Scope {
  const { settings } = context;
  switch (node.kind) {
    case 'read':
      return resolveRead(node, context);
    case 'named':
      return resolveNamed(node, context);
    case 'local':
      return scanScope(node.table);
    case 'values':
      return resolveValues(node, context);
    case 'range':
      return resolveRange(node.start, node.end, node.step);
    case 'tableFunction':
      return resolveTableFunction(node, context);
    case 'deferred':
      return resolveDeferred(node, context);
    case 'pinned': {
      const { environment } = node;
      return resolveRelation(node.query, {
        ...context,
        environment,
        settings: environment.settings.at(context.now),
        commonTables: context.commonTables.clear(),
      });
    }
    case 'let':
      return resolveRelation(node.query, bodyContext(node, constantNames(context)));
    case 'withWindows': {
      const windows = withEntries(
        context.windows,
        [...node.windows].map(([name, window]) => [settings.fold(name), window] as const),
      );
      return resolveRelation(node.query, { ...context, windows });
    }
    case 'with':
      return resolveWith(node, context);
  }
}

function resolveStep(node: Step, input: Scope, context: Context): Scope {
  switch (node.kind) {
    case 'project':
      return resolveProject(node, input, context);
    case 'withColumns':
      return resolveWithColumns(node, input, context);
    case 'rename':
      return resolveRename(node, input, context);
    case 'renameAll':
      return resolveRenameAll(node, input);
    case 'drop':
      return resolveDrop(node, input, context);
    case 'toSchema':
      return resolveToSchema(node, input, context);
    case 'alias':
      return resolveAlias(node, input);
    case 'filter':
      return resolveFilter(node, input, context);
    case 'qualify':
      return resolveQualify(node, input, context);
    case 'sort':
      return resolveSort(node, input, context);
    case 'limit':
    case 'offset':
    case 'tail':
      return resolveSlice(node, input, context);
    case 'deduplicate':
      return resolveDeduplicate(node, input, context);
    case 'sample':
      return resolveSample(node, input);
    case 'aggregate':
      return resolveAggregate(node, input, context);
    case 'pivot':
      return resolvePivot(node, input, context);
    case 'unpivot':
      return resolveUnpivot(node, input, context);
    case 'transpose':
      return resolveTranspose(node, input, context);
    case 'lateralView':
      return resolveLateralView(node, input, context);
    case 'join':
      return resolveJoin(node, input, context);
    case 'setOperation':
      return resolveSetOperation(node, input, context);
    case 'fillNulls':
      return resolveFillNulls(node, input, context);
    case 'dropNulls':
      return resolveDropNulls(node, input, context);
    case 'replace':
      return resolveReplace(node, input, context);
    case 'summary':
      return resolveSummary(node, input, context);
    case 'crosstab':
      return resolveCrosstab(node, input, context);
    case 'frequentItems':
      return resolveFrequentItems(node, input, context);
    case 'hint':
      return resolveHint(node, input, context);
  }
}
