import { lazyLibrary } from '../../lib/platform/lazy-library.js';
import type { Task } from '../../lib/task.js';

const usages = lazyLibrary('./flintframe-usages.js', () => import('../generated/usages.js'));

/** The ways to write a built-in function in SQL. */
export function* usagesOf(name: string): Task<readonly string[]> {
  return (yield* usages.ifAvailable())?.USAGES.get(name) ?? [];
}
