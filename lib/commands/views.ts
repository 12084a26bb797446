import { alreadyDefined } from '../errors/commands.js';
import { SparkError } from '../errors/spark-error.js';
import type { Relation } from '../plan/relation.js';
import { runSync } from '../task.js';
import type { Host } from './host.js';

interface ViewOptions {
  readonly replace?: boolean;
  readonly global?: boolean;
  readonly comment?: string;
}

const keyOf = (name: string, global?: boolean): string => `${global ? 'global_temp.' : ''}${name.toLowerCase()}`;

/** Fails now if a query is wrong, unless telling takes a wait: then its first use does. */
export function checkEarly(host: Host, query: Relation): void {
  try {
    runSync(host.schema(query));
  } catch (error) {
    if (!(error instanceof SparkError && error.condition === 'ASYNC_ACTION_REQUIRED')) throw error;
  }
}

export function createView(host: Host, name: string, query: Relation, { replace, global, comment }: ViewOptions): void {
  const { environment } = host;
  const key = keyOf(name, global);
  if (!replace && environment.views.has(key)) throw alreadyDefined('views', name);
  host.environment = { ...environment, views: environment.views.set(key, { name, query, comment }) };
}

/** Whether there was such a view. */
export function dropView(host: Host, name: string, { global }: ViewOptions = {}): boolean {
  const { environment } = host;
  host.environment = { ...environment, views: environment.views.delete(keyOf(name, global)) };
  return environment.views.has(keyOf(name, global));
}
