import { USAGES } from '../generated/usages.js';

/** The ways to write a built-in function in SQL. A line of `USAGES` is a call, or a name, a colon and other syntax. */
export function usagesOf(name: string): string[] {
  return USAGES.split('\n').flatMap((line) =>
    line.startsWith(`${name}(`) ? line : line.startsWith(`${name}:`) ? line.slice(name.length + 1) : [],
  );
}
