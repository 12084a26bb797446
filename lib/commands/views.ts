import { alreadyDefined } from '../errors/commands.js';
import type { Environment } from '../plan/environment.js';
import type { Relation } from '../plan/relation.js';
import { isPostponed, runBriefly, runSync } from '../task.js';
import type { Host } from './host.js';

interface ViewOptions {
  readonly replace?: boolean;
  readonly global?: boolean;
  readonly comment?: string;
  readonly madeIn?: Environment;
}

const keyOf = (name: string, global?: boolean): string => `${global ? 'global_temp.' : ''}${name.toLowerCase()}`;

/** Fails now if a query is wrong, unless telling takes a wait: then its first use does. */
export function checkEarly(host: Host, query: Relation): void {
  // A pending variable would run its whole query here.
  const hasPending = [...host.environment.variables.values()].some((variable) => 'settled' in variable);
  try {
    (hasPending ? runBriefly : runSync)(host.schema(query));
  } catch (error) {
    if (!isPostponed(error)) throw error;
  }
}

export function createView(host: Host, name: string, query: Relation, options: ViewOptions): void {
  const { replace, global, comment, madeIn } = options;
  const { environment } = host;
  const key = keyOf(name, global);
  if (!replace && environment.views.has(key)) throw alreadyDefined('views', name);
  host.environment = { ...environment, views: environment.views.set(key, { name, query, comment, madeIn }) };
}

/** Whether there was such a view. */
export function dropView(host: Host, name: string, { global }: ViewOptions = {}): boolean {
  const { environment } = host;
  host.environment = { ...environment, views: environment.views.delete(keyOf(name, global)) };
  return environment.views.has(keyOf(name, global));
}
