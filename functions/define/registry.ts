// Joins the two faces of a function: the fluent one that is exported, and the definition that the engine calls.
import { internalError } from '../../lib/errors/general.js';
import type { FunctionCall } from '../../lib/plan/expression.js';
import type { FunctionDefinition, FunctionRegistry } from '../../lib/plan/function.js';
import { Column } from '../column.js';
import { argumentExpressions } from './fluent-arguments.js';
import type { Preparer } from './preparer.js';
import type { Signature } from './signature.js';
import { usagesOf } from './usages.js';

interface Entry {
  readonly signature: Signature;
  readonly definition: FunctionDefinition;
  readonly preparer?: Preparer<unknown>;
  /** The name that it is exported under. */
  name?: string;
}

const entries = new WeakMap<object, Entry>();

function entryOf(exported: object): Entry {
  const entry = entries.get(exported);
  if (!entry) throw internalError('A function was used before it was defined');
  return entry;
}

/** What an export declares, for the reference. A helper that only the fluent API has declares nothing. */
export function signatureOf(exported: object): Signature | undefined {
  return entries.get(exported)?.signature;
}

/** Makes the fluent function of a definition. Its caller gives it its type. */
export function publish(signature: Signature, bind: FunctionDefinition['bind'], preparer?: Preparer<unknown>): unknown {
  const definition = {
    bind,
    parameterNames: signature.names,
    clauses: signature.clauses,
    since: signature.since,
    usagesOf,
  };
  const entry: Entry = { signature, definition, preparer };
  const fluent = (...values: unknown[]): Column => {
    const name = entry.name ?? 'anonymous';
    const args = argumentExpressions(name, signature, values);
    return new Column({ kind: 'call', name, args, definition } satisfies FunctionCall);
  };
  entries.set(fluent, entry);
  return fluent;
}

/** A second name for a function. Its columns are named as the original's `display` says, or else by the new name. */
export function synonym<Original extends object>(original: Original): Original {
  const { signature, definition, preparer } = entryOf(original);
  return publish(signature, definition.bind, preparer) as Original;
}

/**
 * Exports a function whose fluent face is written by hand, because PySpark's differs from SQL's by more than the
 * order of its arguments. `fluent` gets the plain one, to call.
 */
export function withFluent<Plain extends object, Fluent extends object>(
  plain: Plain,
  fluent: (plain: Plain) => Fluent,
): Fluent {
  const exported = fluent(plain);
  entries.set(exported, entryOf(plain));
  return exported;
}

/** Names the definitions among a module's exports after those exports. Other exports are fluent helpers only. */
export function register(...modules: readonly object[]): FunctionRegistry {
  const registry = new Map<string, FunctionDefinition>();
  for (const [name, exported] of modules.flatMap((module) => Object.entries(module) as [string, object][])) {
    const entry = entries.get(exported);
    if (!entry) continue;
    entry.name = name.toLowerCase();
    entry.preparer?.name(entry.name);
    registry.set(entry.name, entry.definition);
  }
  return registry;
}

/** A name that only the fluent API has for a function. Calls carry the original's name. */
export function fluentName<Original extends (...args: never[]) => unknown>(original: Original): Original {
  return ((...args: never[]) => original(...args)) as Original;
}
