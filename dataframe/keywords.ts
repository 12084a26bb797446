// PySpark's keyword arguments, which here are an object after the positional ones.
import { invalidArgument } from '../lib/errors/general.js';
import { keywordArguments } from '../lib/js/arguments.js';

/** Whether a value is an object literal, of this realm or of another. */
export function isKeywords(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * The values of `names`, in their order, from positional arguments and any keywords after them.
 * @param given The arguments, from the one for the first of `names`.
 */
export function byPosition(method: string, names: readonly string[], given: readonly unknown[]): unknown[] {
  const at = given.findLastIndex((value) => value !== undefined);
  if (!isKeywords(given[at])) return [...given];
  const keywords = keywordArguments(given[at], method, names);
  return names.map((name, index) => {
    if (index >= at) return keywords[name];
    if (keywords[name] !== undefined) throw invalidArgument(`${method}() was given \`${name}\` twice.`);
    return given[index];
  });
}
