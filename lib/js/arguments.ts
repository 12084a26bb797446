// Checks on what plain JavaScript may pass, whatever the types say. `what` names the argument.
import { wrongArgument } from '../errors/api.js';
import { exact, fitsLong } from '../values/exact.js';
import type { Exact } from '../values/value.js';

export function stringArgument(value: unknown, what: string): string {
  if (typeof value !== 'string') throw wrongArgument(what, 'a string', value);
  return value;
}

export function booleanArgument(value: unknown, what: string): boolean {
  if (typeof value !== 'boolean') throw wrongArgument(what, 'true or false', value);
  return value;
}

export function numberArgument(value: unknown, what: string, least = -Infinity, most = Infinity): number {
  if (typeof value === 'number' && value >= least && value <= most) return value;
  const bounds = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of ${least} or more` : '';
  throw wrongArgument(what, `a number${bounds}`, value);
}

export function integerArgument(value: unknown, what: string, least = -Infinity): number {
  if (Number.isSafeInteger(value) && (value as number) >= least) return (value as number) + 0;
  throw wrongArgument(what, least > -Infinity ? `an integer of ${least} or more` : 'an integer', value);
}

export function longArgument(value: unknown, what: string): Exact {
  const whole = typeof value === 'bigint' || Number.isInteger(value) ? exact(BigInt(value as Exact)) : undefined;
  if (whole === undefined || !fitsLong(whole)) throw wrongArgument(what, 'an integer of 64 bits', value);
  return whole;
}

export function functionArgument(value: unknown, what: string): (...args: unknown[]) => unknown {
  if (typeof value !== 'function') throw wrongArgument(what, 'a function', value);
  return value as (...args: unknown[]) => unknown;
}

export function arrayArgument(value: unknown, what: string): readonly unknown[] {
  if (!Array.isArray(value)) throw wrongArgument(what, 'an array', value);
  return Array.from(value as unknown[]);
}

export function choiceArgument<const Choice>(value: unknown, what: string, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw wrongArgument(what, choices.map((choice) => `'${String(choice)}'`).join(' or '), value);
}

/** The entries of a plain object or a Map. */
export function entriesArgument(value: unknown, what: string): (readonly [unknown, unknown])[] {
  if (value instanceof Map) return [...(value as Map<unknown, unknown>)];
  if (typeof value !== 'object' || value === null || Symbol.iterator in value)
    throw wrongArgument(what, 'an object or a Map', value);
  return Object.entries(value);
}

export function namedEntriesArgument(value: unknown, what: string): (readonly [string, unknown])[] {
  return entriesArgument(value, what).map(([name, item]) => [stringArgument(name, 'A name'), item]);
}

/** Arguments that may come one by one or in arrays. */
export function flattened(values: readonly unknown[]): unknown[] {
  return values.flatMap((value) => (Array.isArray(value) ? Array.from(value as unknown[]) : [value]));
}

export function namesArgument(values: readonly unknown[]): string[] {
  return flattened(values).map((name) => stringArgument(name, "A column's name"));
}

export function int32Argument(value: unknown, what: string): number {
  if (typeof value === 'number' && (value | 0) === value) return value | 0;
  throw wrongArgument(what, 'an integer of 32 bits', value);
}

/** An object in place of PySpark's keyword arguments. A name that `method` does not take is an error. */
export function keywordArguments<const Name extends string>(
  value: unknown,
  method: string,
  names: readonly Name[],
): Partial<Record<Name, unknown>> {
  const entries = namedEntriesArgument(value, `The options of ${method}()`);
  for (const [name] of entries) choiceArgument(name, `An option of ${method}()`, names);
  return Object.fromEntries(entries) as Partial<Record<Name, unknown>>;
}
