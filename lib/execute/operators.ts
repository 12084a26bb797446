// Opens the operators of a pipeline, each of which pulls batches from those below it.
import { type Program, compileProgram } from '../expression/program.js';
import type { Source } from '../expression/steps.js';
import type { Bound, Reference } from '../plan/bound.js';
import type { Plan, Scan, Share } from '../plan/plan.js';
import { innerTypes } from '../types/predicates.js';
import { type Stream, inSlices, mapBatches } from '../vector/stream.js';
import { aggregate } from './aggregate/aggregate.js';
import { distinct } from './distinct.js';
import type { Execution } from './execution.js';
import { generate } from './generate.js';
import { join } from './join/join.js';
import { limit, tail } from './limit.js';
import { recursion } from './recursion.js';
import { sort } from './sort/sort.js';
import { union } from './union.js';
import { windows } from './window/window.js';

/** Opens the nodes whose rows come from outside the pipeline. */
export type LeafOpener = (plan: Scan | Share, columns: readonly Reference[], execution: Execution) => Stream;

/** Nested values that outlive a few garbage collections cost several times as much, so few are made at a time. */
const NESTED_VALUES_AT_ONCE = 2048;

export function* openOperators(
  plan: Plan,
  outputs: readonly Bound[],
  execution: Execution,
  openLeaf: LeafOpener,
): Stream {
  const { source, inputs, run, makesNested } = execution.keep(plan, 'program', () =>
    compileTop(plan, outputs, execution),
  );
  const batches =
    source === plan ? openSource(plan as Source, inputs, execution, openLeaf) : execution.open(source, inputs);
  yield* mapBatches(makesNested ? inSlices(batches, NESTED_VALUES_AT_ONCE) : batches, run);
}

/** The steps at the top of a plan, and what lies below them. */
function compileTop(
  plan: Plan,
  outputs: readonly Bound[],
  execution: Execution,
): Program & { source: Plan; makesNested: boolean } {
  const { source, steps } = execution.fuse(plan);
  const { inputs, run } = compileProgram(steps, outputs, execution.settings);
  const makesNested = outputs.some(({ kind, type }) => kind !== 'reference' && innerTypes(type).length > 0);
  return { source, inputs, run, makesNested };
}

function openSource(plan: Source, columns: readonly Reference[], execution: Execution, openLeaf: LeafOpener): Stream {
  switch (plan.kind) {
    case 'scan':
    case 'share':
      return openLeaf(plan, columns, execution);
    case 'aggregate':
      return aggregate(plan, columns, execution);
    case 'distinct':
      return distinct(plan, columns, execution);
    case 'join':
      return join(plan, columns, execution);
    case 'sort':
      return sort(plan, columns, execution);
    case 'limit':
      return limit(plan, columns, execution);
    case 'tail':
      return tail(plan, columns, execution);
    case 'window':
      return windows(plan, columns, execution);
    case 'generate':
      return generate(plan, columns, execution);
    case 'recursion':
      return recursion(plan, columns, execution);
    case 'union':
      return union(plan, columns, execution);
  }
}
