// Some of what analysis needs takes real work: a file's schema, or the values to pivot on.
import { execute } from '../execute/execute.js';
import { optimize } from '../optimize/optimize.js';
import type { Reference } from '../plan/bound.js';
import type { Plan } from '../plan/plan.js';
import type { Settings } from '../settings.js';
import { sharedTask } from '../shared-task.js';
import { type Task, Unready } from '../task.js';
import { StructType } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import { collectBatches } from '../vector/stream.js';
import { rowsOf } from '../vector/vector.js';
import type { Context } from './context.js';

type BySettings<Item> = Map<Settings['given'] | undefined, Item>;

const results = new WeakMap<object, BySettings<unknown>>();
/** Actions at once share the work, such as a download. */
const running = new WeakMap<object, BySettings<() => Task<void>>>();

/**
 * The result of a task that is done once for `node`. Until then, this stops analysis for the driver to do it.
 * @param settings If given, other settings need the task done again.
 */
export function prerequisite<Result>(node: object, work: () => Task<Result>, settings?: Settings): Result {
  const key = settings?.given;
  const known: BySettings<unknown> = results.get(node) ?? new Map();
  if (known.has(key)) return known.get(key) as Result;
  const joins: BySettings<() => Task<void>> = running.get(node) ?? new Map();
  function* remember(): Task<void> {
    known.set(key, yield* work());
  }
  const join = joins.get(key) ?? sharedTask(remember(), () => joins.delete(key));
  results.set(node, known);
  running.set(node, joins.set(key, join));
  throw new Unready(join());
}

/** The rows of a plan that decide the columns of `node`. */
export function prerequisiteRows(
  node: object,
  plan: Plan,
  columns: readonly Reference[],
  { settings, environment }: Context,
): Value[][] {
  function* work(): Task<Value[][]> {
    const query = yield* optimize({ plan, columns, schema: new StructType([]) }, settings);
    return (yield* collectBatches(execute(query, { ...environment, settings }))).flatMap(rowsOf);
  }
  return prerequisite(node, work, settings);
}
