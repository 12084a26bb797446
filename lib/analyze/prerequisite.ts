// Some of what analysis needs takes real work: a file's schema, or the values to pivot on.
import { execute } from '../execute/execute.js';
import { optimize } from '../optimize/optimize.js';
import type { Reference } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import { type Task, Unready } from '../task.js';
import { StructType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { collectBatches } from '../vector/stream.js';
import { rowsOf } from '../vector/vector.js';
import type { Context } from './context.js';

const results = new WeakMap<object, Map<Settings['given'] | undefined, unknown>>();

/**
 * The result of a task that is done once for `node`. Until then, this stops analysis for the driver to do it.
 * @param settings If given, other settings need the task done again.
 */
export function prerequisite<Result>(node: object, work: () => Task<Result>, settings?: Settings): Result {
  const known = results.get(node) ?? new Map<Settings['given'] | undefined, unknown>();
  if (known.has(settings?.given)) return known.get(settings?.given) as Result;
  function* remember(): Task<void> {
    results.set(node, known.set(settings?.given, yield* work()));
  }
  throw new Unready(remember());
}

/** The rows of a plan that decide the columns of `node`. */
export function prerequisiteRows(
  node: object,
  plan: Plan,
  columns: readonly Reference[],
  { settings, environment }: Context,
): Value[][] {
  function* work(): Task<Value[][]> {
    const query = optimize({ plan, columns, schema: new StructType([]) }, settings);
    return (yield* collectBatches(execute(query, { ...environment, settings }))).flatMap(rowsOf);
  }
  return prerequisite(node, work, settings);
}
