// Takes what vector kernels can do out of a program's loops. The program is cut into segments, each of which computes
// some columns whole and then runs loops that read them. A filter ends a segment, so that later kernels get fewer rows.
import { referencesOf } from '../plan/bound-tree.js';
import type { Reference } from '../plan/bound.js';
import { type Batch, batchOf } from '../vector/vector.js';
import { type Program, compileLoops, readingFrom } from './loops.js';
import { type Step, expressionsOfStep } from './steps.js';
import { type Compiler, type Hoisted, Vectorizer } from './vectorize.js';

interface Segment {
  readonly hoisted: Hoisted[];
  readonly steps: Step[];
  /** What is left of the steps. */
  readonly rest: Step[];
}

/** Turns the columns that are needed after a step into those needed before it. Tells whether the step is. */
function isNeeded(step: Step, live: Map<number, Reference>): boolean {
  if (step.kind === 'assign' && !live.delete(step.column.id)) return false;
  referencesOf(expressionsOfStep(step), live);
  return true;
}

function cutIntoSegments(steps: readonly Step[], vectorizer: Vectorizer): Segment[] {
  const segments: Segment[] = [];
  for (const step of steps) {
    const { hoisted, rest } = vectorizer.split(step);
    const used = referencesOf(hoisted.flatMap(({ inputs }) => inputs));
    const mustPrecede = (earlier: Step): boolean =>
      earlier.kind === 'filter' || (earlier.kind === 'assign' && used.has(earlier.column.id));
    let last = segments.at(-1);
    if (!last || (hoisted.length > 0 && last.rest.some(mustPrecede)))
      segments.push((last = { hoisted: [], steps: [], rest: [] }));
    last.hoisted.push(...hoisted);
    last.steps.push(step);
    if (rest) last.rest.push(rest);
  }
  return segments;
}

function compileSegment(
  available: readonly Reference[],
  { hoisted, steps, rest }: Segment,
  wanted: readonly Reference[],
  { settings }: Compiler,
): Program['run'] {
  const known = [...available];
  const kernels = hoisted.map((program) => {
    const run = readingFrom(known, program);
    known.push(program.column);
    return run;
  });
  const loops = readingFrom(known, compileLoops(rest, wanted, settings));
  let plain: Program['run'] | undefined;
  return (batch) => {
    if (plain) return plain(batch);
    const columns = [...batch.columns];
    try {
      for (const run of kernels) columns.push(run(batchOf(batch.length, columns)).columns[0]);
    } catch {
      // The row that failed may be one that the query never reaches. The plain loops know.
      plain = readingFrom(available, compileLoops(steps, wanted, settings));
      return plain(batch);
    }
    return loops(batchOf(batch.length, columns));
  };
}

/**
 * Gives `undefined` if no vector kernel applies.
 * @param costly The ids of the inputs whose rows are costly to read.
 */
export function compileSegments(
  inputs: readonly Reference[],
  costly: Set<number>,
  steps: readonly Step[],
  outputs: readonly Reference[],
  compiler: Compiler,
): Program['run'] | undefined {
  const needed = referencesOf(outputs);
  const kept = steps.toReversed().filter((step) => isNeeded(step, needed));
  const segments = cutIntoSegments(kept.reverse(), new Vectorizer(costly, compiler));
  if (segments.every(({ hoisted }) => hoisted.length === 0)) return undefined;
  const runs: Program['run'][] = [];
  const live = referencesOf(outputs);
  let wanted = outputs;
  for (const segment of segments.toReversed()) {
    for (const step of segment.steps.toReversed()) isNeeded(step, live);
    const available = segment === segments[0] ? inputs : [...live.values()];
    runs.unshift(compileSegment(available, segment, wanted, compiler));
    wanted = available;
  }
  return (batch) => runs.reduce((current: Batch, run) => run(current), batch);
}
