// Turns steps into a function from batch to batch, which suits itself to the layouts of each batch.
import { newColumn } from '../plan/bound-nodes.js';
import { mapChildren, referencesOf, substitute } from '../plan/bound-tree.js';
import type { Bound, Reference } from '../plan/bound.js';
import type { Settings } from '../settings.js';
import { isCostlyByRow } from '../vector/vector-kernel.js';
import { pickColumns } from '../vector/vector.js';
import { positionsOf } from './columns.js';
import { type Program, compileLoops } from './loops.js';
import type { Step } from './steps.js';
import { kernels } from './vector-kernels.js';

export { type Program, readingFrom } from './loops.js';

const VARIANTS_KEPT = 16;

/** Compiles steps, followed by the expressions to give for each row that passes. Unused assignments are left out. */
export function compileProgram(steps: readonly Step[], outputs: readonly Bound[], settings: Settings): Program {
  if (steps.length === 0 && outputs.every(isReference)) return pickingProgram(outputs);
  const { pending, columns } = normalize(steps, outputs);
  const loops = compileLoops(pending, columns, settings);
  if (pending.length === 0) return loops;
  const { inputs } = loops;
  const compiler = { settings, compile: (nodes: readonly Bound[]) => compileProgram([], nodes, settings) };
  const variants = new Map<string, Program['run']>();
  return {
    inputs,
    run(batch) {
      if (batch.length === 0 || !batch.columns.some(isCostlyByRow) || !kernels.ifLoaded()) return loops.run(batch);
      const costly = inputs.filter((_, index) => isCostlyByRow(batch.columns[index])).map(({ id }) => id);
      let run = variants.get(costly.join());
      if (!run && variants.size < VARIANTS_KEPT) {
        run = kernels().compileSegments(inputs, new Set(costly), pending, columns, compiler) ?? loops.run;
        variants.set(costly.join(), run);
      }
      return (run ?? loops.run)(batch);
    },
  };
}

const isReference = (node: Bound): node is Reference => node.kind === 'reference';

function pickingProgram(columns: readonly Reference[]): Program {
  const inputs = [...referencesOf(columns).values()];
  if (inputs.length === columns.length) return { inputs, run: (batch) => batch };
  const positions = positionsOf(columns, inputs);
  return { inputs, run: (batch) => pickColumns(batch, positions) };
}

/** Makes each output a column, and sees through renamings so that their vectors pass untouched. */
function normalize(steps: readonly Step[], outputs: readonly Bound[]): { pending: Step[]; columns: Reference[] } {
  const renamed = new Map<number, Bound>();
  const resolve = (node: Bound): Bound => (renamed.size > 0 ? substitute(node, renamed) : node);
  const pending: Step[] = [];
  for (const step of steps) {
    if (step.kind === 'update') pending.push({ ...step, call: mapChildren(step.call, resolve) });
    else if (step.kind === 'assign' && step.value.kind === 'reference')
      renamed.set(step.column.id, resolve(step.value));
    else pending.push({ ...step, value: resolve(step.value) });
  }
  const assigned = new Map<Bound, Reference>();
  const columns = outputs.map((output) => {
    const value = assigned.get(output) ?? resolve(output);
    if (value.kind === 'reference') return value;
    const column = newColumn(value);
    assigned.set(output, column);
    pending.push({ kind: 'assign', column, value });
    return column;
  });
  return { pending, columns };
}
