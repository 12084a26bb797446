// Turns steps into a function from batch to batch, made of as few loops as the JS engine will optimise.
import { childrenOf, referencesOf } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import { canGenerateCode } from '../platform/code-generation.js';
import type { Settings } from '../settings.js';
import { take } from '../vector/take.js';
import { type Batch, type Vector, batchOf, pickColumns } from '../vector/vector.js';
import { VectorWriter } from '../vector/writer.js';
import { closureRunner } from './closures.js';
import { positionsOf } from './columns.js';
import { generatedRunner } from './generated.js';
import { packerOf } from './repeated-strings.js';
import { type Loop, type Runner, type Step, expressionsOfStep } from './steps.js';

/** V8 inlines only so much into one function, so a longer program is cut into loops of about this many nodes. */
const NODES_PER_LOOP = 96;
/** A single step larger than this would not be optimised at all, and runs as closures. */
const MOST_GENERATED_NODES = 1200;

export interface Program {
  /** The columns that `run` takes, in order. */
  readonly inputs: readonly Reference[];
  readonly run: (batch: Batch) => Batch;
}

/** Compiles steps, followed by the columns to give for each row that passes. Unused assignments are left out. */
export function compileLoops(steps: readonly Step[], columns: readonly Reference[], settings: Settings): Program {
  const pending = [...steps];
  const minRows = settings.flag('flintframe.codegen.enabled') ? settings.count('flintframe.codegen.minRows') : Infinity;
  const stages: Program['run'][] = [];
  const live = referencesOf(columns);
  let wanted = columns;
  do {
    const { chosen, size } = takeLastSteps(pending, live);
    const inputs = [...live.values()];
    stages.unshift(compileStage(inputs, chosen, wanted, size <= MOST_GENERATED_NODES ? minRows : Infinity));
    wanted = inputs;
  } while (pending.length > 0);
  return {
    inputs: wanted,
    run: stages.length === 1 ? stages[0] : (batch) => stages.reduce((current, stage) => stage(current), batch),
  };
}

/** A program's `run` for batches that hold the columns `available`. */
export function readingFrom(available: readonly Reference[], { inputs, run }: Program): Program['run'] {
  const positions = positionsOf(inputs, available);
  const isSame = positions.length === available.length && positions.every((position, at) => position === at);
  return isSame ? run : (batch) => run(pickColumns(batch, positions));
}

/** Removes one loop's worth of steps from the end, and turns `live` into the columns needed before them. */
function takeLastSteps(pending: Step[], live: Map<number, Reference>): { chosen: Step[]; size: number } {
  const chosen: Step[] = [];
  let size = 0;
  for (let step; (step = pending.at(-1)); pending.pop()) {
    if (step.kind === 'assign' && !live.has(step.column.id)) continue;
    const expressions = expressionsOfStep(step);
    const nodes = countNodes(expressions);
    if (size > 0 && size + nodes > NODES_PER_LOOP) break;
    size += nodes;
    if (step.kind === 'assign') live.delete(step.column.id);
    referencesOf(expressions, live);
    chosen.push(step);
  }
  return { chosen: chosen.reverse(), size };
}

function countNodes(nodes: readonly Bound[]): number {
  return nodes.reduce((sum, node) => sum + 1 + countNodes(childrenOf(node)), 0);
}

/** Closures, until the loop has had `minRows` rows. With fewer, generating code costs more than it saves. */
function tieredRunner(loop: Loop, minRows: number): Runner {
  let closures: Runner | undefined;
  let generated: Runner | undefined;
  let rows = 0;
  return (length, inputs, outputs, passed) => {
    if (!generated && (rows += length) >= minRows && canGenerateCode()) generated = generatedRunner(loop);
    return (generated ?? (closures ??= closureRunner(loop)))(length, inputs, outputs, passed);
  };
}

function compileStage(
  available: readonly Reference[],
  steps: readonly Step[],
  wanted: readonly Reference[],
  minRows: number,
): Program['run'] {
  if (steps.length === 0) {
    const positions = positionsOf(wanted, available);
    return (batch) => pickColumns(batch, positions);
  }
  const assigned = new Set(steps.map((step) => (step.kind === 'assign' ? step.column.id : undefined)));
  const distinct = [...referencesOf(wanted).values()];
  const outputs = distinct.filter(({ id }) => assigned.has(id));
  const carried = distinct.filter(({ id }) => !assigned.has(id));
  const inputs = [...referencesOf(steps.flatMap(expressionsOfStep)).values()].filter(({ id }) => !assigned.has(id));
  const notesRows = carried.length > 0 && steps.some(({ kind }) => kind === 'filter');
  const loop = { inputs, steps, outputs, notesRows };
  const runner = tieredRunner(loop, minRows);
  const packers = outputs.map((output) => packerOf(output, loop));
  const inputPositions = positionsOf(inputs, available);
  const carriedPositions = positionsOf(carried, available);
  const positions = positionsOf(wanted, [...carried, ...outputs]);
  let passed = notesRows ? new Int32Array(0) : null;

  return (batch) => {
    if (passed && passed.length < batch.length) passed = new Int32Array(batch.length);
    const writers = new Array<VectorWriter>(outputs.length);
    for (let at = 0; at < outputs.length; at++) writers[at] = new VectorWriter(outputs[at].type, batch.length);
    const read = pickColumns(batch, inputPositions).columns;
    const length = runner(batch.length, read, writers, passed);
    const rows = passed && length < batch.length ? passed.subarray(0, length) : undefined;
    const columns = new Array<Vector>(carried.length + outputs.length);
    for (let at = 0; at < carried.length; at++) {
      const column = batch.columns[carriedPositions[at]];
      columns[at] = rows ? take(column, rows) : column;
    }
    for (let at = 0; at < outputs.length; at++)
      columns[carried.length + at] = packers[at](writers[at].finish(length), read);
    return pickColumns(batchOf(length, columns), positions);
  };
}
