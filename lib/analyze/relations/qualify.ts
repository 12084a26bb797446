import { qualifyAggregates, qualifyLostColumn, qualifyWithoutWindow } from '../../errors/windows.js';
import { castTo } from '../../plan/bound-nodes.js';
import { containsKind, findIn, referencesOf } from '../../plan/bound-tree.js';
import { where } from '../../plan/plan-nodes.js';
import type { Qualify } from '../../plan/relation.js';
import { BOOLEAN } from '../../types/data-type.js';
import { type Context, type Lookup, type Namespace, resolve } from '../context.js';
import { checkRowWise } from '../lowering/placement.js';
import { joinSubqueries } from '../lowering/subqueries.js';
import { addWindows } from '../lowering/windows.js';
import { columnsOf, namesIn } from '../namespace.js';
import type { Scope } from '../scope.js';
import { afterGrouping } from './filter.js';

/** The alias of a window function comes first, then a column from before the select list, and then any other alias. */
function qualifyNames(input: Scope, context: Context): Namespace {
  const { windowed = [], earlier, aggregation } = input;
  const before = columnsOf(aggregation?.input ?? earlier ?? input, context);
  const surviving: Lookup = (attribute) => {
    const found = before(attribute);
    return found && (!aggregation || aggregation.isKey(found)) ? found : undefined;
  };
  const ofWindows = columnsOf({ ...input, fields: windowed, hidden: [] }, context);
  return { ...namesIn(input, context), lookups: [ofWindows, surviving, columnsOf(input, context), before] };
}

export function resolveQualify(node: Qualify, input: Scope, context: Context): Scope {
  const written = resolve(node.condition, qualifyNames(input, context));
  const aggregate = findIn(written, ({ kind }) => kind === 'aggregate');
  if (aggregate) {
    const usesColumn = input.aggregation && referencesOf([aggregate]).size > 0;
    throw (usesColumn ? qualifyLostColumn : qualifyAggregates)(aggregate.text);
  }
  if (!containsKind(written, 'over') && !input.windowed?.length) throw qualifyWithoutWindow();
  const draft = { plan: input.plan };
  const lifted = afterGrouping(castTo(written, BOOLEAN, context.settings), input);
  const [condition] = addWindows([joinSubqueries(lifted, draft)], draft);
  checkRowWise(condition, 'QUALIFY');
  return { ...input, plan: where(draft.plan, [condition]) };
}
