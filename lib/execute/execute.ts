import type { Bound, Reference } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import { innerTypes } from '../types/predicates.js';
import { type Stream, inSlices, mapBatches } from '../vector/stream.js';
import type { Progress } from '../vector/table.js';
import { aggregate } from './aggregate.js';
import { distinct } from './distinct.js';
import type { Execution } from './execution.js';
import { generate } from './generate.js';
import { join } from './join/join.js';
import { limit, tail } from './limit.js';
import { compileProgram } from '../expression/program.js';
import { type Source, pipelineOf } from '../expression/steps.js';
import { MemoryAccount } from './memory.js';
import { inTwoSteps } from './partial-aggregate.js';
import { isShareable, pieceWork, piecesOf, runPieces } from './pieces.js';
import { scan } from './scan.js';
import { share } from './share.js';
import { sort } from './sort/sort.js';
import { union } from './union.js';
import { windows } from './window/window.js';

/** Runs a plan as its batches are asked for. They hold `columns`, in order, and none is empty. */
export function execute(
  plan: Plan,
  columns: readonly Bound[],
  { settings, progress }: { readonly settings: Settings; readonly progress: Progress },
): Stream {
  const execution: Execution = {
    settings,
    progress,
    batchSize: settings.count('flintframe.batchSize'),
    memory: new MemoryAccount(settings),
    cuts: new Map(),
    open: (input, outputs) => open(input, outputs, execution),
  };
  return execution.open(plan, columns);
}

export const scanWork = pieceWork(execute);

/** Nested values that outlive a few garbage collections cost several times as much, so few are made at a time. */
const NESTED_VALUES_AT_ONCE = 2048;

function* open(plan: Plan, outputs: readonly Bound[], execution: Execution): Stream {
  const { source, steps } = pipelineOf(plan);
  const pieces = yield* piecesOf(plan, execution);
  if (pieces && isShareable(plan, outputs, pieces)) return yield* runPieces(scanWork, plan, outputs, pieces, execution);
  const { inputs, run } = compileProgram(steps, outputs, execution.settings);
  // A scan may still run in pieces when the steps above it cannot.
  const batches =
    pieces && isShareable(source, inputs, pieces)
      ? runPieces(scanWork, source, inputs, pieces, execution)
      : openSource(source.kind === 'aggregate' ? yield* inTwoSteps(source, execution) : source, inputs, execution);
  const makesNested = outputs.some(({ kind, type }) => kind !== 'reference' && innerTypes(type).length > 0);
  yield* mapBatches(makesNested ? inSlices(batches, NESTED_VALUES_AT_ONCE) : batches, run);
}

function openSource(plan: Source, columns: readonly Reference[], execution: Execution): Stream {
  switch (plan.kind) {
    case 'scan':
      return scan(plan, columns, execution);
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
    case 'share':
      return share(plan, columns, execution);
    case 'union':
      return union(plan, columns, execution);
  }
}
